"""Repairs and spells in conservation, and the form of each."""

import datetime as dt

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from core.forms import page_of, posted
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports import Report
from core.reports.responses import table_response, wants_download
from tte_analysis.forms.choices import CommentForm, WorkChoice
from tte_analysis.indicators import KIND_PLURALS, KINDS
from tte_analysis.reports.quality import quality_report, quality_title
from tte_analysis.reports.works import works_findings, works_table
from tte_analysis.services.books import Books, months_with_data, objects_with_data
from tte_analysis.services.works import Subject, add_comment, comments_on, form_of, outcomes
from tte_analysis.views.showing import show_form

PAGE_SIZE = 24


@plant_view(Action.VIEW_INDICATORS)
def listing(request: PlantRequest, plant: Plant) -> HttpResponse:
    objects = objects_with_data(plant)
    choice = WorkChoice(request.GET if "object" in request.GET else None, objects, months_with_data(plant))
    if choice.is_valid():
        chosen = (choice.cleaned_data[name] for name in ("work", "object", "before", "after"))
        return redirect("tte_analysis:quality", plant.code, *chosen)
    kind = request.GET.get("kind", "")
    found = [each for each in outcomes(Books.whole(plant)) if kind in ("", each.subject.equipment.kind)]
    if wants_download(request):
        table = works_table(plant, found)
        return table_response(request, table.title, table.columns, table.rows)
    page = page_of(request, found, PAGE_SIZE)
    context = {
        "choice": choice,
        "objects": objects,
        "kind": kind,
        "kinds": {each.kind: KIND_PLURALS[each.kind] for each in objects},
        "findings": works_findings(plant, found),
        "page": page,
        "table": works_table(plant, list(page)),
    }
    return render(request, "tte_analysis/works.html", context)


@plant_view(Action.VIEW_INDICATORS, post=Action.COMMENT_REPAIRS)
def quality(request: PlantRequest, plant: Plant, work: str, pk: int, before: dt.date, after: dt.date) -> HttpResponse:
    subject = Subject(get_object_or_404(plant.equipment, pk=pk, kind__in=KINDS), work, before, after)
    if after <= before:
        raise Http404
    form = CommentForm(posted(request))
    if form.is_valid():
        add_comment(subject, request.user, form.cleaned_data["text"])
        messages.success(request, _("Your comment has been added."))
        return redirect(f"{subject.url(plant)}#comments")

    def build() -> Report:
        books, stop = form_of(plant, subject)
        return quality_report(books, subject, stop)

    context = {
        "title": quality_title(work),
        "form": form,
        "comments": comments_on(subject),
        "kind": subject.equipment.kind,
    }
    return show_form(request, "tte_analysis/quality.html", build, context, (after, subject.key))
