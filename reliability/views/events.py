"""The list of events, one event with its history, and the forms that change them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from core.errors import Conflict
from core.forms import page_of, posted
from core.names import name_key
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports.responses import table_response, wants_download
from reliability.labels import attribute_label, state_label
from reliability.models import Event
from reliability.reports.events import export_table
from reliability.services import events as editing
from reliability.services import health
from reliability.services.finding import EventQuery, Found, Machines, find_events
from reliability.services.history import versions
from reliability.services.words import usual_attributes
from reliability.views.event_forms import CloseForm, EventForm, FilterForm
from reliability.wording import Words

ATTRIBUTE_COLUMNS = 3


@plant_view(Action.VIEW_RELIABILITY)
@require_safe
def event_list(request: PlantRequest, plant: Plant) -> HttpResponse:
    form = FilterForm(request.GET, Machines(plant))
    query = form.query() if form.is_valid() else None
    found = find_events(plant, query) if query else Found([], 0)
    if query and wants_download(request):
        return table_response(request, _("Event log"), *export_table(plant, found))
    page, words = page_of(request, found), Words(plant.is_example)
    rows = [(event, {name_key(name): text for name, text in event.attributes.items()}) for event in page]
    names = [name for name in usual_attributes(plant) if any(name_key(name) in own for _event, own in rows)]
    names = names[:ATTRIBUTE_COLUMNS]
    context = {
        "form": form,
        "page": page,
        "found": found,
        "order": query.order if query else "",
        "attributes": [words.attribute(name) for name in names],
        "rows": [
            (event, [_variety(words, name, own.get(name_key(name), "")) for name in names]) for event, own in rows
        ],
        "conditions": list(_conditions(request, query, words)) if query else [],
        "health": health.quick_health(plant, len(found)) if not any(request.GET.values()) else None,
        "log_is_empty": not found and not Event.objects.filter(plant=plant).exists(),
    }
    return render(request, "reliability/events/list.html", context)


def _conditions(request: PlantRequest, query: EventQuery, words: Words) -> Iterator[dict[str, str]]:
    """What a link has asked for that the filter has no box for, each with the address that drops it."""
    labels = {
        "ids": _("Chosen events"),
        "open": _("Still open"),
        "derating": _("Deratings only") if query.derating == "only" else _("Without deratings"),
        "upload": _("From one import"),
        "check": _("Overlapping") if query.check == "overlapping" else _("Unlikely"),
    }
    asked = [(name, request.GET[name], label) for name, label in labels.items() if getattr(query, name)]
    asked += [("unit", unit, f"{attribute_label('unit')}: {unit}") for unit in query.unit if len(query.unit) > 1]
    asked += [("state", state, state_label(state)) for state in query.state if len(query.state) > 1]
    for condition in query.where:
        attribute, _sign, variety = condition.partition("=")
        asked.append(("where", condition, f"{words.attribute(attribute)}: {words.variety(attribute, variety) or '—'}"))
    for name, value, label in asked:
        rest = request.GET.copy()
        rest.setlist(name, [other for other in rest.getlist(name) if other != value])
        rest.setlist("page", [])
        yield {"name": name, "value": value, "label": label, "without": f"?{rest.urlencode()}"}


@plant_view(Action.VIEW_RELIABILITY, post=Action.RECORD_EVENTS)
def event_page(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    """Posting to it closes the event."""
    event = _event(plant, pk)
    form = CloseForm(posted(request), initial={"end": plant.now(), "version": event.version})
    if form.is_valid():
        with _refusals_into(form):
            editing.close_event(event, request.user, form.cleaned_data["end"], form.cleaned_data["version"])
            messages.success(request, _("The event is closed."))
            return redirect(event)
    words, own = Words(plant.is_example), {name_key(name) for name in event.attributes}
    inherited = {name: text for name, text in event.equipment.nameplate.items() if name_key(name) not in own}
    context = {
        "event": event,
        "form": form,
        "attributes": [
            (words.attribute(name), _variety(words, name, text), name in inherited)
            for name, text in [*sorted(event.attributes.items()), *sorted(inherited.items())]
        ],
        "doubts": health.doubts_about(event),
        "overlapping": health.overlapping_with(event),
        "versions": versions(event),
    }
    return render(request, "reliability/events/event.html", context)


@plant_view(Action.RECORD_EVENTS)
def add(request: PlantRequest, plant: Plant) -> HttpResponse:
    unit = Machines(plant).find(request.GET.get("unit", ""))
    form = EventForm(posted(request), plant, start=plant.now(), equipment=unit and unit.pk)
    if form.is_valid():
        with _refusals_into(form):
            event = editing.add_event(plant, request.user, form.values())
            messages.success(request, _("The event is recorded."))
            return redirect(event)
    return render(request, "reliability/events/form.html", {"form": form, "title": _("Record an event")})


@plant_view(Action.RECORD_EVENTS)
def correct(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    event = _event(plant, pk)
    form = EventForm(posted(request), plant, event)
    context: dict[str, Any] = {"form": form, "event": event, "title": _("Correct the event")}
    if form.is_valid():
        with _refusals_into(form):
            editing.correct_event(event, request.user, form.values(), form.cleaned_data["version"])
            messages.success(request, _("Saved."))
            return redirect(event)
        if form.cleaned_data["version"] != event.version:
            context["missed"] = versions(event)[: max(event.version - form.cleaned_data["version"], 1)]
            form.data = request.POST.copy()
            form.data["version"] = str(event.version)
    return render(request, "reliability/events/form.html", context)


@plant_view(Action.RECORD_EVENTS)
@require_POST
def delete(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    event = _event(plant, pk)
    try:
        editing.delete_event(event, request.user, _version_seen(request))
    except Conflict as conflict:
        messages.error(request, str(conflict))
        return redirect(event)
    messages.success(request, _("Deleted: %(event)s.") % {"event": event})
    return redirect("reliability:events", plant.code)


@plant_view(Action.RECORD_EVENTS)
@require_POST
def take_back(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    event = _event(plant, pk)
    try:
        editing.take_back_corrections(event, request.user, _version_seen(request))
        messages.success(request, _("The event is again as its file had it."))
    except (Conflict, editing.BadEvent) as refusal:
        messages.error(request, str(refusal))
    return redirect(event)


def _variety(words: Words, attribute: str, text: str) -> str:
    """A real plant's own words stand whole and as they were written."""
    return words.variety(attribute, text) if words.example else text


def _event(plant: Plant, pk: int) -> Event:
    return get_object_or_404(Event.objects.select_related("plant", "equipment__parent", "upload"), plant=plant, pk=pk)


def _version_seen(request: PlantRequest) -> int:
    version = request.POST.get("version", "")
    return int(version) if version.isdecimal() and len(version) < 10 else 0


@contextmanager
def _refusals_into(form: forms.Form) -> Iterator[None]:
    try:
        yield
    except editing.BadEvent as error:
        form.add_error(error.field if error.field in form.fields else None, str(error))
    except Conflict as error:
        form.add_error(None, str(error))
