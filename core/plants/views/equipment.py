from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from core.errors import UserError
from core.forms import errors_into, posted
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.forms.equipment import EquipmentForm
from core.plants.models import Equipment, Kind, Plant
from core.plants.services.equipment import remove_equipment, save_equipment


@plant_view(Action.VIEW_EQUIPMENT)
def listing(request: PlantRequest, plant: Plant) -> HttpResponse:
    items = list(plant.equipment.select_related("parent").prefetch_related("aliases"))
    # Each unit is followed by its parts.
    items.sort(key=lambda i: ((i.parent or i).kind != Kind.UNIT, (i.parent or i).order, Kind.values.index(i.kind)))
    return render(request, "plants/equipment.html", {"items": items})


@plant_view(Action.EDIT_EQUIPMENT)
def edit(request: PlantRequest, plant: Plant, pk: int | None = None) -> HttpResponse:
    item = Equipment(plant=plant) if pk is None else get_object_or_404(plant.equipment, pk=pk)
    title = _("Add equipment") if pk is None else str(item)
    form = EquipmentForm(posted(request), item)
    if form.is_valid():
        with errors_into(form):
            asked = {
                name: form.cleaned_data[name] for name in ("spellings", "version", "with_parts") if name in form.fields
            }
            save_equipment(item, request.user, **asked)
            messages.success(request, _("Saved."))
            return redirect("plants:equipment", plant.code)
    return render(request, "plants/equipment_form.html", {"title": title, "form": form, "pk": pk})


@plant_view(Action.EDIT_EQUIPMENT)
@require_POST
def remove(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    item = get_object_or_404(plant.equipment, pk=pk)
    try:
        remove_equipment(item, request.user)
    except UserError as error:
        messages.error(request, str(error))
        return redirect("plants:equipment-edit", plant.code, pk)
    messages.success(request, _("Removed."))
    return redirect("plants:equipment", plant.code)
