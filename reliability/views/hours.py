"""The pages on hours and counts: units, availability, time shares and patterns."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from core.forms import errors_into
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports import Report
from core.reports.responses import report_response
from reliability.methods.rules import no_progress
from reliability.reports.availability import availability_report
from reliability.reports.patterns import members_label, patterns_report
from reliability.reports.shares import shares_report
from reliability.reports.unit import unit_report, units_report
from reliability.services import calculations
from reliability.services.calculations import Calculation
from reliability.services.operation import counted_for
from reliability.services.patterns import Patterns
from reliability.views.hours_forms import AvailabilityForm, PatternsForm, PeriodForm, SharesForm

MOST_OFFERED_TO_MERGE, MOST_TABS = 200, 16
_TEMPLATES = {calculations.UNIT: "unit", calculations.PATTERNS: "patterns"}

shown_or_started = require_http_methods(["GET", "HEAD", "POST"])


@plant_view(Action.VIEW_RELIABILITY)
@shown_or_started
def units(request: PlantRequest, plant: Plant) -> HttpResponse:
    form = PeriodForm(request.GET, plant)
    return _page(request, _("Reliability of the units"), form, calculations.AVAILABILITY, units_report)


@plant_view(Action.VIEW_RELIABILITY)
@shown_or_started
def unit(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    item = get_object_or_404(plant.equipment.select_related("parent"), pk=pk)
    if counted_for(item) != item:
        return redirect("reliability:unit", plant.code, counted_for(item).pk)
    peers = list(plant.equipment.filter(kind=item.kind)[: MOST_TABS + 1])
    context = {"item": item, "peers": peers if len(peers) <= MOST_TABS else [item]}
    form = AvailabilityForm(request.GET, plant)
    return _page(request, str(item), form, calculations.UNIT, unit_report, lambda result: context, equipment_id=pk)


@plant_view(Action.VIEW_RELIABILITY)
@shown_or_started
def availability(request: PlantRequest, plant: Plant) -> HttpResponse:
    form = AvailabilityForm(request.GET, plant)
    return _page(request, _("Availability"), form, calculations.AVAILABILITY, availability_report)


@plant_view(Action.VIEW_RELIABILITY)
@shown_or_started
def time_shares(request: PlantRequest, plant: Plant) -> HttpResponse:
    return _page(request, _("Time shares"), SharesForm(request.GET, plant), calculations.TIME_SHARES, shares_report)


@plant_view(Action.VIEW_RELIABILITY)
@shown_or_started
def patterns(request: PlantRequest, plant: Plant) -> HttpResponse:
    form = PatternsForm(request.GET, plant)
    if request.GET.get("do") in ("merge", "leave_out"):
        return redirect(request.path + form.with_picked(request.GET["do"]))

    def merging(result: Patterns | None) -> dict[str, Any]:
        undo = {"undo": form.address(merge=[], leave_out=[]) if form.carried() else ""}
        if result is None or not result.counted or not 1 < len(result.varieties) <= MOST_OFFERED_TO_MERGE:
            return undo
        neighbours = result.neighbours_merged()
        return undo | {
            "varieties": [
                (form.written(members), members_label(plant, result, members), variety.count)
                for members, variety in zip(result.varieties, result.pattern.varieties, strict=True)
            ],
            "neighbours": form.address(merge=list(map(form.written, neighbours))) if neighbours else "",
        }

    return _page(request, _("Patterns in failures"), form, calculations.PATTERNS, patterns_report, merging)


def _page(
    request: PlantRequest,
    title: str,
    form: PeriodForm,
    calculation: Calculation,
    describe: Callable[[Plant, Any], Report],
    extras: Callable[[Any], dict[str, Any]] = lambda result: {},
    **fixed: Any,
) -> HttpResponse:
    """Works the result out at once, or offers a job if the log is large, or shows what that job gave."""
    plant, result, large = request.plant, None, False
    if form.is_valid():
        settings = calculation.settings(**form.values(), **fixed)
        if request.method == "POST":
            return redirect(
                calculations.start(plant, request.user, calculation, settings, request.path + form.address())
            )
        if job := request.GET.get("job"):
            if not (job.isascii() and job.isdigit() and len(job) < 16):
                raise Http404
            result = calculations.finished(plant, request.user, request.allowed, calculation, int(job))
        elif not (large := calculations.takes_long(plant, calculation, settings)):
            with errors_into(form):
                result = calculation.compute(plant, settings, no_progress)
    template = f"reliability/hours/{_TEMPLATES.get(calculation, 'frame')}.html"
    context = {"title": title, "form": form, "large": large, **extras(result)}
    if result is None:
        return render(request, template, context)
    return report_response(request, describe(plant, result), template, context)
