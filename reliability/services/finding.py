"""Choosing events for a list, a download or a REST answer."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

import numpy as np
from django.db.models import F, Q

from core.names import name_key
from core.plants.equipment import Directory
from core.plants.models import Equipment, Kind, Plant
from reliability.log import EventLog, Mask
from reliability.models import Event
from reliability.models.event import EventQuerySet
from reliability.services.health import flagged
from reliability.services.log import load_log, log_names, log_of, on_clock

ORDERS = {
    "-start": (F("start").desc(nulls_last=True), "pk"),
    "start": (F("start").asc(nulls_last=True), "pk"),
    "-hours": (F("hours").desc(nulls_last=True), "pk"),
    "hours": (F("hours").asc(nulls_last=True), "pk"),
}
CHECKS = ("overlapping", "unlikely")
DERATING_CHOICES = ("no", "only")
BATCH = 2000


@dataclass(frozen=True)
class EventQuery:
    """Conditions of different kinds must all hold; several of one kind, or on one attribute, mean either."""

    unit: Sequence[str] = ()  # with its boilers and turbines
    state: Sequence[str] = ()
    since: dt.date | None = None
    until: dt.date | None = None  # not included
    where: Sequence[str] = ()  # ATTRIBUTE=VARIETY
    ids: Sequence[int] = ()
    open: bool = False
    derating: str = ""  # one of DERATING_CHOICES
    check: str = ""
    text: str = ""
    upload: int | None = None
    order: str = "-start"


class Machines:
    """A plant's equipment by the names that its log uses, or by any other spelling."""

    def __init__(self, plant: Plant) -> None:
        self._directory = Directory(plant)
        self.by_id = self._directory.by_id
        self.names = log_names(self.by_id.values())
        self._by_key = {name_key(name): self.by_id[pk] for pk, name in self.names.items()}

    def find(self, name: str) -> Equipment | None:
        return self._directory.find(name) or self._by_key.get(name_key(name))


class Found(Sequence[Event]):
    """Events in order, fetched only when they are looked at."""

    def __init__(self, ids: list[int], hours: float) -> None:
        self.ids = ids
        self.hours = hours

    def __len__(self) -> int:
        return len(self.ids)

    @overload
    def __getitem__(self, index: int) -> Event: ...
    @overload
    def __getitem__(self, index: slice) -> list[Event]: ...
    def __getitem__(self, index: int | slice) -> Event | list[Event]:
        ids = self.ids[index] if isinstance(index, slice) else [self.ids[index]]
        by_id = Event.objects.select_related("plant", "equipment").in_bulk(ids)
        events = [by_id[pk] for pk in ids if pk in by_id]
        return events if isinstance(index, slice) else events[0]

    def __iter__(self) -> Iterator[Event]:
        for first in range(0, len(self), BATCH):
            yield from self[first : first + BATCH]


def find_events(plant: Plant, query: EventQuery) -> Found:
    events = _narrowed(plant, query)
    rows = np.array(events.order_by(*ORDERS[query.order]).values_list("pk", "hours"), dtype=np.float64).reshape(-1, 2)
    if query.where or query.text or query.derating:
        log = log_of(events, plant, attributes=bool(query.where or query.text))
        chosen = _having(log, query.where) & _mentioning(log, query.text)
        if query.derating:
            chosen &= log.derating == (query.derating == "only")
        rows = rows[np.isin(rows[:, 0], log.ids[chosen])]
    if query.check:
        rows = rows[np.isin(rows[:, 0], flagged(load_log(plant, attributes=False), query.check))]
    return Found(rows[:, 0].astype(np.int64).tolist(), float(np.nansum(rows[:, 1])))


def _narrowed(plant: Plant, query: EventQuery) -> EventQuerySet:
    """By all that the database can judge."""
    events = Event.objects.filter(plant=plant).touching(on_clock(plant, query.since), on_clock(plant, query.until))
    if query.unit:
        machines = Machines(plant)
        named = [item for name in query.unit if (item := machines.find(name))]
        parts = Q(equipment__parent__in=named, equipment__kind__in=[Kind.BOILER, Kind.TURBINE])
        events = events.filter(Q(equipment__in=named) | parts)
    if query.state:
        events = events.in_states(*query.state)
    if query.ids:
        events = events.filter(pk__in=query.ids)
    if query.upload:
        events = events.filter(upload=query.upload)
    return events.open_at(plant.now()) if query.open else events


def _having(log: EventLog, conditions: Sequence[str]) -> Mask:
    wanted: dict[str, set[str]] = {}
    for condition in conditions:
        attribute, _, variety = condition.partition("=")
        wanted.setdefault(name_key(attribute), set()).add(name_key(variety))
    names = {name_key(name): name for name in reversed(log.attribute_names())}
    chosen = np.ones(len(log), dtype=bool)
    for key, varieties in wanted.items():
        if key in names:
            column = log.column(names[key])
            chosen &= column.mask(*(name for name in (*column.varieties, "") if name_key(name) in varieties))
        elif "" not in varieties:
            chosen[:] = False
    return chosen


def _mentioning(log: EventLog, text: str) -> Mask:
    chosen = np.ones(len(log), dtype=bool)
    for word in map(name_key, text.split()):
        hits = [
            column.mask(*(variety for variety in column.varieties if word in name_key(variety)))
            for column in log.attributes.values()
        ]
        chosen &= np.any([np.zeros(len(log), dtype=bool), *hits], axis=0)
    return chosen
