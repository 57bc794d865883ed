from django.http import HttpResponse
from django.shortcuts import render

from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant


@plant_view(Action.VIEW_PLANT)
def desk(request: PlantRequest, plant: Plant) -> HttpResponse:
    return render(request, "base.html")
