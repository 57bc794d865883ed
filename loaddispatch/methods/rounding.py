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
        """Largest remainder. Of equal remainders the one with the higher precedence is rounded up."""
        exact_steps = np.clip(exact_steps, self.low, self.high)
        whole = np.floor(exact_steps)
        order = np.lexsort((-precedence, whole - exact_steps))
        whole[order[: self.total - int(whole.sum())]] += 1
        return whole
