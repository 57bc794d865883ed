"""Which units run at a given time, and within what limits: by their settings, the event log and the overrides."""

import datetime as dt
import math
from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core.formats import megawatts
from core.plants.models import Equipment, Kind, Plant
from loaddispatch.models import Override, UnitSettings
from loaddispatch.schedule import midnight
from reliability.models import Event
from reliability.services.status import Timeline, UnitStatus


@dataclass(frozen=True)
class UnitState:
    """The limits of a unit that is not running are those it would have if started."""

    unit: Equipment
    settings: UnitSettings
    running: bool
    can_start: bool
    min_mw: float
    max_mw: float
    pinned: bool = False
    events: tuple[Event, ...] = ()
    override: Override | None = None
    outranked: bool = False  # the log has said otherwise since the override was set

    @property
    def label(self) -> str:
        """The state in a word or two."""
        if not self.max_mw and not self.pinned and not self.events:
            return _("Limits not set")
        if self.pinned and self.running:
            return _("Pinned at %(load)s") % {"load": megawatts(self.max_mw)}
        if self.running:
            return pgettext("unit", "Running")
        if self.override and self.override.running is False and self.can_start:
            return _("Stopped by the supervisor")
        return self.events[0].label if self.events else _("Stopped by the supervisor")

    @property
    def derating_unknown(self) -> bool:
        if self.override and self.override.max_mw is not None:
            return False
        return self.running and any(event.is_derating and event.power_left is None for event in self.events)


def name_of(user: User) -> str:
    """As a signature keeps it, whatever becomes of the account."""
    return user.get_full_name() or user.get_username()


def settings_of(unit: Equipment) -> UnitSettings:
    return getattr(unit, "load_settings", None) or UnitSettings(unit=unit)


def units_of(plant: Plant) -> list[Equipment]:
    return list(plant.equipment.filter(kind=Kind.UNIT).select_related("load_settings"))


class Fleet:
    """Read once, in four queries, to ask about any moment from `since` to `until`."""

    def __init__(self, plant: Plant, since: dt.datetime, until: dt.datetime | None = None) -> None:
        self.plant = plant
        self.since, self.until = since.astimezone(dt.UTC), (until or since).astimezone(dt.UTC)
        self.units = units_of(plant)
        self.timeline = Timeline(plant, self.since, self.until)
        lasting = Q(end=None) | Q(end__gt=self.since)
        self.overrides = list(Override.objects.filter(lasting, unit__plant=plant, start__lte=self.until))
        self._settings = {unit.pk: settings_of(unit) for unit in self.units}

    def at(self, moment: dt.datetime) -> list[UnitState]:
        """Every unit in service at that time, running or not."""
        moment = moment.astimezone(dt.UTC)
        day = moment.astimezone(self.plant.zone).date()
        statuses = self.timeline.at(moment)
        overrides = {
            each.unit_id: each
            for each in self.overrides
            if each.start <= moment and (each.end is None or moment < each.end)
        }
        return [
            _state(unit, self._settings[unit.pk], statuses.get(unit.pk), overrides.get(unit.pk))
            for unit in self.units
            if (unit.in_service_from or day) <= day and (unit.retired_on is None or day < unit.retired_on)
        ]

    def changes(self) -> list[dt.datetime]:
        """The moments inside the period at which `at` may begin to answer differently."""
        spells: list[Event | Override] = [*self.timeline.events, *self.overrides]
        moments = {moment for spell in spells for moment in (spell.start, spell.end) if moment}
        first, last = self.since.date(), self.until.date()
        for unit in self.units:
            days = (day for day in (unit.in_service_from, unit.retired_on) if day)
            near = (day for day in days if (first - day).days <= 1 and (day - last).days <= 1)
            moments.update(midnight(day, self.plant.zone) for day in near)
        return sorted(moment for moment in moments if self.since < moment < self.until)


def units_at(plant: Plant, moment: dt.datetime | None = None) -> list[UnitState]:
    """Each unit's state and limits, now unless a time is given."""
    moment = moment or timezone.now()
    return Fleet(plant, moment).at(moment)


def _state(unit: Equipment, settings: UnitSettings, status: UnitStatus | None, override: Override | None) -> UnitState:
    word = override or Override()
    events = status.events if status else ()
    news = [event for event in events if [event.pk, event.version] not in word.overruled]
    down = bool(status and status.down)
    newly_down = down and any(not event.is_derating for event in news)
    running = not down if word.running is None else word.running and not newly_down

    # Of a stopped unit the log's figure is zero; what it could give once started is in its deratings.
    ceilings = [event.power_left for event in events if event.is_derating]
    ceilings += [status.mw_available] if status and not down else []
    by_log = min((mw for mw in ceilings if mw is not None), default=math.inf)
    if word.max_mw is None:
        most = min(settings.max_mw or unit.capacity_mw or 0, by_log)
    else:
        most = min(word.max_mw, by_log) if news else word.max_mw
    least = word.min_mw if word.min_mw is not None else settings.min_mw or 0
    most = math.floor(most * 10 + 1e-6) / 10
    least = min(math.ceil(least * 10 - 1e-6) / 10 + 0.0, most)
    usable = most > 0
    if word.pinned_mw is not None:
        least = most = min(max(round(word.pinned_mw, 1), least), most)
    return UnitState(
        unit,
        settings,
        running=running and usable,
        can_start=usable and not running and (not down or bool(status and status.in_reserve)),
        min_mw=least,
        max_mw=most,
        pinned=word.pinned_mw is not None,
        events=events,
        override=override,
        outranked=bool((word.running and newly_down) or (word.max_mw and news and by_log < word.max_mw)),
    )
