"""The planned repairs and long idle spells in an object's log, and the months that lie on each side of them."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from reliability.states import Family, State

DAY = dt.timedelta(days=1)
SHORTEST_WORK = 3 * DAY
LONG_IDLE = 28 * DAY
# A few hours' running, such as a trial start, neither ends a stop nor makes a month's figures.
LONGEST_GAP = DAY
SHORTEST_SERVICE = 3 * DAY


@dataclass(frozen=True)
class Spell:
    """One event, on the plant's wall clock."""

    event: int
    state: State
    start: dt.datetime
    end: dt.datetime
    open: bool = False


@dataclass(frozen=True)
class Stop:
    work: Literal["repair", "conservation"]
    start: dt.datetime
    end: dt.datetime
    open: bool
    events: tuple[int, ...]

    @property
    def _within_a_month(self) -> bool:
        """Then that month's figures mix before and after, and serve neither side."""
        return _month_of(self.start) == _month_of(self.end) and not self.open

    @property
    def month_before(self) -> dt.date:
        month = _month_of(self.start)
        served = self.start - month >= SHORTEST_SERVICE and not self._within_a_month
        return (month if served else _month_of(month - DAY)).date()

    @property
    def month_after(self) -> dt.date:
        month = _month_of(self.end)
        following = _month_of(month + 31 * DAY)
        served = following - self.end >= SHORTEST_SERVICE and not self._within_a_month
        return (month if served else following).date()


def find_stops(spells: Iterable[Spell]) -> Iterator[Stop]:
    """Events that follow each other are one stop. It is a repair if it holds one, whatever reserve came with it."""
    for run in _runs(spells):
        repair = _time_in(spell for spell in run if spell.state.family in (Family.PLANNED, Family.MODERNISATION))
        reserve = _time_in(spell for spell in run if spell.state.family == Family.RESERVE)
        conserved = _time_in(spell for spell in run if spell.state == State.CONSERVATION)
        if max(repair, conserved) >= SHORTEST_WORK or reserve >= LONG_IDLE:
            yield Stop(
                work="repair" if repair >= SHORTEST_WORK else "conservation",
                start=run[0].start,
                end=max(spell.end for spell in run),
                open=any(spell.open for spell in run),
                events=tuple(spell.event for spell in run),
            )


def _runs(spells: Iterable[Spell]) -> list[list[Spell]]:
    runs: list[list[Spell]] = []
    reach = dt.datetime.min
    for spell in sorted(spells, key=lambda spell: spell.start):
        if spell.start - reach > LONGEST_GAP:
            runs.append([])
        runs[-1].append(spell)
        reach = max(reach, spell.end)
    return runs


def _time_in(spells: Iterable[Spell]) -> dt.timedelta:
    """Of spells in order of their starts, with overlaps counted once."""
    total, reach = dt.timedelta(), dt.datetime.min
    for spell in spells:
        total += max(spell.end, reach) - max(spell.start, reach)
        reach = max(reach, spell.end)
    return total


def _month_of(moment: dt.datetime) -> dt.datetime:
    return dt.datetime(moment.year, moment.month, 1)
