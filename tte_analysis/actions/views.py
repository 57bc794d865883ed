"""The list of recommendations, and one with its steps."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from core.errors import UserError
from core.forms import errors_into, page_of
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports.responses import report_response, wants_download
from tte_analysis.actions import reports
from tte_analysis.actions.forms import AssignForm, CloseForm, FilterForm, StepForm
from tte_analysis.actions.models import Recommendation
from tte_analysis.actions.services import steps


@plant_view(Action.VIEW_ACTIONS)
@require_safe
def recommendations(request: PlantRequest, plant: Plant) -> HttpResponse:
    filters, found = FilterForm(plant, request.GET), steps.of_plant(plant)
    if filters.is_valid() and filters.cleaned_data["equipment"]:
        found = found.filter(equipment=filters.cleaned_data["equipment"])
    closed = request.GET.get("show") == "closed"
    found = found.closed() if closed else found.open()
    page = page_of(request, found)
    rows = found if wants_download(request) else page
    if closed:
        table = reports.closed_table(_("Closed, and what came of it"), rows)
    else:
        table = reports.open_table(_("Open, the furthest from the target first"), rows)
    context = {"filters": filters, "closed": closed, "page": page}
    return report_response(request, reports.form(plant, [table]), "actions/list.html", context)


def _page(
    request: PlantRequest, found: Recommendation, assign: AssignForm | None = None, close: CloseForm | None = None
) -> HttpResponse:
    context = {
        "recommendation": found,
        "actual": found.indicator.show(found.actual),
        "target": found.indicator.show(found.target),
        "chart": reports.trend_chart(found),
        "assign": assign or AssignForm(found, None),
        "close": close or CloseForm(),
        "refusals": [error for form in (assign, close) if form for error in form.non_field_errors()],
        "may_acknowledge": found.awaits_acknowledgement and steps.may_acknowledge(found, request.grants),
    }
    return render(request, "actions/detail.html", context)


@plant_view(Action.VIEW_ACTIONS)
@require_safe
def detail(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    return _page(request, get_object_or_404(steps.of_plant(plant), pk=pk))


@plant_view(Action.ASSIGN_ACTIONS)
@require_POST
def assign(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    found = get_object_or_404(steps.of_plant(plant), pk=pk)
    form = AssignForm(found, request.POST)
    if form.is_valid():
        with errors_into(form):
            steps.assign(found, request.user, **form.cleaned_data)
            messages.success(request, _("Assigned. It now shows on that person's desk."))
            return redirect(found)
    return _page(request, found, assign=form)


@plant_view(Action.ASSIGN_ACTIONS)
@require_POST
def close(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    found = get_object_or_404(steps.of_plant(plant), pk=pk)
    form = CloseForm(request.POST)
    if form.is_valid():
        with errors_into(form):
            steps.close(found, request.user, **form.cleaned_data)
            return redirect(found)
    return _page(request, found, close=form)


@plant_view(Action.VIEW_RANKING)
@require_POST
def acknowledge(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    found = get_object_or_404(steps.visible(plant, request.grants), pk=pk)
    form = StepForm(request.POST)
    try:
        steps.acknowledge(found, request.user, form.cleaned_data["version"] if form.is_valid() else None)
    except UserError as error:
        messages.warning(request, str(error))
    back = request.POST.get("next", "")
    if back.startswith("/") and url_has_allowed_host_and_scheme(back, None):
        return redirect(back)
    return redirect("desks:desk", plant.code)
