"""The forms that compare like objects, and one object's trends."""

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Kind, Plant
from core.reports import Report
from tte_analysis.forms.choices import ALL_INDICATORS, ComparisonFilter, choice
from tte_analysis.indicators import KINDS
from tte_analysis.periods import Period
from tte_analysis.reports.month import FORMS, form_key
from tte_analysis.reports.trends import trends_report
from tte_analysis.services.books import Books, months_with_data, objects_with_data
from tte_analysis.services.comparison import compare, months_of
from tte_analysis.views.showing import asked_period, show_form


@plant_view(Action.VIEW_RANKING)
def ranking(request: PlantRequest, plant: Plant) -> HttpResponse:
    return _comparison_page(request, "ranking", _("Ranking by technical condition"))


@plant_view(Action.VIEW_INDICATORS)
def weak_links(request: PlantRequest, plant: Plant) -> HttpResponse:
    return _comparison_page(request, "weak-links", _("Weak links"))


@plant_view(Action.VIEW_INDICATORS)
def operation(request: PlantRequest, plant: Plant) -> HttpResponse:
    return _comparison_page(request, "operation", _("Quality of operation"))


def _comparison_page(request: PlantRequest, form: str, title: str) -> HttpResponse:
    plant, kind = request.plant, request.GET.get("kind") or _usual_kind(request)
    if kind not in KINDS:
        raise Http404
    months = months_with_data(plant, kind)
    period = asked_period(request) or Period(months[-1] if months else plant.now().date().replace(day=1))
    lengths = (1,) if form == "operation" else (1, 3, 12)
    if period.length not in lengths:
        raise Http404
    books = Books.up_to(plant, period)
    comparison, filters = compare(books, kind, period), ComparisonFilter(kind, period, months, lengths)
    by = request.GET.get("by", "") if form == "ranking" else ""
    if by not in (ALL_INDICATORS, *(each.code for each in comparison.present)):
        by = ""
    if form == "ranking":
        filters.offer_indicators(comparison.present, by)
    if by:
        every = by == ALL_INDICATORS
        comparison = compare(books, kind, period, all_indicators=every, by="" if every else by)
    context = {"title": title, "filters": filters, "kind": kind, "period": period}
    frozen_as = (period.first, form_key(form, kind)) if period.length == 1 and not by else None
    return show_form(request, "tte_analysis/comparison.html", lambda: FORMS[form](comparison), context, frozen_as)


def _usual_kind(request: PlantRequest) -> str:
    """An operator's own, or else the first that has data."""
    own = [grant.equipment for grant in request.grants if grant.equipment]
    return next((item.kind for item in own or objects_with_data(request.plant)), Kind.BOILER)


@plant_view(Action.VIEW_RANKING)
def trends(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    item = get_object_or_404(plant.equipment, pk=pk, kind__in=KINDS)
    if Action.VIEW_INDICATORS not in request.allowed and all(grant.equipment != item for grant in request.grants):
        raise PermissionDenied
    period, filters = asked_period(request), forms.Form()

    def build() -> Report:
        months = months_of(plant, item, period.last if period else None)
        known = {code for month in months for code in month.values.get(item.name, ())}
        indicators = {code: each for month in months for code, each in month.indicators.items() if code in known}
        chosen = indicators.get(request.GET.get("indicator", "")) or next(iter(indicators.values()))
        filters.fields["indicator"] = choice(_("Indicator"), ((code, each.name) for code, each in indicators.items()))
        filters.fields["period"] = forms.CharField(widget=forms.HiddenInput, required=False)
        filters.initial = {"indicator": chosen.code, "period": period and period.code}
        return trends_report(item, chosen, months)

    return show_form(
        request, "tte_analysis/comparison.html", build, {"title": item, "filters": filters, "kind": item.kind}
    )
