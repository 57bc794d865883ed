"""Setpoints are whole steps of 0.1 MW, so that they add up exactly."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from loaddispatch.methods.curves import Floats
from loaddispatch.methods.fleet import Unit

STEPS_PER_MW = 10
_SLACK_STEPS = 1e-6


@dataclass(frozen=True)
class Grid:
    """A load and the units' limits counted in steps; the limits are rounded inwards."""

    steps_per_mw: int
    total: int
    low: Floats
    high: Floats

    @classmethod
    def of(cls, units: Sequence[Unit], plant_mw: float, steps_per_mw: int = STEPS_PER_MW) -> "Grid":
        low = np.ceil(np.array([unit.min_mw for unit in units]) * steps_per_mw - _SLACK_STEPS) + 0.0
        high = np.floor(np.array([unit.max_mw for unit in units]) * steps_per_mw + _SLACK_STEPS)
        return cls(steps_per_mw, round(plant_mw * steps_per_mw), low, high)

    @property
    def fits(self) -> bool:
        return bool(np.all(self.low <= self.high) and self.low.sum() <= self.total <= self.high.sum())

    def round(self, exact_steps: Floats, precedence: Floats) -> Floats:
        """Largest remainder, within the limits. Of equal remainders the higher precedence is rounded up."""
        whole = np.clip(np.floor(exact_steps), self.low, self.high)
        # One round is enough unless limits that lie between two steps have pushed some units off their answers.
        while lacking := self.total - int(whole.sum()):
            step, limit = (1, self.high) if lacking > 0 else (-1, self.low)
            order = np.lexsort((-step * precedence, step * (whole - exact_steps)))
            movable = order[(whole != limit)[order]]
            if not len(movable):
                raise ValueError("the load lies outside the limits")
            whole[movable[: abs(lacking)]] += step
        return whole
