"""The calculator and the wall form. Neither stores anything."""

from django.http import HttpResponse
from django.shortcuts import render

from core.forms import errors_into
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports.responses import report_response
from loaddispatch.forms import ShareForm, WallForm
from loaddispatch.methods.sharing import Mode
from loaddispatch.reports.sharing import sharing_report
from loaddispatch.reports.wall import wall_report
from loaddispatch.services import calculation


@plant_view(Action.VIEW_PLANS)
def share(request: PlantRequest, plant: Plant) -> HttpResponse:
    basis = calculation.basis_at(plant)
    asked = request.GET.dict() if "load" in request.GET else {"load": calculation.present_load(plant, basis)}
    form = ShareForm({"mode": Mode.CONDITION.value} | asked)
    context = {"form": form, "basis": basis}
    if form.is_valid() and (basis.running or basis.standby):
        with errors_into(form):
            comparison = calculation.compare_modes(basis, form.cleaned_data["load"])
            report = sharing_report(plant, basis, comparison, form.cleaned_data["mode"])
            return report_response(request, report, "loaddispatch/share.html", context)
    return render(request, "loaddispatch/share.html", context)


@plant_view(Action.VIEW_PLANS)
def wall_form(request: PlantRequest, plant: Plant) -> HttpResponse:
    basis = calculation.basis_at(plant)
    form = WallForm(request.GET, basis.states)
    if form.is_valid():
        asked = form.cleaned_data
        with errors_into(form):
            basis = calculation.with_units(basis, asked["units"])
            sharings = calculation.over_range(basis, asked["mode"], asked["first"], asked["last"], asked["step"])
            report = wall_report(plant, basis, asked["mode"], sharings)
            return report_response(request, report, "loaddispatch/wall.html", {"form": form})
    return render(request, "loaddispatch/wall.html", {"form": form})
