"""The sampling law of a set of durations (Farhadzadeh, Muradaliyev and Farzaliyev)."""

from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

SEED = 20130
# Values count in whole ticks, a millisecond for hours, so that equal sums are equal whatever the order of adding.
TICKS = 3_600_000
# A sum this near to another is the same sum.
SAME = 0.25


def ticks(values: ArrayLike) -> Floats:
    return np.rint(np.asarray(values, dtype=np.float64) * TICKS)


class Law:
    """n + 1 equally likely intervals between the knots x1, x1, x2, …, xn, xn, uniform inside each.

    An interval between equal knots is a point mass. `knots` are in ticks above the least value.
    """

    def __init__(self, knots: Floats, least: float) -> None:
        self.knots, self.least, self.intervals = knots, least, len(knots) - 1

    @classmethod
    def of(cls, values: ArrayLike) -> "Law":
        ordered = np.sort(ticks(values))
        if not len(ordered) or not np.isfinite(ordered[[0, -1]]).all():
            raise ValueError("a sampling law needs at least one value, and only finite ones")
        return cls(np.concatenate((ordered[:1], ordered, ordered[-1:])) - ordered[0], float(ordered[0]))

    def sum_of(self, means: ArrayLike, n: int) -> Floats:
        """The sums, on the scale of the knots, of n values with these means."""
        return np.asarray(means, dtype=np.float64) * (n * TICKS) - n * self.least

    def mean_of(self, total: float, n: int) -> float:
        return float(total + n * self.least) / (n * TICKS)

    def draw(self, uniform: Floats) -> Floats:
        """One draw, on the scale of the knots, for each uniform number in [0, 1)."""
        place = uniform * self.intervals
        index = place.astype(np.intp)
        return self.knots[index] + (place - index) * self._widths[index]

    def excess(self, levels: Floats) -> Floats:
        """E max(draw − level, 0), for levels from 0 up."""
        index = np.minimum(np.searchsorted(self.knots, levels, side="right"), self.intervals)
        left = np.maximum(self.knots[index] - levels, 0)
        inside = left * left / (2 * np.maximum(self._widths[index - 1], 1))
        return self._excess_at_knots[index] + (left * (self.intervals - index) + inside) / self.intervals

    def moments(self, cap: float = np.inf) -> tuple[float, float]:
        """A draw's mean and mean square, with the intervals that reach above `cap` counted as 0."""
        whole = int(np.searchsorted(self.knots, cap, side="right")) - 1
        mean, square = self._running_moments[:, whole - 1] / self.intervals
        return float(mean), float(square)

    @cached_property
    def atoms(self) -> tuple[Floats, Floats]:
        """The point masses: where they lie and what they weigh."""
        places, counts = np.unique(self.knots[1:][self._widths == 0], return_counts=True)
        return places, counts / self.intervals

    @cached_property
    def without_top(self) -> "Law":
        """The law of a draw that is not the point mass at the greatest value."""
        return Law(self.knots[: np.searchsorted(self.knots, self.knots[-1]) + 1], self.least)

    @cached_property
    def _widths(self) -> Floats:
        return np.diff(self.knots)

    @cached_property
    def _excess_at_knots(self) -> Floats:
        areas = self._widths * (self.intervals - 0.5 - np.arange(self.intervals)) / self.intervals
        return np.append(np.cumsum(areas[::-1])[::-1], 0.0)

    @cached_property
    def _running_moments(self) -> Floats:
        middles = self.knots[:-1] + self._widths / 2
        return np.cumsum([middles, middles**2 + self._widths**2 / 12], axis=1)


class MeanLaw(Protocol):
    """The distribution of the mean of n draws from a law, as an engine gives it."""

    def tails(self, mean: float) -> tuple[float, float]:
        """The chances of a mean at most, and at least, this one."""

    def quantile(self, share: float) -> float: ...
