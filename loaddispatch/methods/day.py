"""A schedule of plant loads turned into setpoints that keep to limits and ramp rates from first interval to last."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from loaddispatch.methods.curves import Corner, Floats, lower_hull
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
    jump: bool  # the first setpoints cannot be reached from those before
    abrupt: bool  # a unit starts or stops further from its minimum than its ramp rate covers


@dataclass(eq=False)
class DayCannotBeMet(ValueError):
    """`interval` is the first that fails. With no `reach`, the `units` cannot get to their new limits in time."""

    interval: int
    because_of_ramps: bool
    reach: CannotCarry | None
    units: tuple[str, ...] = ()


def plan_day(intervals: Sequence[Interval], mode: Mode, before_mw: Mapping[str, float] | None = None) -> DayPlan:
    """Each interval's own answer where the ramp rates allow; else the nearest, or the cheapest, day that they do.

    A running unit may change by its ramp rate times the minutes between the middles of two intervals. Two more things
    are kept where the day allows, and reported where it does not: the first interval is reached from `before_mw`, and
    a unit ramps up from its minimum when it starts and down to it before it stops.
    """
    grids = [Grid.of(interval.units, interval.plant_mw) for interval in intervals]
    if not all(grid.fits for grid in grids):
        raise _first_failure(intervals, grids)
    own = np.concatenate([share_on_grid(each.units, grid, mode) for each, grid in zip(intervals, grids, strict=True)])
    units = [unit for interval in intervals for unit in interval.units]
    ends = np.cumsum([len(interval.units) for interval in intervals])[:-1]
    any_switched = len({tuple(unit.name for unit in interval.units) for interval in intervals}) > 1
    for jump, abrupt in product((False, True) if before_mw else (False,), (False, True) if any_switched else (False,)):
        programme = _programme(intervals, grids, None if jump else before_mw, abrupt)
        steps = own if programme.holds(own) else _best_allowed(programme, units, own, mode)
        if steps is not None:
            setpoints = tuple(tuple(part.tolist()) for part in np.split(steps / STEPS_PER_MW + 0.0, ends))
            return DayPlan(setpoints, tuple(bool(part.any()) for part in np.split(steps != own, ends)), jump, abrupt)
    raise _first_failure(intervals, grids)


def _best_allowed(programme: Programme, units: Sequence[Unit], own: Floats, mode: Mode) -> Floats | None:
    if np.any(programme.low > programme.high):
        return None
    limits = zip(units, programme.low.tolist(), programme.high.tolist(), own.tolist(), strict=True)
    return programme.cheapest([_cost_line(unit, low, high, aim, mode) for unit, low, high, aim in limits])


def _programme(
    intervals: Sequence[Interval],
    grids: Sequence[Grid],
    before_mw: Mapping[str, float] | None = None,
    abrupt: bool = True,
) -> Programme:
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
            elif position > 0 and not abrupt:
                high[variable] = min(high[variable], minimum[variable] + change)
            elif position == 0 and before_mw and name in before_mw:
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


def _cost_line(unit: Unit, low: float, high: float, aim: float, mode: Mode) -> list[Corner]:
    width = high - low
    if not width:
        return []
    curve = unit.curve if mode is Mode.LEAST_FUEL else None
    corners = {low, aim, high}
    if curve:
        corners.update(round(mw * STEPS_PER_MW) for mw in curve.corners(unit.min_mw, unit.max_mw))
    if not curve or curve.is_smooth:
        shares = _FUEL_CORNERS if curve else _NEARNESS_CORNERS
        corners.update(aim + side * math.ceil(share * width) for share in shares for side in (-1, 1))
    x = sorted(corner for corner in corners if low <= corner <= high)
    if curve:
        return lower_hull(x, [curve.fuel(steps / STEPS_PER_MW) for steps in x])
    return [(steps, abs(steps - aim) + _SPREADING * (steps - aim) ** 2 / width) for steps in x]


def _first_failure(intervals: Sequence[Interval], grids: Sequence[Grid]) -> DayCannotBeMet:
    programme = _programme(intervals, grids)
    beyond_limits = next((position for position, grid in enumerate(grids) if not grid.fits), len(grids))
    position = bisect_left(range(beyond_limits), True, key=lambda last: not programme.first(last + 1).can_be_met())
    position = min(position, len(grids) - 1)
    interval, grid, so_far = intervals[position], grids[position], programme.first(position + 1)
    reach = (grid.low.sum(), grid.high.sum()) if position == beyond_limits else so_far.reach_of_last()
    if reach is None:
        return DayCannotBeMet(position, True, None, _too_slow(interval, so_far))
    least, most = (float(steps) / STEPS_PER_MW for steps in reach)
    advice = refusal(grid.total / STEPS_PER_MW, least, most, interval.units, interval.standby)
    if position != beyond_limits and advice.plant_mw < least:
        advice.stop = _to_stop(intervals[: position + 1], grids[: position + 1])
    return DayCannotBeMet(position, position != beyond_limits, advice)


def _to_stop(intervals: Sequence[Interval], grids: Sequence[Grid]) -> tuple[str, ...]:
    """What a stop takes off depends on how far the unit could have come down, so each one is tried, worst first."""
    last = intervals[-1]
    stopped: tuple[str, ...] = ()
    for unit in sorted(last.units, key=lambda unit: unit.score):
        fewer = replace(last, units=tuple(each for each in last.units if each is not unit))
        grid = Grid.of(fewer.units, fewer.plant_mw)
        reach = _programme([*intervals[:-1], fewer], [*grids[:-1], grid]).reach_of_last()
        if reach is None or reach[1] < grid.total:
            continue
        last, stopped = fewer, (*stopped, unit.name)
        if reach[0] <= grid.total:
            return stopped
    return ()


def _too_slow(interval: Interval, programme: Programme) -> tuple[str, ...]:
    """The units that cannot reach their limits in the last interval even alone; else all that a ramp rate ties."""
    first = len(programme.low) - len(interval.units)
    tied, stuck = [], []
    for variable, unit in enumerate(interval.units, first):
        later = programme.ramps[:, 1]
        if variable in later:
            tied.append(unit.name)
            if replace(programme, ramps=programme.ramps[(later < first) | (later == variable)]).reach_of_last() is None:
                stuck.append(unit.name)
    return tuple(stuck or tied)
