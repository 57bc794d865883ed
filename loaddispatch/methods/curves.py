"""Fuel curves: a unit's fuel per hour as a function of its load, in whatever measure the plant uses."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Corner = tuple[float, float]


@dataclass(frozen=True)
class Quadratic:
    """fuel = a + b·P + c·P², with P in MW."""

    a: float
    b: float
    c: float
    is_smooth: ClassVar[bool] = True

    def fuel(self, mw: float) -> float:
        return self.a + mw * (self.b + self.c * mw)

    def scaled(self, factor: float) -> "Quadratic":
        return Quadratic(self.a * factor, self.b * factor, self.c * factor)

    def corners(self, min_mw: float, max_mw: float) -> list[float]:
        return [min_mw, max_mw]

    def is_convex(self, min_mw: float, max_mw: float) -> bool:
        return self.c >= 0 or min_mw == max_mw


@dataclass(frozen=True)
class Points:
    """Straight lines through measured (MW, fuel) points, continued beyond the first and the last.

    A single point stands for a constant specific fuel use: the line through it and zero.
    """

    points: tuple[tuple[float, float], ...]
    is_smooth: ClassVar[bool] = False

    def __post_init__(self) -> None:
        loads = [mw for mw, _ in self.points]
        if not loads or loads[-1] <= 0 or any(left >= right for left, right in pairwise(loads)):
            raise ValueError("the loads of a curve's points must rise, and end above zero")

    def fuel(self, mw: float) -> float:
        points = self.points if len(self.points) > 1 else ((0.0, 0.0), *self.points)
        upper = bisect_left(points, (mw,), 1, len(points) - 1)
        (x0, y0), (x1, y1) = points[upper - 1 : upper + 1]
        return y0 + (mw - x0) * (y1 - y0) / (x1 - x0)

    def scaled(self, factor: float) -> "Points":
        return Points(tuple((mw, fuel * factor) for mw, fuel in self.points))

    def corners(self, min_mw: float, max_mw: float) -> list[float]:
        return [min_mw, *(mw for mw, _ in self.points if min_mw < mw < max_mw), max_mw]

    def is_convex(self, min_mw: float, max_mw: float) -> bool:
        if min_mw == max_mw:
            return True
        loads = self.corners(min_mw, max_mw)
        slopes = np.diff([self.fuel(mw) for mw in loads]) / np.diff(loads)
        return bool(np.all(np.diff(slopes) >= -1e-6 * np.abs(slopes).max()))


Curve = Quadratic | Points


def lower_hull(x: Sequence[float], y: Sequence[float]) -> list[Corner]:
    """The corners of the highest convex line that lies nowhere above the points; x must rise."""
    kept: list[Corner] = []
    for x2, y2 in zip(x, y, strict=True):
        while len(kept) > 1:
            (x0, y0), (x1, y1) = kept[-2:]
            if (y1 - y0) * (x2 - x1) <= (y2 - y1) * (x1 - x0):
                break
            kept.pop()
        kept.append((x2, y2))
    return kept
