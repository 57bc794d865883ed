"""The monthly review, and the closing and reopening of its month."""

import datetime as dt

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST, require_safe

from core.errors import UserError
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports.responses import file_response, report_response, wants_download
from desks import review as reviews
from desks.facts import Facts
from tte_analysis.periods import add_months, month_code, parse_month
from tte_analysis.services import closing
from tte_analysis.services.books import months_with_data


class ReopenForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Why the month is being reopened"), max_length=1000)


@plant_view(Action.VIEW_ACTIONS)
@require_safe
def review(request: PlantRequest, plant: Plant, month: dt.date) -> HttpResponse:
    summary, *others = reviews.review(plant, month)
    if wants_download(request):
        return file_response(request, summary, *others)
    closed, facts = closing.closing_of(plant, month), Facts(plant, month=month)
    overview = facts.overview
    context = {
        "month": month,
        "months": [(month_code(each), each) for each in sorted({month, *months_with_data(plant)}, reverse=True)],
        "forms": others,
        "closed": closed,
        "outdated": closed and closing.is_outdated(closed),
        "closable": add_months(month, 1) <= plant.now().date() and overview.books.entries[month],
        "slips": [] if closed else facts.slips,
        "lacking": [] if closed else [item for gap in overview.gaps if gap.month == month for item in gap.objects],
        "reopenings": plant.closings.filter(month=month).exclude(reopened_at=None).select_related("reopened_by"),
        "form": ReopenForm(),
    }
    return report_response(request, summary, "desks/review.html", context)


@plant_view(Action.VIEW_ACTIONS)
@require_safe
def latest(request: PlantRequest, plant: Plant) -> HttpResponse:
    """The month asked for, or else the last that has data."""
    try:
        month = parse_month(request.GET["month"]) if "month" in request.GET else reviews.latest_month(plant)
    except UserError:
        raise Http404 from None
    return redirect("desks:review", plant.code, month) if month else render(request, "desks/no_review.html")


@plant_view(Action.CLOSE_MONTH)
@require_POST
def close(request: PlantRequest, plant: Plant, month: dt.date) -> HttpResponse:
    try:
        reviews.close(plant, request.user, month)
        messages.success(request, _("The month is closed. Its indicators and forms are now frozen."))
    except UserError as error:
        messages.error(request, str(error))
    return redirect("desks:review", plant.code, month)


@plant_view(Action.CLOSE_MONTH)
@require_POST
def reopen(request: PlantRequest, plant: Plant, month: dt.date) -> HttpResponse:
    form = ReopenForm(request.POST)
    try:
        closing.reopen_month(plant, request.user, month, form.cleaned_data["reason"] if form.is_valid() else "")
        messages.success(request, _("The month is open again, and the reason is on record."))
    except UserError as error:
        messages.error(request, str(error))
    return redirect("desks:review", plant.code, month)
