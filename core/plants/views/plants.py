from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from core.forms import posted
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.forms.plants import NewPlantForm, PlantSettingsForm
from core.plants.models import Plant
from core.plants.services.plants import change_plant, create_plant


@login_required
def create(request: PlantRequest) -> HttpResponse:
    if not request.user.is_superuser:
        raise PermissionDenied
    form = NewPlantForm(posted(request))
    if form.is_valid():
        plant = create_plant(form.instance, request.user)
        messages.success(request, _("The plant is ready. You are its reliability engineer and its administrator."))
        return redirect("desks:desk", plant.code)
    context = {"title": _("Add a plant"), "lead": _("Its units can come later, straight from the outage log.")}
    return render(request, "form_page.html", context | {"form": form, "back": "/"})


@plant_view(Action.ADMINISTER)
def settings(request: PlantRequest, plant: Plant) -> HttpResponse:
    form = PlantSettingsForm(posted(request), instance=Plant.objects.get(pk=plant.pk))
    if form.is_valid():
        change_plant(form.instance, request.user)
        messages.success(request, _("Saved."))
        return redirect("plants:settings", plant.code)
    return render(request, "form_page.html", {"title": _("Plant settings"), "form": form})
