"""The stored months: which there are, what in them looks wrong, and their export."""

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from core.errors import UserError
from core.forms import page_of
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports.responses import table_response, wants_download
from reliability.periods import add_months
from tte_analysis.forms.choices import MonthChoice, SlipConfirmation
from tte_analysis.indicators import KIND_PLURALS
from tte_analysis.periods import month_code
from tte_analysis.reports import tables
from tte_analysis.services.books import Books
from tte_analysis.services.history import month_states
from tte_analysis.services.months import closed_months, confirm_value
from tte_analysis.services.slips import all_doubts
from tte_analysis.views.showing import asked_period

MONTHS_ON_A_PAGE = 24


@plant_view(Action.VIEW_INDICATORS)
def listing(request: PlantRequest, plant: Plant) -> HttpResponse:
    last_ended = month_code(add_months(plant.now().date(), -1))
    choice = MonthChoice(request.GET if "month" in request.GET else None, initial={"month": last_ended})
    if choice.is_valid():
        return redirect("tte_analysis:grid", plant.code, choice.cleaned_data["kind"], choice.cleaned_data["month"])
    states = month_states(plant)
    if wants_download(request):
        return table_response(request, _("Months"), *tables.states_table(states))
    context = {"choice": choice, "page": page_of(request, states, MONTHS_ON_A_PAGE), "kinds": KIND_PLURALS}
    return render(request, "tte_analysis/months.html", context)


@plant_view(Action.VIEW_INDICATORS)
def export(request: PlantRequest, plant: Plant, kind: str) -> HttpResponse:
    period = asked_period(request)
    books = Books(plant, period.first, period.last) if period else Books.whole(plant)
    title = ", ".join(str(part) for part in (_("Monthly indicators"), KIND_PLURALS[kind], period) if part)
    columns = list(tables.month_columns(books, kind).values())
    return table_response(request, title, columns, tables.month_rows(books, kind))


@plant_view(Action.VIEW_INDICATORS, post=Action.EDIT_MONTHS)
def slips(request: PlantRequest, plant: Plant) -> HttpResponse:
    if request.method == "POST":
        return _confirm(request, plant)
    doubts = all_doubts(plant)
    if wants_download(request):
        return table_response(request, _("Probable slips"), *tables.slips_table(doubts))
    return render(
        request, "tte_analysis/slips.html", {"page": page_of(request, doubts), "closed": closed_months(plant)}
    )


def _confirm(request: PlantRequest, plant: Plant) -> HttpResponse:
    form = SlipConfirmation(request.POST)
    if not form.is_valid():
        return HttpResponseBadRequest()
    equipment_id, *value = form.cleaned_data.values()
    try:
        confirm_value(plant, request.user, get_object_or_404(plant.equipment, pk=equipment_id), *value)
        messages.success(request, _("The value is confirmed as right."))
    except UserError as error:
        messages.error(request, str(error))
    return redirect(request.get_full_path())
