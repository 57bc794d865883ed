"""Fuel curves: a unit's fuel per hour as a function of its load, in whatever measure the plant uses."""

from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Quadratic:
    """fuel = a + b·P + c·P², with P in MW."""

    a: float
    b: float
    c: float
    is_smooth: ClassVar[bool] = True

    def fuel(self, mw: ArrayLike) -> Floats:
        load = np.asarray(mw, dtype=float)
        return self.a + load * (self.b + self.c * load)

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

    def fuel(self, mw: ArrayLike) -> Floats:
        load = np.asarray(mw, dtype=float)
        x, y = np.array(self.points if len(self.points) > 1 else ((0.0, 0.0), *self.points)).T
        piece = np.clip(np.searchsorted(x, load) - 1, 0, len(x) - 2)
        return y[piece] + (load - x[piece]) * (np.diff(y) / np.diff(x))[piece]

    def scaled(self, factor: float) -> "Points":
        return Points(tuple((mw, fuel * factor) for mw, fuel in self.points))

    def corners(self, min_mw: float, max_mw: float) -> list[float]:
        return [min_mw, *(mw for mw, _ in self.points if min_mw < mw < max_mw), max_mw]

    def is_convex(self, min_mw: float, max_mw: float) -> bool:
        if min_mw == max_mw:
            return True
        loads = np.array(self.corners(min_mw, max_mw))
        slopes = np.diff(self.fuel(loads)) / np.diff(loads)
        return bool(np.all(np.diff(slopes) >= -1e-6 * np.abs(slopes).max()))


Curve = Quadratic | Points


def lower_hull(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    """The corners of the highest convex line that lies nowhere above the points; x must rise."""
    kept: list[tuple[float, float]] = []
    for x2, y2 in zip(np.asarray(x).tolist(), np.asarray(y).tolist(), strict=True):
        while len(kept) > 1:
            (x0, y0), (x1, y1) = kept[-2:]
            if (y1 - y0) * (x2 - x1) <= (y2 - y1) * (x1 - x0):
                break
            kept.pop()
        kept.append((x2, y2))
    hull = np.array(kept, dtype=float)
    return hull[:, 0], hull[:, 1]
