"""What the log says of each unit at a given time: whether it runs, and up to what load."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

from core.plants.models import Equipment, Kind, Plant
from reliability.models import Event
from reliability.states import FAMILIES, Family


@dataclass(frozen=True)
class UnitStatus:
    """A unit with something against it. `events` hold the reason, the weightiest first."""

    down: bool
    mw_available: float | None  # 0 when down; None for a derating of unknown size
    events: tuple[Event, ...]

    @property
    def in_reserve(self) -> bool:
        """Stopped, but fit to start."""
        return self.down and all(event.family == Family.RESERVE for event in self.events if not event.is_derating)


class Timeline:
    """The events of a period, read once, to ask about any moment in it. A forecast end counts as an end."""

    def __init__(self, plant: Plant, since: dt.datetime, until: dt.datetime | None = None) -> None:
        events = Event.objects.filter(plant=plant).touching(since, None).filter(start__lte=until or since)
        self.events = sorted(
            events.exclude(equipment__kind=Kind.OTHER).select_related("plant", "equipment__parent"),
            key=lambda event: (event.is_derating, FAMILIES.index(event.family), event.start),
        )
        self._parts: dict[tuple[int | None, str], set[int]] = defaultdict(set)
        for pk, parent, kind in plant.equipment.exclude(parent=None).values_list("pk", "parent_id", "kind"):
            self._parts[parent, kind].add(pk)

    def at(self, moment: dt.datetime) -> dict[int, UnitStatus]:
        """By the unit's id; a unit that runs freely is absent. A boiler's or turbine's event counts for its unit."""
        by_unit: dict[Equipment, list[Event]] = defaultdict(list)
        for event in self.events:
            if event.start and event.start <= moment and (event.end is None or moment < event.end):
                by_unit[event.equipment.parent or event.equipment].append(event)
        return {unit.pk: self._status(unit, events) for unit, events in by_unit.items()}

    def _status(self, unit: Equipment, events: list[Event]) -> UnitStatus:
        stopped = {event.equipment_id for event in events if not event.is_derating}
        parts = [ids for kind in (Kind.BOILER, Kind.TURBINE) if (ids := self._parts.get((unit.pk, kind)))]
        share_left = min((len(ids - stopped) / len(ids) for ids in parts), default=1.0)
        if unit.pk in stopped or share_left == 0:
            return UnitStatus(True, 0.0, tuple(events))
        limits = [event.power_left for event in events if event.is_derating]
        if share_left < 1 and unit.capacity_mw:
            limits.append(unit.capacity_mw * share_left)
        return UnitStatus(False, min((mw for mw in limits if mw is not None), default=None), tuple(events))
