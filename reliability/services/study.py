"""From a log and the user's settings to the pool of outages that every test on durations starts from."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from core.errors import UserError
from core.names import name_key
from reliability.columns import EMPTY, Column
from reliability.log import EventLog, Mask
from reliability.methods.bands import cut, equal_edges
from reliability.methods.joining import Slices, join_rows, notice_slices
from reliability.methods.law import SEED
from reliability.methods.rules import Criterion, Engine, Pool, Rule

LEAST_ALPHA, GREATEST_ALPHA = 0.001, 0.25
LONGEST_JOIN_MINUTES = 366 * 24 * 60
# These may be written in digits, but they are names and not amounts.
NAMING = ("unit", "plant", "month", "year")


@dataclass(frozen=True)
class Settings:
    attributes: tuple[str, ...] = ("unit",)
    since: dt.date | None = None  # the period holds the outages that began in it
    until: dt.date | None = None  # not included
    states: tuple[str, ...] = ("forced",)
    rule: Rule = Rule.FIDUCIAL
    engine: Engine = Engine.EXACT
    alpha: float = 0.05
    join_minutes: float = 0.0
    deratings: bool = False
    bands: dict[str, tuple[float, ...]] = field(default_factory=dict)  # inner edges; none keeps each value apart
    only: dict[str, tuple[str, ...]] = field(default_factory=dict)
    capacity_from_mw: float | None = None
    capacity_to_mw: float | None = None
    plants: tuple[str, ...] = ()  # the codes of other plants to pool with
    each_plant: bool = False  # also analyse each of the pooled plants alone
    varieties: dict[str, tuple[str, ...]] = field(default_factory=dict)  # an object's, or those of a chosen union

    def check(self) -> None:
        if not LEAST_ALPHA <= self.alpha <= GREATEST_ALPHA:
            raise UserError(_("The accepted risk α must lie between 0.001 and 0.25."))
        if not 0 <= self.join_minutes <= LONGEST_JOIN_MINUTES:
            raise UserError(_("The gap to bridge must lie between 0 minutes and a year."))
        if self.since and self.until and self.until <= self.since:
            raise UserError(_("The period ends before it begins."))
        if any(day and not 1900 <= day.year <= 2200 for day in (self.since, self.until)):
            raise UserError(_("The period must lie between the years 1900 and 2200."))


@dataclass(frozen=True)
class Sample:
    """What went into the pool, and what stayed out."""

    rows: int
    joined: int  # the events that those rows became
    events: int  # the closed ones among them: the pool
    mean_hours: float | None
    median_hours: float | None
    longest_hours: float | None
    varies: bool
    first_day: dt.date | None
    last_day: dt.date | None
    deratings_left_out: int
    undated_left_out: int
    maybe_deratings: int  # rows with megawatts lost and no capacity to compare them with
    slices: Slices | None
    kinds: dict[str, str]  # of the machines that are not whole units
    reach: float | None  # when the last of these events ended, in epoch seconds; None if one is open


class Study:
    """The closed outages that the settings pick, as `events`, and their durations as `pool`."""

    def __init__(self, log: EventLog, settings: Settings, seed: int = SEED) -> None:
        settings.check()
        self.settings, self.log = settings, log
        joined = join_rows(log, settings.join_minutes)
        events = joined.events
        self._wanted = events.in_states(*settings.states) & having(events, settings.only) & self._sized(events)
        self._in_period = self._begun_in_period(events)
        self._chosen = self._wanted & self._in_period & (settings.deratings | ~events.derating)
        self._joined = joined
        self._closed = self._chosen & np.isfinite(events.hours)
        self.events = events.take(self._closed)
        self.pool = Pool(self.events.hours, Criterion(settings.rule, settings.alpha, settings.engine, seed))

    def column(self, name: str) -> Column:
        """An attribute of the pool's events, in bands if it is numeric; all empty if the log has no such attribute."""
        if name not in self.log.attribute_names():
            return Column(np.full(len(self.events), EMPTY, dtype=np.int32), ())
        column, edges = self.events.column(name).compact(), self.settings.bands.get(name)
        numbers = column.numbers()
        if numbers is None:
            if edges and column.varieties:
                raise UserError(_("“%(name)s” is not numeric, so it cannot be cut into bands.") % {"name": name})
            return column
        if edges is None:
            edges = () if name in NAMING else equal_edges(numbers)
        return cut(numbers, edges) if edges else column

    def columns(self) -> dict[str, Column]:
        return {name: self.column(name) for name in self.settings.attributes}

    def rows_per_event(self) -> np.ndarray:
        return np.bincount(self._joined.event_of_row, minlength=len(self._closed))[self._closed]

    @cached_property
    def sample(self) -> Sample:
        everything, hours = self._joined.events, self.events.hours
        rows, chosen = self._chosen[self._joined.event_of_row], everything.take(self._chosen)
        starts = self.events.start[self.events.dated]
        first, last = (self.events.moment(end(starts)) if len(starts) else None for end in (np.min, np.max))
        mean, median, longest = (float(of(hours)) if len(hours) else None for of in (np.mean, np.median, np.max))
        unsure = rows & ~self.log.derating & np.isfinite(self.log.mw_lost) & np.isnan(self.log.capacity)
        return Sample(
            rows=int(rows.sum()),
            joined=len(chosen),
            events=len(hours),
            mean_hours=mean,
            median_hours=median,
            longest_hours=longest,
            varies=self.pool.varies,
            first_day=first.date() if first else None,
            last_day=last.date() if last else None,
            deratings_left_out=int(np.sum(self._wanted & self._in_period & ~self._chosen)),
            undated_left_out=int(np.sum(self._wanted & ~self._in_period & ~everything.dated)),
            maybe_deratings=int(unsure.sum()),
            slices=notice_slices(chosen),
            kinds={name: facts.kind for name, facts in self.log.units.items() if facts.kind != "unit"},
            reach=None if chosen.open.any() else float(np.nanmax(chosen.end, initial=0)),
        )

    def _begun_in_period(self, events: EventLog) -> Mask:
        inside = np.ones(len(events), dtype=bool)
        if self.settings.since:
            inside &= events.start >= events.seconds(self.settings.since)
        if self.settings.until:
            inside &= events.start < events.seconds(self.settings.until)
        return inside

    def _sized(self, events: EventLog) -> Mask:
        inside = np.ones(len(events), dtype=bool)
        if self.settings.capacity_from_mw is not None:
            inside &= events.capacity >= self.settings.capacity_from_mw
        if self.settings.capacity_to_mw is not None:
            inside &= events.capacity <= self.settings.capacity_to_mw
        return inside


def having(events: EventLog, conditions: Mapping[str, Sequence[str]]) -> Mask:
    """The events that have, for each of these attributes, one of its varieties."""
    chosen = np.ones(len(events), dtype=bool)
    for name, varieties in conditions.items():
        if name not in events.attribute_names():
            return ~np.ones(len(events), dtype=bool)
        column, keys = events.column(name), set(map(name_key, varieties))
        chosen &= column.mask(*(variety for variety in column.varieties if name_key(variety) in keys))
    return chosen


def require_attributes(log: EventLog, settings: Settings) -> None:
    known = log.attribute_names()
    for name in (*settings.attributes, *settings.only, *settings.bands, *settings.varieties):
        if name not in known and len(log):
            raise UserError(
                _("The log has no attribute “%(name)s”. It has: %(known)s.") % {"name": name, "known": ", ".join(known)}
            )
