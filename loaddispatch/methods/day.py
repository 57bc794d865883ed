"""A schedule of plant loads turned into setpoints that keep to limits and ramp rates from first interval to last."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from loaddispatch.methods.curves import Floats, lower_hull
from loaddispatch.methods.fleet import CannotCarry, Unit, refusal
from loaddispatch.methods.programme import Programme
from loaddispatch.methods.rounding import STEPS_PER_MW, Grid
from loaddispatch.methods.sharing import Mode, share_on_grid

# Where a cost line has its corners, as shares of the unit's range on either side of the interval's own answer.
_NEARNESS_CORNERS = (0.02, 0.08, 0.25)
_FUEL_CORNERS = (0.01, 0.04, 0.1, 0.2, 0.35, 0.6)
# A trace of the squared distance spreads a correction over the units, where plain distance would load it all on one.
_SPREADING = 0.01


@dataclass(frozen=True)
class Interval:
    plant_mw: float
    minutes: float
    units: tuple[Unit, ...]
    standby: tuple[Unit, ...] = ()


@dataclass(frozen=True)
class DayPlan:
    """For each interval, its units' setpoints, and whether a ramp rate moved them from the interval's own answer."""

    setpoints_mw: tuple[tuple[float, ...], ...]
    moved: tuple[bool, ...]


@dataclass(eq=False)
class DayCannotBeMet(ValueError):
    """`interval` is the first that fails. With no `reach`, the `units` cannot get to their new limits in time."""

    interval: int
    because_of_ramps: bool
    reach: CannotCarry | None
    units: tuple[str, ...] = ()


def plan_day(intervals: Sequence[Interval], mode: Mode, before_mw: Mapping[str, float] | None = None) -> DayPlan:
    """Each interval's own answer where the ramp rates allow; else the nearest, or the cheapest, day that they do.

    A unit may change by its ramp rate times the minutes between the middles of two intervals. It starts from its
    minimum and stops from it. `before_mw` gives the loads from which the first interval is to be reached.
    """
    grids = [Grid.of(interval.units, interval.plant_mw) for interval in intervals]
    programme = _programme(intervals, grids, before_mw or {})
    if not all(grid.fits for grid in grids) or np.any(programme.low > programme.high):
        raise _first_failure(intervals, grids, programme)
    own = np.concatenate([share_on_grid(each.units, grid, mode) for each, grid in zip(intervals, grids, strict=True)])
    steps: Floats | None = own
    if not programme.holds(own):
        units = [unit for interval in intervals for unit in interval.units]
        limits = zip(units, programme.low.tolist(), programme.high.tolist(), own.tolist(), strict=True)
        steps = programme.cheapest([_cost_line(unit, low, high, aim, mode) for unit, low, high, aim in limits])
    if steps is None:
        raise _first_failure(intervals, grids, programme)
    ends = np.cumsum([len(interval.units) for interval in intervals])[:-1]
    return DayPlan(
        tuple(tuple(part.tolist()) for part in np.split(steps / STEPS_PER_MW + 0.0, ends)),
        tuple(bool(part.any()) for part in np.split(steps != own, ends)),
    )


def _programme(intervals: Sequence[Interval], grids: Sequence[Grid], before_mw: Mapping[str, float]) -> Programme:
    minimum = np.concatenate([grid.low for grid in grids])
    low, high = minimum.copy(), np.concatenate([grid.high for grid in grids])
    ramps = []
    earlier: dict[str, tuple[int, Unit]] = {}
    size = 0
    for position, interval in enumerate(intervals):
        minutes = (intervals[max(position - 1, 0)].minutes + interval.minutes) / 2
        present = {unit.name: (size + offset, unit) for offset, unit in enumerate(interval.units)}
        size += len(interval.units)
        for name, (variable, unit) in (earlier | present).items():
            if unit.ramp_mw_per_min is None:
                continue
            change = math.floor(unit.ramp_mw_per_min * minutes * STEPS_PER_MW + 1e-6)
            if name in earlier and name in present:
                previous = earlier[name][0]
                if max(high[variable] - low[previous], high[previous] - low[variable]) > change:
                    ramps.append((previous, variable, change))
            elif position > 0:
                high[variable] = min(high[variable], minimum[variable] + change)
            elif name in before_mw:
                origin = round(before_mw[name] * STEPS_PER_MW)
                low[variable] = max(low[variable], origin - change)
                high[variable] = min(high[variable], origin + change)
        earlier = present
    return Programme(
        np.repeat(np.arange(len(intervals)), [len(interval.units) for interval in intervals]),
        low,
        high,
        np.array([grid.total for grid in grids], dtype=float),
        np.array(ramps, dtype=int).reshape(-1, 3),
    )


def _cost_line(unit: Unit, low: float, high: float, aim: float, mode: Mode) -> tuple[Floats, Floats]:
    width = high - low
    if not width:
        return np.array([low]), np.zeros(1)
    curve = unit.curve if mode is Mode.LEAST_FUEL else None
    corners = {low, aim, high}
    if curve:
        corners.update(round(mw * STEPS_PER_MW) for mw in curve.corners(unit.min_mw, unit.max_mw))
    if not curve or curve.is_smooth:
        shares = _FUEL_CORNERS if curve else _NEARNESS_CORNERS
        corners.update(aim + side * math.ceil(share * width) for share in shares for side in (-1, 1))
    x = np.array(sorted(corner for corner in corners if low <= corner <= high))
    if curve:
        return lower_hull(x, curve.fuel(x / STEPS_PER_MW))
    return x, np.abs(x - aim) + _SPREADING * (x - aim) ** 2 / width


def _first_failure(intervals: Sequence[Interval], grids: Sequence[Grid], programme: Programme) -> DayCannotBeMet:
    beyond_limits = next((position for position, grid in enumerate(grids) if not grid.fits), len(grids))
    position = bisect_left(range(beyond_limits), True, key=lambda last: not programme.first(last + 1).can_be_met())
    position = min(position, len(grids) - 1)
    interval, grid, so_far = intervals[position], grids[position], programme.first(position + 1)
    reach = (grid.low.sum(), grid.high.sum()) if position == beyond_limits else so_far.reach_of_last()
    if reach is None:
        return DayCannotBeMet(position, True, None, _too_slow(interval, so_far))
    least, most = (float(steps) / STEPS_PER_MW for steps in reach)
    advice = refusal(grid.total / STEPS_PER_MW, least, most, interval.units, interval.standby)
    return DayCannotBeMet(position, position != beyond_limits, advice)


def _too_slow(interval: Interval, programme: Programme) -> tuple[str, ...]:
    """The units that cannot reach their limits in the last interval even alone; else all that a ramp rate ties."""
    first = len(programme.low) - len(interval.units)
    tied, stuck = [], []
    for variable, unit in enumerate(interval.units, first):
        later = programme.ramps[:, 1]
        if programme.low[variable] > programme.high[variable]:
            return (unit.name,)
        if variable in later:
            tied.append(unit.name)
            if replace(programme, ramps=programme.ramps[(later < first) | (later == variable)]).reach_of_last() is None:
                stuck.append(unit.name)
    return tuple(stuck or tied)
