"""A log as hours: which time it covers, and what each unit did in it. Every count of hours starts here."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from django.db.models import Count, Max, Min, Q
from django.utils import timezone

from core.plants.models import Equipment, Kind, Plant
from reliability.columns import Column
from reliability.labels import machine_label
from reliability.log import HOUR, EventLog, UnitFacts
from reliability.methods.joining import Slices, join_rows, notice_slices
from reliability.methods.timeline import Floats, Ints, Mode, Rows, Timeline, build_timeline, through_parts
from reliability.models import Event
from reliability.periods import add_months, months_between
from reliability.services.log import load_log, log_names, on_clock
from reliability.states import FAMILIES

MODE_OF = {family: Mode[family.name] for family in FAMILIES}
_MODES = np.array([MODE_OF[family] for family in FAMILIES], np.intp)
FIRST_DAY, LAST_DAY = dt.date(1900, 1, 1), dt.date(2200, 12, 31)
PARTS = (Kind.BOILER, Kind.TURBINE)  # a unit cannot run without them

Span = tuple[dt.date, dt.date]  # the second day is not included


@dataclass(frozen=True, kw_only=True)
class Scope:
    """The period asked about; `until` is not included. `complete` is the user's word that the log covers all of it."""

    since: dt.date | None = None
    until: dt.date | None = None
    complete: bool = False
    join_minutes: float = 0

    def alone(self) -> "Scope":
        """Without the settings that a subclass adds."""
        return Scope(since=self.since, until=self.until, complete=self.complete, join_minutes=self.join_minutes)


@dataclass(frozen=True)
class Coverage:
    """The days that were counted, and what a reader of the hours must be told. `until` is not included."""

    since: dt.date | None = None
    until: dt.date | None = None
    log_span: Span | None = None
    narrowed: bool = False  # part of the period lies outside the log, and was left out
    assumed: bool = False  # part of the period lies outside the log, and was counted on the user's word
    undated: int = 0
    open: int = 0
    unsized_deratings: tuple[int, ...] = ()  # ids of deratings whose depth is not known
    maybe_deratings: int = 0  # megawatts lost, but no capacity to tell whether any were left
    forced_only: bool = False  # the log has nothing but forced outages, so all other time passes for service
    slices: Slices | None = None  # forced outages so close together that they are probably parts of longer ones
    silent_units: tuple[str, ...] = ()
    longest_silence: Span | None = None  # a year or more with no entry of any unit
    other_kinds: dict[str, str] = field(default_factory=dict)  # of the machines that are not whole units

    def label(self, name: str) -> str:
        return machine_label(self.other_kinds.get(name, Kind.UNIT), name)

    @property
    def empty(self) -> bool:
        return self.since is None


@dataclass(frozen=True, eq=False)
class Operation:
    """`span` is the months that the whole log covers; `twins` counts a unit's parts of one kind, by (unit id, kind)."""

    log: EventLog
    scope: Scope
    span: Span | None
    twins: Mapping[tuple[int | None, str], int] = field(default_factory=dict)
    undated: int = 0

    @classmethod
    def of(cls, log: EventLog, scope: Scope) -> "Operation":
        """For a whole log, such as a file's."""
        undated = int((~log.dated).sum())
        if undated == len(log):
            return cls(log, scope, None, undated=undated)
        latest = log.as_of if log.open.any() else np.nanmax(log.start)
        first, last = log.moment(np.nanmin(log.start)), log.moment(latest)
        assert first and last
        return cls(log, scope, _whole_months(first, last), undated=undated)

    @cached_property
    def window(self) -> tuple[float, float]:
        """In epoch seconds: the period asked for, inside the log and not past now. Both equal when nothing is left."""
        if self.span is None:
            return self.log.as_of, self.log.as_of
        since, until = self.scope.since or self.span[0], self.scope.until or self.span[1]
        if not self.scope.complete:
            since, until = max(since, self.span[0]), min(until, self.span[1])
        first = self.log.seconds(since)
        return first, max(first, min(self.log.seconds(until), self.log.as_of))

    @cached_property
    def names(self) -> list[str]:
        """Whose hours are counted: units, and equipment with a life of its own, such as breakers."""
        return [name for name in self.log.unit.varieties if self._owner(name) == name]

    @cached_property
    def plant_units(self) -> list[str]:
        """Those that make up the plant's figures. Breakers and the like do only where the plant has no units."""
        return [name for name in self.names if self.log.units[name].kind == Kind.UNIT] or self.names

    @cached_property
    def unit_of_row(self) -> Column:
        """A boiler's or turbine's events are its unit's."""
        return self.log.unit.renamed(self._owner)

    @cached_property
    def timelines(self) -> dict[str, Timeline]:
        """In epoch hours. Their rows are positions in the log."""
        log = self.log
        order = np.flatnonzero(log.dated)
        order = order[np.argsort(log.unit.codes[order], kind="stable")]
        cuts = np.searchsorted(log.unit.codes[order], np.arange(1, len(log.unit.varieties)))
        rows = dict(zip(log.unit.varieties, map(self._rows, np.split(order, cuts)), strict=False))
        parts: dict[str, dict[str, list[Rows]]] = defaultdict(lambda: defaultdict(list))
        for name, facts in log.units.items():
            if self._owner(name) != name:
                parts[facts.parent][facts.kind].append(rows[name])

        timelines = {}
        for name in self.names:
            facts, (since, until) = log.units[name], self.window
            sets = [(logs, self.twins.get((facts.equipment_id, kind), 1)) for kind, logs in parts[name].items()]
            since = since if facts.in_service_from is None else max(since, facts.in_service_from)
            until = until if facts.retired_on is None else min(until, facts.retired_on)
            timelines[name] = build_timeline(
                through_parts(rows[name], sets), since / HOUR, until / HOUR, self.scope.join_minutes / 60
            )
        return timelines

    @cached_property
    def months(self) -> list[dt.date]:
        since, until = self.coverage.since, self.coverage.until
        return months_between(since, until - dt.timedelta(days=1)) if since and until else []

    @cached_property
    def month_edges(self) -> Floats:
        """In epoch hours, one more than `months`."""
        days = [*self.months, *(add_months(month, 1) for month in self.months[-1:])]
        return np.array([self.log.seconds(day) for day in days]) / HOUR

    @cached_property
    def coverage(self) -> Coverage:
        log, span, (since, until) = self.log, self.span, self.window
        forced_only = len(log) > 0 and bool(log.in_states("forced").all())
        kinds = {name: facts.kind for name, facts in log.units.items() if facts.kind != Kind.UNIT}
        if span is None or since == until:
            return Coverage(log_span=span, undated=self.undated, forced_only=forced_only, other_kinds=kinds)
        inside = (log.start < until) & (log.stop > since)
        beyond = bool(self.scope.since and self.scope.since < span[0]) or bool(
            self.scope.until and self.scope.until > span[1] and log.seconds(span[1]) < log.as_of
        )
        forced = inside & log.in_states("forced") & ~log.derating
        sized = np.isfinite(log.mw_lost / log.capacity)
        heard = set(self.unit_of_row.take(inside).compact().varieties)
        return Coverage(
            since=self.day(since),
            until=self.day(until - 1) + dt.timedelta(days=1),
            log_span=span,
            narrowed=beyond and not self.scope.complete,
            assumed=beyond and self.scope.complete,
            undated=self.undated,
            forced_only=forced_only,
            other_kinds=kinds,
            open=int((inside & log.open).sum()),
            unsized_deratings=tuple(log.ids[inside & log.derating & ~sized].tolist()),
            maybe_deratings=int((inside & ~log.derating & (log.mw_lost > 0) & ~sized).sum()),
            slices=notice_slices(join_rows(log.take(forced), self.scope.join_minutes).events),
            silent_units=tuple(name for name in self.names if name not in heard and len(self.timelines[name].mode)),
            longest_silence=self._longest_silence(np.flatnonzero(inside)),
        )

    def moment(self, hours: float) -> dt.datetime:
        moment = self.log.moment(hours * HOUR)
        assert moment
        return moment

    def day(self, seconds: float) -> dt.date:
        return self.moment(seconds / HOUR).date()

    def _owner(self, name: str) -> str:
        facts = self.log.units[name]
        return facts.parent if facts.parent and facts.kind in PARTS else name

    def _rows(self, positions: Ints) -> Rows:
        log = self.log
        share = np.nan_to_num(np.clip(log.mw_lost[positions] / log.capacity[positions], 0, 1))
        modes = _MODES[log.family[positions]]
        # Some logs give a unit in reserve its whole capacity as available. It is stopped all the same.
        stopped = ~log.derating[positions] | ((modes == Mode.RESERVE) & (log.mw_lost[positions] == 0))
        lost = np.where(stopped, np.nan, share)
        return Rows(positions, log.start[positions] / HOUR, log.stop[positions] / HOUR, modes, lost)

    def _longest_silence(self, rows: Ints) -> Span | None:
        rows = rows[np.argsort(self.log.start[rows])]
        quiet_from = np.concatenate(([self.window[0]], np.maximum.accumulate(self.log.stop[rows])))
        quiet_until = np.append(self.log.start[rows], self.window[1])
        longest = (quiet_until - quiet_from).argmax()
        since, until = self.day(quiet_from[longest]), self.day(quiet_until[longest])
        return (since, until) if (until - since).days >= 365 else None


def log_extent(plant: Plant) -> tuple[Span | None, int]:
    """The months that the stored log covers, and how many of its events have no date."""
    now = timezone.now()
    extent = Event.objects.filter(plant=plant).aggregate(
        first=Min("start"),
        last=Max("start"),
        open=Count("pk", filter=Q(start__isnull=False, end=None) | Q(end__gt=now)),
        undated=Count("pk", filter=Q(start=None)),
    )
    span = None
    if extent["first"]:
        last = now if extent["open"] else extent["last"]
        span = _whole_months(extent["first"].astimezone(plant.zone), last.astimezone(plant.zone))
    return span, extent["undated"]


def load_operation(plant: Plant, scope: Scope, *, attributes: bool = False) -> Operation:
    """The stored log for this period, in a fixed number of queries."""
    span, undated = log_extent(plant)
    # A row just outside the period may still make a start, or be bridged to one inside.
    margin = dt.timedelta(minutes=scope.join_minutes, seconds=1)
    since, until = (on_clock(plant, day) if span else None for day in (scope.since, scope.until))
    log = load_log(plant, since=since and since - margin, until=until and until + margin, attributes=attributes)
    register = list(plant.equipment.all())
    twins = Counter((item.parent_id, item.kind) for item in register)
    return Operation(_with_quiet_equipment(log, register), scope, span, twins, undated)


def counted_for(item: Equipment) -> Equipment:
    """The machine whose hours this one's events take: a boiler's unit, or itself."""
    return item.parent if item.parent and item.kind in PARTS else item


def _with_quiet_equipment(log: EventLog, register: list[Equipment]) -> EventLog:
    """A breaker that never failed is still one of the breakers."""
    names, units = log_names(register), dict(log.units)
    for item in register:
        if names[item.pk] not in units and not (item.parent_id and item.kind in PARTS):
            since, until = (log.seconds(day) if day else None for day in (item.in_service_from, item.retired_on))
            units[names[item.pk]] = UnitFacts(
                item.pk, kind=item.kind, capacity_mw=item.capacity_mw, in_service_from=since, retired_on=until
            )
    unit = Column.from_codes(log.unit.codes, [*log.unit.varieties, *units])
    return replace(log, unit=unit, units=units)


def _whole_months(first: dt.datetime, last: dt.datetime) -> Span:
    """A log covers the months from its first start to its last, or to now while an event is open.

    Ends do not count: one long repair that runs on past a file's last month says nothing of the other units then.
    """
    return add_months(first.date(), 0), add_months(max(first, last).date(), 1)
