"""One plant load shared among the running units.

The two condition modes follow Farhadzadeh, Muradaliyev and Farzaliyev: a unit's load is lo + w·(θ + k·c), where w is
the width of its range, θ the share of all widths that the plant load takes up, and c its centred score.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from loaddispatch.methods.curves import Floats
from loaddispatch.methods.fleet import NOISE_MW, MissingCurves, Unit, carrying_range, refusal
from loaddispatch.methods.least_fuel import least_fuel
from loaddispatch.methods.rounding import STEPS_PER_MW, Grid

# Scores that span less than this act in proportion, so that a trifling difference moves a trifling load.
FULL_EFFECT_SPAN = 0.2


class Mode(StrEnum):
    EQUAL = "equal"
    CONDITION = "condition"
    CONDITION_FULL = "condition-full"
    LEAST_FUEL = "least-fuel"


@dataclass(frozen=True)
class Sharing:
    """`setpoints_mw` follow the order of the units. `fuel` is per hour, and None unless every unit has a curve."""

    plant_mw: float
    setpoints_mw: tuple[float, ...]
    fuel: float | None


def share(units: Sequence[Unit], plant_mw: float, mode: Mode, standby: Sequence[Unit] = ()) -> Sharing:
    """Setpoints in steps of 0.1 MW that add up to the load, itself rounded to that step, and keep to the limits.

    The step is finer only where limits with more decimals leave no such answer. `standby` units could be started,
    and are named if the load is refused.
    """
    grid = _coarsest_grid(units, plant_mw)
    if grid is None:
        raise refusal(plant_mw, *carrying_range(units), units, standby)
    setpoints = tuple((share_on_grid(units, grid, mode) / grid.steps_per_mw).tolist())
    return Sharing(grid.total / grid.steps_per_mw, setpoints, fuel_per_hour(units, setpoints))


def share_on_grid(units: Sequence[Unit], grid: Grid, mode: Mode) -> Floats:
    scale, scores = grid.steps_per_mw, np.array([unit.score for unit in units])
    low, high = grid.low, grid.high
    if mode is not Mode.LEAST_FUEL:
        # The rule goes by the limits as they are; only its answer is rounded.
        low, high = (scale * np.array([getattr(unit, limit) for unit in units]) for limit in ("min_mw", "max_mw"))
    free, steps = high > low, low.astype(float)
    if not free.any():
        return grid.low.copy()
    low, high, total = low[free], high[free], grid.total - low[~free].sum()
    if mode is Mode.LEAST_FUEL:
        movable = [unit for unit, is_free in zip(units, free, strict=True) if is_free]
        if lacking := tuple(unit.name for unit in movable if unit.curve is None):
            raise MissingCurves(lacking)
        curves = [unit.curve for unit in movable if unit.curve]
        steps[free] = least_fuel(curves, low / scale, high / scale, total / scale) * scale
    else:
        steps[free] = low + (high - low) * _shares_of_width(high - low, scores[free], total - low.sum(), mode)
    return grid.round(steps, precedence=scores)


def fuel_per_hour(units: Sequence[Unit], setpoints_mw: Sequence[float]) -> float | None:
    if not units or any(unit.curve is None for unit in units):
        return None
    return float(sum(unit.curve.fuel(mw) for unit, mw in zip(units, setpoints_mw, strict=True) if unit.curve))


def _shares_of_width(width: Floats, scores: Floats, above_minimum: float, mode: Mode) -> Floats:
    theta = above_minimum / width.sum()
    # Subtracting the least first makes equal scores exactly zero, whatever their size.
    above_least = scores - scores.min()
    c = above_least - np.average(above_least, weights=width)
    span = c.max() - c.min()
    if mode is Mode.EQUAL or span < 1e-12:
        return np.full(len(width), theta)
    if mode is Mode.CONDITION:
        k = min(theta, 1 - theta) / max(c[c > 0].sum(), -c[c < 0].sum())
    else:
        k = min(theta / -c.min(), (1 - theta) / c.max())
    return theta + k * min(1, span / FULL_EFFECT_SPAN) * c


def _coarsest_grid(units: Sequence[Unit], plant_mw: float) -> Grid | None:
    least, most = carrying_range(units)
    if not least - NOISE_MW <= plant_mw <= most + NOISE_MW:
        return None
    grids = (Grid.of(units, plant_mw, STEPS_PER_MW * 10**finer) for finer in range(6))
    return next((grid for grid in grids if grid.fits), None)
