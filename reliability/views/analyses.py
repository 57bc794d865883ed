"""Stored analyses: the list, the settings form, the result, and the outages behind it."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from msgspec import structs

from core.errors import UserError
from core.forms import errors_into, page_of, posted
from core.plants.access import Action, PlantRequest, plant_view, plants_where
from core.plants.models import Plant
from core.reports import Report
from core.reports.responses import report_response, table_response, wants_download
from reliability.kinds import Kind, all_kinds
from reliability.models import Analysis
from reliability.reports.analysis import Shown
from reliability.reports.analysis_lists import list_table, listed
from reliability.reports.clusters import cluster_name
from reliability.reports.group import events_report, group_report
from reliability.services import analyses
from reliability.services.behind import in_cluster, matching
from reliability.services.choices import Choices, choices_of
from reliability.services.durations import compare
from reliability.services.study import Settings
from reliability.views.analysis_form import AnalysisForm

PAGE_SIZE = 20


@plant_view(Action.VIEW_RELIABILITY)
def analysis_list(request: PlantRequest, plant: Plant) -> HttpResponse:
    titles = {name: kind.title for name, kind in all_kinds().items()}
    stored = (
        analyses.visible(plant, request.user).defer("result").select_related("created_by").prefetch_related("pooled")
    )
    if wants_download(request):
        return table_response(request, _("Outage analysis"), *list_table(listed(stored, titles)))
    page = page_of(request, stored, PAGE_SIZE)
    context = {
        "kinds": all_kinds().values(),
        "page": page,
        "entries": listed(page, titles),
        "has_events": plant.events.exists(),
    }
    return render(request, "reliability/analyses/list.html", context)


@plant_view(Action.ANALYSE)
def new_analysis(request: PlantRequest, plant: Plant, kind: str) -> HttpResponse:
    chosen = _kind(kind)
    earlier = _stored(request, plant, request.GET["like"]) if "like" in request.GET else None
    others = [other for other in plants_where(request.user, Action.ANALYSE) if other != plant]
    codes = request.GET.getlist("plants") or [other.code for other in (earlier.pooled.all() if earlier else ())]
    plants = [plant, *(other for other in others if other.code in codes or "all" in codes)]
    choices = choices_of(plants)
    form = AnalysisForm(posted(request), chosen, plants, choices, _opening(request, chosen, choices, earlier))
    if form.is_valid():
        with errors_into(form):
            return redirect(analyses.start(plant, request.user, chosen.method, form.settings()))
    context = {
        "kind": chosen,
        "kinds": all_kinds().values(),
        "form": form,
        "others": others,
        "plants": plants,
        "has_events": bool(len(choices.log)),
        "dated": bool(choices.log.dated.any()),
    }
    return render(request, "reliability/analyses/form.html", context)


@plant_view(Action.VIEW_RELIABILITY)
def result(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    kind, shown = _shown(request, plant, pk)
    return _page(request, shown, kind.report(shown), "result.html", kinds=all_kinds().values())


@plant_view(Action.VIEW_RELIABILITY)
def group(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    kind, shown = _shown(request, plant, pk)
    attribute, variety = request.GET.get("attribute", ""), request.GET.get("variety", "")
    part = next((part for part in shown.parts if kind.name == "outages" and part.attribute == attribute), None)
    if part is None or all(found.variety != variety for found in part.groups):
        raise Http404
    study = analyses.reopen(shown.analysis)
    if analyses.outdated([shown.analysis]):
        shown, part = replace(shown, sample=study.sample), compare(study, attribute)
    members, whole = matching(study, {attribute: [variety]}), _is_workbook(request)
    if found := next((found for found in part.groups if found.variety == variety), None):
        return _page(request, shown, group_report(shown, study, part, found, members, whole=whole))
    return _page(
        request, shown, events_report(shown, study, shown.words.subject(attribute, variety), members, whole=whole)
    )


@plant_view(Action.VIEW_RELIABILITY)
def events_behind(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    kind, shown = _shown(request, plant, pk)
    study = analyses.reopen(shown.analysis)
    if "cluster" in request.GET:
        clusters = shown.parts[0].clusters if kind.name == "clusters" else ()
        if request.GET["cluster"] not in map(str, range(len(clusters) + 1)):
            raise Http404
        number = int(request.GET["cluster"])
        members = in_cluster(study, clusters, number)
        subject = cluster_name(shown.words, shown.parts[0], clusters[number - 1]) if number else _("The rest")
    else:
        where: dict[str, list[str]] = {}
        for attribute, variety in zip(request.GET.getlist("attribute"), request.GET.getlist("variety"), strict=False):
            where.setdefault(attribute, []).append(variety)
        members = matching(study, where)
        subject = shown.words.where(where) or _("All outages")
    shown = replace(shown, sample=study.sample)
    return _page(request, shown, events_report(shown, study, subject, members, whole=_is_workbook(request)))


@plant_view(Action.ANALYSE)
@require_POST
def run_again(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    analysis = _stored(request, plant, pk)
    try:
        return redirect(analyses.again(analysis, request.user, _kind(analysis.kind).method))
    except UserError as error:
        messages.error(request, str(error))
        return redirect("reliability:analysis", plant.code, pk)


@plant_view(Action.ANALYSE)
@require_POST
def delete(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    analyses.remove(_stored(request, plant, pk), request.user)
    messages.success(request, _("The analysis is deleted."))
    return redirect("reliability:analyses", plant.code)


def _kind(name: str) -> Kind:
    if name not in all_kinds():
        raise Http404
    return all_kinds()[name]


def _stored(request: PlantRequest, plant: Plant, pk: int | str) -> Analysis:
    if not (str(pk).isascii() and str(pk).isdecimal() and len(str(pk)) < 19):
        raise Http404
    return get_object_or_404(analyses.visible(plant, request.user).prefetch_related("pooled"), pk=pk)


def _shown(request: PlantRequest, plant: Plant, pk: int) -> tuple[Kind, Shown]:
    analysis = _stored(request, plant, pk)
    kind = _kind(analysis.kind)
    return kind, replace(
        Shown.of(analysis, kind.title, kind.method.part), may_analyse=Action.ANALYSE in request.allowed
    )


def _is_workbook(request: PlantRequest) -> bool:
    return request.GET.get("format") in ("xlsx", "csv")


def _page(request: PlantRequest, shown: Shown, report: Report, page: str = "behind.html", **more: Any) -> HttpResponse:
    is_outdated = bool(analyses.outdated([shown.analysis]))
    if is_outdated and wants_download(request):
        note = _("The log has changed since this analysis was made.")
        report = structs.replace(report, notes=[*report.notes, note])
    context = {"analysis": shown.analysis, "shown": shown, "outdated": is_outdated, **more}
    return report_response(request, report, f"reliability/analyses/{page}", context)


def _opening(request: PlantRequest, kind: Kind, choices: Choices, earlier: Analysis | None) -> Settings:
    """The usual settings or an earlier analysis's, with what the link that led here asks for."""
    settings = usual = choices.usual(kind.name)
    if earlier:
        settings = analyses.settings_of(earlier)
        if earlier.kind != kind.name:
            kept = settings.attributes if kind.name != "unions" else ()
            settings = replace(settings, attributes=kept or usual.attributes, rule=usual.rule, varieties={})
    if "whole" in request.GET:
        settings = replace(settings, since=None, until=None)
    if "attribute" in request.GET:
        settings = replace(settings, attributes=tuple(request.GET.getlist("attribute")))
    if "unit" in request.GET:
        settings = replace(settings, varieties={"unit": (request.GET["unit"],)})
    with suppress(KeyError, ValueError):
        settings = replace(settings, join_minutes=float(request.GET["join"]))
    return settings
