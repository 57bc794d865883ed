"""Units' limits and fuel curves, and the supervisor's overrides."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from core.errors import UserError
from core.forms import errors_into, posted
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Kind, Plant
from core.reports.responses import table_response, wants_download
from loaddispatch.forms import OverrideForm, UnitForm
from loaddispatch.models import Override
from loaddispatch.reports.parts import scores_source
from loaddispatch.reports.units import curve_chart, overrides_table, settings_table
from loaddispatch.services import calculation, settings
from loaddispatch.services.fleet import settings_of, units_at


@plant_view(Action.VIEW_PLANS)
def units(request: PlantRequest, plant: Plant) -> HttpResponse:
    if wants_download(request):
        table = overrides_table(plant) if request.GET.get("table") == "overrides" else settings_table(plant)
        return table_response(request, table.title, table.columns, table.rows)
    basis = calculation.basis_at(plant)
    context = {
        "basis": basis,
        "rows": [(state, calculation.score_of(state, basis.condition)) for state in basis.states],
        "overrides": settings.lasting_overrides(plant),
        "source": scores_source(plant, basis.scores_month),
        "caveats": calculation.caveats([basis]).sentences(),
    }
    return render(request, "loaddispatch/units.html", context)


@plant_view(Action.EDIT_LOAD_SETTINGS)
def unit_settings(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    unit = get_object_or_404(plant.equipment, pk=pk, kind=Kind.UNIT)
    stored = settings_of(unit)
    form = UnitForm(posted(request), stored)
    if form.is_valid():
        with errors_into(form):
            version = form.cleaned_data.pop("version")
            saved = settings.save_settings(unit, request.user, form.cleaned_data, version)
            messages.success(request, _("Saved."))
            if saved.curve_is_bent:
                return redirect(request.path)
            return redirect("loaddispatch:units", plant.code)
    context = {"form": form, "unit": unit, "stored": stored, "chart": curve_chart(stored)}
    return render(request, "loaddispatch/unit.html", context)


@plant_view(Action.DRAFT_PLANS)
def override(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    unit = get_object_or_404(plant.equipment, pk=pk, kind=Kind.UNIT)
    form = OverrideForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            settings.add_override(Override(unit=unit, **form.cleaned_data), request.user)
            messages.success(request, _("The override is set. Plans made before it have to be revised."))
            return redirect("loaddispatch:units", plant.code)
    state = next((each for each in units_at(plant) if each.unit == unit), None)
    return render(request, "loaddispatch/override.html", {"form": form, "unit": unit, "state": state})


@plant_view(Action.DRAFT_PLANS)
@require_POST
def lift_override(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    try:
        settings.lift_override(get_object_or_404(Override, pk=pk, unit__plant=plant), request.user)
        messages.success(request, _("The override is lifted."))
    except UserError as error:
        messages.error(request, str(error))
    return redirect("loaddispatch:units", plant.code)
