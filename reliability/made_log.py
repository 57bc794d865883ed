"""The demonstration's event log: made, seeded, and with the truths planted that docs/demonstration.md lists.

Which failures there are and how long they last does not depend on the date; only their places in the calendar do.
Durations and places are drawn one from each equal slice of their law, so that chance plants no truths of its own.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from statistics import NormalDist

import numpy as np

from reliability.periods import add_months
from reliability.states import State

SEED = 1
MONTHS = 60

SLOW_UNIT, SLOW_UNIT_TIMES = "4", 3.5
SLOW_PAIR, SLOW_PAIR_TIMES = {"device": "auxiliaries", "cause": "wear"}, 8.0
HOT_MONTHS, HOT_MONTH_TIMES = (6, 7, 8), 3.0
WORSENING_UNIT = "7"
UNLUCKY_UNIT, UNLUCKY_HOURS = "2", (700.0, 650.0)
CONSERVED_UNIT = IDLE_UNIT = "8"

FAILURES = {"1": 28, "2": 22, "3": 29, "4": 30, "5": 26, "6": 27, "7": 52, "8": 24}
DEVICES = {"boiler": 0.36, "turbine": 0.24, "auxiliaries": 0.24, "generator": 0.10, "transformer": 0.06}
CAUSES = {"wear": 0.36, "repair defect": 0.2, "corrosion": 0.18, "control fault": 0.14, "operator error": 0.12}
TRIPS = {State.EMERGENCY_REQUEST: 0.5, State.AUTOMATIC_TRIP: 0.3, State.MANUAL_TRIP: 0.2}
MEDIAN_HOURS, SPREAD = 24.0, 0.7

# For each unit: how many months ago its latest repair ended, and how many years before that its capital one did.
REPAIRS = {"1": (4, 2), "2": (6, 0), "3": (3, 3), "4": (9, 4), "5": (11, 1), "6": (7, 1), "7": (10, 4), "8": (9, 3)}
_REPAIR_MONTHS = {State.CAPITAL_REPAIR: 2, State.MEDIUM_REPAIR: 1, State.CURRENT_REPAIR: 0}
_QUIET_HOURS = 96  # nothing is drawn for the last days, so that the present looks the same on any date
_APART_HOURS = 6


@dataclass(frozen=True)
class MadeEvent:
    """Times are on the plant's clock."""

    unit: str
    state: State
    start: datetime
    end: datetime | None
    attributes: dict[str, str] = field(default_factory=dict)
    mw_lost: float | None = None


def made_log(today: date) -> list[MadeEvent]:
    """The events of eight 300 MW units in the sixty months before this one, and in this one so far."""
    events = [event for unit in FAILURES for event in _UnitLog(unit, today).events()]
    return sorted(events, key=lambda event: (event.start, event.unit))


class _UnitLog:
    def __init__(self, unit: str, today: date) -> None:
        self.unit = unit
        self.today = datetime.combine(today, time())
        self.first = self._day(MONTHS, 1, 0)
        self.free = np.ones((self.today - self.first) // timedelta(hours=1) - _QUIET_HOURS, bool)
        self.rng = np.random.default_rng([SEED, int(unit)])

    def events(self) -> Iterator[MadeEvent]:
        for event in self._calendar():
            assert event.end is not None
            self._occupy(self._hour(event.start), self._hour(event.end))
            yield event
        yield from self._failures()
        yield from self._routine()
        if self.unit == IDLE_UNIT:
            yield MadeEvent(self.unit, State.COLD_RESERVE, self.today - timedelta(hours=49), None)

    def _calendar(self) -> Iterator[MadeEvent]:
        """Planned repairs, one a year, and the long idle spells."""
        latest, capital = REPAIRS[self.unit]
        kinds = {capital: State.CAPITAL_REPAIR, (capital + 3) % 5: State.MEDIUM_REPAIR}
        for year in range(5):
            ago, state = latest + 12 * year, kinds.get(year, State.CURRENT_REPAIR)
            start, end = self._day(ago + _REPAIR_MONTHS[state], 4, 0), self._day(ago, 22, 18)
            yield MadeEvent(self.unit, state, start, end)
            if state == State.CAPITAL_REPAIR and self.unit == "6":
                yield MadeEvent(self.unit, State.MODERNISATION, end, self._day(ago, 28, 12))
        if self.unit == CONSERVED_UNIT:
            yield MadeEvent(self.unit, State.CONSERVATION, self._day(6, 1, 0), self._day(2, 1, 0))

    def _failures(self) -> Iterator[MadeEvent]:
        count = FAILURES[self.unit]
        devices = self._dealt(DEVICES, count)
        causes = [cause for device in DEVICES for cause in self._dealt(CAUSES, devices.count(device))]
        devices.sort(key=list(DEVICES).index)
        attributes = [{"device": device, "cause": cause} for device, cause in zip(devices, causes, strict=True)]
        paired = np.array([pair == SLOW_PAIR for pair in attributes])
        hours = np.empty(count)
        hours[paired] = self._durations(int(paired.sum()), SPREAD / 2) * SLOW_PAIR_TIMES
        hours[~paired] = self._durations(int((~paired).sum()), SPREAD)
        if self.unit == SLOW_UNIT:
            hours[~paired] *= SLOW_UNIT_TIMES
        if self.unit == UNLUCKY_UNIT:
            hours[[devices.index(device) for device in ("boiler", "turbine")]] = UNLUCKY_HOURS
        places, states = self.rng.permutation(self._failure_hours(count)), self._dealt(TRIPS, count)
        for turn, number in enumerate(np.argsort(-hours)):
            # After every sixth repair the unit is not needed at once, and stays in reserve.
            idle = float(self.rng.integers(20, 90)) if turn % 6 == 5 else 0.0
            start = self._place(places[number], hours[number] + idle)
            end = start + timedelta(minutes=5 * round(hours[number] * 12))
            outage = MadeEvent(self.unit, states[number], start, end, attributes[number])
            if turn == 1:
                promised = start + timedelta(hours=int(hours[number] * 0.6))
                yield from (replace(outage, end=promised), replace(outage, start=promised))
            else:
                yield outage
            if idle:
                yield MadeEvent(self.unit, State.COLD_RESERVE, end, end + timedelta(hours=idle))

    def _routine(self) -> Iterator[MadeEvent]:
        for state, count, shortest, longest, derated in (
            (State.COLD_RESERVE, 8, 100, 300, False),
            (State.MAINTENANCE, 7, 24, 110, False),
            (State.HOT_RESERVE, 14, 6, 10, False),
            (State.WARM_RESERVE, 12, 30, 56, False),
            (State.FORCED, 9, 12, 160, True),
            (State.MAINTENANCE, 3, 8, 48, True),
        ):
            for slot in range(count):
                hours = int(self.rng.integers(shortest, longest))
                start = self._place(int((slot + self.rng.random()) / count * len(self.free)), hours)
                mw_lost = float(self.rng.choice([30, 50, 80, 150])) if derated else None
                device = str(self.rng.choice(list(DEVICES)[:3]))
                attributes = {"device": device} if state in (State.FORCED, State.MAINTENANCE) else {}
                yield MadeEvent(self.unit, state, start, start + timedelta(hours=hours), attributes, mw_lost)

    def _failure_hours(self, count: int) -> np.ndarray:
        hours = np.arange(len(self.free))
        months = (np.datetime64(self.first, "h") + hours).astype("datetime64[M]").astype(int) % 12 + 1
        rate = self.free * np.where(np.isin(months, HOT_MONTHS), HOT_MONTH_TIMES, 1.0)
        if self.unit == WORSENING_UNIT:
            rate *= 0.1 + (hours / len(hours)) ** 1.6
        return np.searchsorted(rate.cumsum() / rate.sum(), (np.arange(count) + self.rng.random(count)) / count)

    def _durations(self, count: int, spread: float) -> np.ndarray:
        slices = (self.rng.permutation(count) + self.rng.uniform(0.2, 0.8, count)) / count
        return MEDIAN_HOURS * np.exp(spread * np.array([NormalDist().inv_cdf(share) for share in slices]))

    def _dealt(self, shares: dict, count: int) -> list:
        """So many names in a random order, each as near to its share as the count allows."""
        names, points = list(shares), (self.rng.permutation(count) + self.rng.random()) / max(count, 1)
        return [names[place] for place in np.searchsorted(np.cumsum(list(shares.values()))[:-1], points)]

    def _place(self, wanted: int, hours: float) -> datetime:
        """The free stretch of that length that begins nearest to the wanted hour."""
        length = int(hours) + 2
        busy = np.concatenate(([0], np.cumsum(~self.free)))
        fitting = np.flatnonzero(busy[length:] == busy[:-length])
        hour = int(fitting[np.abs(fitting - wanted).argmin()])
        self._occupy(hour, hour + length)
        return self.first + timedelta(hours=hour, minutes=5 * int(self.rng.integers(12)))

    def _occupy(self, first: int, last: int) -> None:
        self.free[max(first - _APART_HOURS, 0) : last + _APART_HOURS] = False

    def _hour(self, moment: datetime) -> int:
        return (moment - self.first) // timedelta(hours=1)

    def _day(self, months_ago: int, day: int, hour: int) -> datetime:
        return datetime.combine(add_months(self.today.date(), -months_ago).replace(day=day), time(hour))
