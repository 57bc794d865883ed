"""Is the log whole? Open events, overlaps and probable slips."""

import datetime as dt
from dataclasses import dataclass

import numpy as np
from django.core.cache import cache
from django.urls import reverse

from core.plants.models import Plant
from reliability.labels import DOUBT_LABELS
from reliability.log import EventLog
from reliability.methods.plausibility import LONELY_NEEDS_EVENTS, doubts, overlaps
from reliability.models import Event
from reliability.services.log import load_log, log_of, log_revision

OPEN_SHOWN = 50
ALWAYS_FRESH = 20_000
KEPT_SECONDS = 600


@dataclass(frozen=True)
class LogHealth:
    events: int
    open_count: int
    open_events: list[Event]  # the oldest first, at most OPEN_SHOWN
    overlapping: int
    unlikely: int
    last_start: dt.datetime | None
    list_url: str

    @property
    def open_url(self) -> str:
        return f"{self.list_url}?open=1"

    @property
    def overlapping_url(self) -> str:
        return f"{self.list_url}?check=overlapping"

    @property
    def unlikely_url(self) -> str:
        return f"{self.list_url}?check=unlikely"


def log_health(plant: Plant) -> LogHealth:
    """Three queries, whatever the size of the log."""
    log = load_log(plant, attributes=False)
    begun = log.start <= log.as_of
    still_open = Event.objects.filter(plant=plant).open_at(plant.now()).select_related("plant", "equipment")
    return LogHealth(
        events=len(log),
        open_count=int((log.open & begun).sum()),
        open_events=list(still_open.order_by("start")[:OPEN_SHOWN]),
        overlapping=len(flagged(log, "overlapping")),
        unlikely=len(flagged(log, "unlikely")),
        last_start=log.moment(log.start[begun].max()) if begun.any() else None,
        list_url=reverse("reliability:events", args=[plant.code]),
    )


def quick_health(plant: Plant, events: int) -> LogHealth:
    """A log too big to read for every page is read again only when it changes, or after some minutes."""
    if events <= ALWAYS_FRESH:
        return log_health(plant)
    key = f"log-health:{plant.pk}:{log_revision(plant)}"
    if (health := cache.get(key)) is None:
        cache.set(key, health := log_health(plant), KEPT_SECONDS)
    return health


def flagged(log: EventLog, check: str) -> np.ndarray:
    """Ids of the events that are `overlapping`, or else `unlikely`."""
    if check == "overlapping":
        return log.ids[np.unique(overlaps(log))]
    return log.ids[np.any([np.zeros(len(log), dtype=bool), *doubts(log).values()], axis=0)]


def doubts_about(event: Event) -> list[str]:
    """Its nearest neighbours in time are all that is needed to judge it."""
    events, near = Event.objects.filter(plant=event.plant), [event.pk]
    if event.start:
        for side in (
            events.filter(start__lte=event.start).order_by("-start"),
            events.filter(start__gt=event.start).order_by("start"),
        ):
            near += side.values_list("pk", flat=True)[:LONELY_NEEDS_EVENTS]
    log = log_of(events.filter(pk__in=near), event.plant, attributes=False)
    return [str(DOUBT_LABELS[doubt]) for doubt, raised in doubts(log).items() if event.pk in log.ids[raised]]


def overlapping_with(event: Event, limit: int = 10) -> list[Event]:
    """Other outages of the same machine at the same time."""
    if event.start is None or event.is_derating:
        return []
    others = Event.objects.filter(equipment=event.equipment).touching(event.start, event.end or event.plant.now())
    found = others.exclude(pk=event.pk).select_related("plant", "equipment").order_by("start")[:limit]
    return [other for other in found if not other.is_derating]
