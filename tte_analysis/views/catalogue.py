"""The plant's catalogue of indicators."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from core.errors import UserError
from core.forms import errors_into, posted
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports.responses import table_response, wants_download
from tte_analysis.forms.catalogue import IndicatorForm
from tte_analysis.indicators import KIND_PLURALS
from tte_analysis.models import CatalogueItem
from tte_analysis.reports.tables import catalogue_table
from tte_analysis.services.catalogue import remove_indicator, save_indicator


@plant_view(Action.VIEW_INDICATORS)
def listing(request: PlantRequest, plant: Plant) -> HttpResponse:
    items = list(plant.indicators.order_by("kind", "priority"))
    if wants_download(request):
        return table_response(request, _("Catalogue of indicators"), *catalogue_table(items))
    kinds = [(kind, title, [item for item in items if item.kind == kind]) for kind, title in KIND_PLURALS.items()]
    return render(request, "tte_analysis/catalogue.html", {"kinds": kinds})


@plant_view(Action.EDIT_CATALOGUES)
def edit(request: PlantRequest, plant: Plant, pk: int | None = None, kind: str = "") -> HttpResponse:
    if pk is None:
        item = CatalogueItem(plant=plant, kind=kind, priority=plant.indicators.filter(kind=kind).count() + 1)
    else:
        item = get_object_or_404(plant.indicators, pk=pk)
    title = _("A new indicator") if pk is None else str(item)
    form = IndicatorForm(posted(request), item)
    if form.is_valid():
        with errors_into(form):
            save_indicator(item, request.user)
            messages.success(request, _("Saved."))
            return redirect("tte_analysis:catalogue", plant.code)
    context = {"title": title, "form": form, "pk": pk, "kind_title": KIND_PLURALS[item.kind]}
    return render(request, "tte_analysis/indicator.html", context)


@plant_view(Action.EDIT_CATALOGUES)
@require_POST
def remove(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    try:
        remove_indicator(get_object_or_404(plant.indicators, pk=pk), request.user)
    except UserError as error:
        messages.error(request, str(error))
        return redirect("tte_analysis:indicator-edit", plant.code, pk)
    messages.success(request, _("Removed."))
    return redirect("tte_analysis:catalogue", plant.code)
