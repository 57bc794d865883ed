"""What every page of a form does before it shows one."""

import datetime as dt
from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from core.errors import UserError
from core.plants.access import Action, PlantRequest
from core.reports import Report
from core.reports.responses import report_response
from tte_analysis.periods import Period
from tte_analysis.services.closing import closing_of, frozen_forms, is_outdated
from tte_analysis.services.comparison import TooLittleData


def asked_period(request: PlantRequest) -> Period | None:
    try:
        return Period.parse(request.GET["period"]) if request.GET.get("period") else None
    except UserError:
        raise Http404 from None


def show_form(
    request: PlantRequest,
    template: str,
    build: Callable[[], Report],
    context: dict[str, Any],
    frozen_as: tuple[dt.date, str] | None = None,
) -> HttpResponse:
    """`frozen_as` is the month and the key under which a closing would have kept this form."""
    report = None
    if frozen_as and (closing := closing_of(request.plant, frozen_as[0])):
        report = frozen_forms(closing, frozen_as[1]).get(frozen_as[1])
        if report:
            context |= {"closing": closing, "outdated": is_outdated(closing)}
    try:
        report = report or build()
    except TooLittleData as error:
        return render(request, template, {**context, "lacking": str(error)})
    if Action.VIEW_INDICATORS not in request.allowed:
        report = Report.from_json(_without_links(report.to_json()))
    return report_response(request, report, template, context)


def _without_links(data: Any) -> Any:
    """An operator may not open the pages that they lead to."""
    if isinstance(data, dict):
        return {key: _without_links(value) for key, value in data.items() if key not in ("url", "links")}
    return [_without_links(value) for value in data] if isinstance(data, list) else data
