"""The event log as columns: what every analysis takes, whether it came from a file or from the database."""

import math
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta, tzinfo
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.columns import EMPTY, Column
from reliability.states import FAMILIES, STATES, State, states_named

HOUR = 3600.0
YEAR = 365.25 * 24 * HOUR
FIRST_YEAR, LAST_YEAR = 1900, 2200
MOST_HOURS = 100 * 8766
MONTHS = tuple(str(month) for month in range(1, 13))

# Attributes that the log derives itself. A column of the plant's own with such a name outranks all but `unit`.
DERIVED = ("unit", "state", "finer_state", "month", "year", "age")

_FAMILY_CODES = np.array([FAMILIES.index(state.family) for state in STATES], dtype=np.int8)
_ARRAYS = ("ids", "state", "start", "end", "hours", "open", "expected_end", "derating", "mw_lost", "capacity")

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class UnitFacts:
    """What the plant's register knows of a unit; a file knows the capacity at most. Times are epoch seconds."""

    equipment_id: int | None = None
    plant_code: str = ""
    kind: str = "unit"
    parent: str = ""
    capacity_mw: float | None = None
    in_service_from: float | None = None
    retired_on: float | None = None


@dataclass(frozen=True, eq=False)
class EventLog:
    """One position in each array per event. Times are epoch seconds; NaN means not known.

    An undated event has only `hours`. An open one has only `start`, and `expected_end` if its end was forecast.
    """

    ids: NDArray[np.int64]  # the row of the file, or the id of the stored event
    unit: Column
    state: NDArray[np.int8]  # positions in STATES
    start: Floats
    end: Floats
    hours: Floats
    open: Mask
    expected_end: Floats
    derating: Mask  # some power was still available
    mw_lost: Floats
    capacity: Floats
    as_of: float  # "now": what ends later is open
    attributes: Mapping[str, Column] = field(default_factory=dict)  # the plant's own and the inherited ones
    units: Mapping[str, UnitFacts] = field(default_factory=dict)  # by the names in `unit.varieties`
    zone: tzinfo | None = None  # None: times are as written, and are counted as if they were UTC

    @classmethod
    def build(
        cls,
        unit: Column | Iterable[str],
        *,
        state: NDArray[np.int8] | Iterable[str] | None = None,
        start: ArrayLike | None = None,
        end: ArrayLike | None = None,
        hours: ArrayLike | None = None,
        derating: ArrayLike | None = None,
        mw_lost: ArrayLike | None = None,
        capacity: ArrayLike | None = None,
        ids: ArrayLike | None = None,
        attributes: Mapping[str, Column | Iterable[str | None]] | None = None,
        units: Mapping[str, UnitFacts] | None = None,
        zone: tzinfo | None = None,
        as_of: float | None = None,
    ) -> "EventLog":
        """Make a log from what is known: start and end outrank hours, and an end after `as_of` is only expected."""
        names = _column(unit)
        count = len(names)
        now = time.time() if as_of is None else as_of

        def floats(values: ArrayLike | None) -> Floats:
            return np.full(count, np.nan) if values is None else np.asarray(values, dtype=np.float64)

        starts, ends, lengths = floats(start), floats(end), floats(hours)
        lengths = np.where(np.isnan(ends - starts), lengths, (ends - starts) / HOUR)
        starts = np.where(np.isnan(starts), ends - lengths * HOUR, starts)
        ends = np.where(np.isnan(ends), starts + lengths * HOUR, ends)
        is_open = ~np.isnan(starts) & ~(ends <= now)
        facts = {name: (units or {}).get(name, UnitFacts()) for name in names.varieties}
        rated = np.array([*(known.capacity_mw for known in facts.values()), None], dtype=np.float64)[names.codes]
        return cls(
            ids=np.arange(1, count + 1) if ids is None else np.asarray(ids, dtype=np.int64),
            unit=names,
            state=_state_codes(state, count),
            start=starts,
            end=np.where(is_open, np.nan, ends),
            hours=np.where(is_open, np.nan, lengths),
            open=is_open,
            expected_end=np.where(is_open, ends, np.nan),
            derating=np.zeros(count, dtype=bool) if derating is None else np.asarray(derating, dtype=bool),
            mw_lost=floats(mw_lost),
            capacity=np.where(np.isnan(floats(capacity)), rated, floats(capacity)),
            as_of=now,
            attributes={name: _column(values) for name, values in (attributes or {}).items()},
            units=facts,
            zone=zone,
        )

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def family(self) -> NDArray[np.int8]:
        """Positions in FAMILIES."""
        return _FAMILY_CODES[self.state]

    @cached_property
    def dated(self) -> Mask:
        return ~np.isnan(self.start)

    @cached_property
    def stop(self) -> Floats:
        """`end`, with open events counted up to `as_of`."""
        return np.where(self.open, np.maximum(self.start, self.as_of), self.end)

    def in_states(self, *names: str) -> Mask:
        """Which events are of any of these families or finer states; `all` stands for every one."""
        wanted = {state for name in names for state in states_named(name)}
        return np.array([state in wanted for state in STATES])[self.state]

    def take(self, which: NDArray | Sequence[int]) -> "EventLog":
        """The events picked by a mask or by positions. Every variety stays, also those left with no events."""
        picked = np.asarray(which) if len(which) else np.zeros(0, dtype=np.intp)
        arrays: dict[str, Any] = {name: getattr(self, name)[picked] for name in _ARRAYS}
        attributes = {name: column.take(picked) for name, column in self.attributes.items()}
        return replace(self, unit=self.unit.take(picked), attributes=attributes, **arrays)

    def attribute_names(self) -> list[str]:
        """Every name that `column` accepts."""
        derived = ["state", "finer_state"]
        if self.dated.any():
            derived += ["month", "year"]
            if any(facts.in_service_from is not None for facts in self.units.values()):
                derived.append("age")
        return list(dict.fromkeys(["unit", *self.attributes, *derived]))

    def column(self, name: str) -> Column:
        """An attribute, kept or derived; KeyError if the log has none of that name."""
        return self.attributes[name] if name in self.attributes and name != "unit" else self.derived(name)

    def derived(self, name: str) -> Column:
        """One of DERIVED, even if the plant keeps a column of that name."""
        if name == "unit":
            return self.unit
        if name == "finer_state":
            return Column(self.state.astype(np.int32), tuple(state.value for state in STATES)).compact()
        if name == "state":
            return Column(self.family.astype(np.int32), tuple(family.value for family in FAMILIES)).compact()
        if name == "month":
            return Column(np.where(self.dated, self._months % 12, EMPTY).astype(np.int32), MONTHS, ordered=True)
        if name == "year":
            return _whole_numbers(np.where(self.dated, self._months // 12, np.nan))
        if name == "age":
            since = np.array([self.units[unit].in_service_from for unit in self.unit.varieties], dtype=np.float64)
            age = np.floor((self.start - since[self.unit.codes]) / YEAR)
            return _whole_numbers(np.where(age >= 0, age, np.nan))
        raise KeyError(name)

    def seconds(self, moment: date | datetime) -> float:
        """Epoch seconds of a moment. A date means its 00:00, and a time with no zone is in the log's."""
        if not isinstance(moment, datetime):
            moment = datetime(moment.year, moment.month, moment.day)
        return (moment if moment.tzinfo else moment.replace(tzinfo=self.zone or UTC)).timestamp()

    def moment(self, seconds: float) -> datetime | None:
        """The reverse of `seconds`: None for NaN, and with no zone if the log has none."""
        if math.isnan(seconds):
            return None
        moment = datetime.fromtimestamp(0, UTC) + timedelta(seconds=round(float(seconds), 3))
        return moment.astimezone(self.zone) if self.zone else moment.replace(tzinfo=None)

    @cached_property
    def _months(self) -> NDArray[np.intp]:
        """Each start's local month, as year × 12 + month − 1."""
        known = self.start[self.dated]
        first, last = (self.moment(known.min()), self.moment(known.max())) if len(known) else (None, None)
        if first is None or last is None:
            return np.zeros(len(self), dtype=np.intp)
        months = range(first.year * 12, last.year * 12 + 12)
        edges = [self.seconds(date(month // 12, month % 12 + 1, 1)) for month in months]
        return months.start + np.searchsorted(edges, self.start, side="right") - 1


def power_lost(declared: Mask, mw_available: Floats, mw_lost: Floats, capacity: Floats) -> tuple[Mask, Floats]:
    """Which events are deratings, and the MW lost. `declared` marks those whose state says so."""
    by_figures = np.where(np.isnan(mw_available), mw_lost < capacity, mw_available > 0)
    from_available = np.maximum(capacity - mw_available, 0)
    return declared | by_figures, np.where(np.isnan(from_available), mw_lost, from_available)


def _column(values: Column | Iterable[str | None]) -> Column:
    return values if isinstance(values, Column) else Column.of(values)


def _state_codes(states: NDArray[np.int8] | Iterable[str] | None, count: int) -> NDArray[np.int8]:
    if states is None:
        return np.full(count, STATES.index(State.FORCED), dtype=np.int8)
    if isinstance(states, np.ndarray) and states.dtype.kind in "iu":
        return states.astype(np.int8)
    code = {state.value: position for position, state in enumerate(STATES)}
    return np.array([code[state] for state in states], dtype=np.int8)


def _whole_numbers(values: Floats) -> Column:
    """An ordered column with a variety for every whole number from the least value to the greatest."""
    known = values[~np.isnan(values)]
    low, high = (int(known.min()), int(known.max())) if len(known) else (0, -1)
    codes = np.where(np.isnan(values), EMPTY, values - low).astype(np.int32)
    return Column(codes, tuple(str(number) for number in range(low, high + 1)), ordered=True)
