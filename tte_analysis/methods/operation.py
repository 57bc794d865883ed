"""How well each crew ran its object in a month. The rule is reconstructed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from .table import NOISE, Criterion, TooFewObjects, Values, columns_of, places_of

BANDS = 5


@dataclass(frozen=True)
class Change:
    indicator: str
    previous: float
    now: float


@dataclass(frozen=True)
class Mark:
    key: str
    mark: float
    place: int
    grades: dict[str, int]
    worsened: tuple[Change, ...]

    @property
    def rounded(self) -> int:
        return math.floor(self.mark + 0.5 + NOISE)


@dataclass(frozen=True)
class Movement:
    """How many objects moved which way in one indicator since the month before."""

    indicator: str
    improved: int
    worsened: int
    unchanged: int


@dataclass(frozen=True)
class Operation:
    marks: tuple[Mark, ...]
    """Best first."""
    indicators: tuple[str, ...]
    movements: tuple[Movement, ...]

    @property
    def best(self) -> tuple[Mark, ...]:
        """The best two and any that tie with them, but never one that shares the last place."""
        cut = min(self.marks[self._ends - 1].place, self.marks[-1].place - 1)
        return tuple(mark for mark in self.marks if mark.place <= cut)

    @property
    def worst(self) -> tuple[Mark, ...]:
        """The same from the other end, worst first. Both are empty if all the marks are equal."""
        cut = max(self.marks[-self._ends].place, len(self.best) + 1, 2)
        return tuple(mark for mark in reversed(self.marks) if mark.place >= cut)

    @property
    def _ends(self) -> int:
        return min(2, len(self.marks) // 2)


def judge_operation(values: Values, previous: Values, criteria: Sequence[Criterion]) -> Operation:
    """Grade each value by its fifth of the indicator's range. A crew is not marked on what the load sets."""
    objects, columns = columns_of(values, [each for each in criteria if not each.set_by_load])
    grades: dict[str, dict[str, int]] = {}
    graded = [criterion for criterion, column in columns.items() if criterion.tells_apart(column)]
    for criterion in graded:
        turned = criterion.sign * columns[criterion]
        shares = (turned - np.nanmin(turned)) / (np.nanmax(turned) - np.nanmin(turned))
        for key, share in zip(objects, shares, strict=True):
            if not math.isnan(share):
                grades.setdefault(key, {})[criterion.code] = min(BANDS, 1 + math.floor(BANDS * share + NOISE))
    if not grades:
        raise TooFewObjects(0)

    moved = {
        criterion.code: {
            key: criterion.compare(values[key][criterion.code], previous[key][criterion.code])
            for key in objects
            if criterion.code in values[key] and criterion.code in previous.get(key, {})
        }
        for criterion in columns
    }
    means = {key: fmean(grades[key].values()) for key in objects if key in grades}
    marks = [
        Mark(
            key,
            means[key],
            place,
            grades[key],
            tuple(Change(code, previous[key][code], values[key][code]) for code in moved if moved[code].get(key) == -1),
        )
        for key, place in zip(means, places_of(list(means.values())), strict=True)
    ]
    return Operation(
        marks=tuple(sorted(marks, key=lambda mark: mark.place)),
        indicators=tuple(criterion.code for criterion in graded),
        movements=tuple(
            Movement(code, *(list(ways.values()).count(way) for way in (1, -1, 0)))
            for code, ways in moved.items()
            if ways
        ),
    )
