"""The loads that burn least fuel: equal incremental fuel use, with a search where a curve is not convex."""

import heapq
from collections.abc import Sequence
from itertools import count, pairwise

import numpy as np

from loaddispatch.methods.curves import Curve, Floats, Quadratic, lower_hull

_MOST_SPLITS = 100
_CLOSE_ENOUGH = 1e-7


def least_fuel(curves: Sequence[Curve], low_mw: Floats, high_mw: Floats, plant_mw: float) -> Floats:
    """Exact for convex curves.

    Any other curve is replaced by its convex hull, and the range of the unit that the hull flatters most is split in
    two, again and again (branch and bound). If the splits run out, the answer is the best found, and never burns
    more than equal shares.
    """
    width = high_mw - low_mw
    if not width.any():
        return low_mw
    best = low_mw + width * (plant_mw - low_mw.sum()) / width.sum()
    best_fuel = _fuel(curves, best).sum()
    tolerance = _CLOSE_ENOUGH * abs(best_fuel)
    order = count()
    ranges = [(-np.inf, next(order), low_mw, high_mw)]
    for _ in range(2 * _MOST_SPLITS):
        if not ranges or ranges[0][0] >= best_fuel - tolerance:
            break
        *_, low, high = heapq.heappop(ranges)
        loads, promised = _on_hulls(curves, low, high, plant_mw)
        burned = _fuel(curves, loads)
        if burned.sum() < best_fuel:
            best, best_fuel = loads, burned.sum()
        flattered = int(np.argmax(burned - promised))
        if burned[flattered] - promised[flattered] > tolerance:
            at_split = np.arange(len(curves)) == flattered
            heapq.heappush(ranges, (promised.sum(), next(order), low, np.where(at_split, loads, high)))
            heapq.heappush(ranges, (promised.sum(), next(order), np.where(at_split, loads, low), high))
    return best


def _fuel(curves: Sequence[Curve], loads: Floats) -> Floats:
    return np.array([curve.fuel(mw) for curve, mw in zip(curves, loads.tolist(), strict=True)])


def _on_hulls(curves: Sequence[Curve], low: Floats, high: Floats, plant_mw: float) -> tuple[Floats, Floats]:
    """The best loads on the curves' convex hulls, and each unit's fuel by its hull."""
    pieces = [
        (unit, *piece)
        for unit, curve in enumerate(curves)
        if high[unit] > low[unit]
        for piece in _pieces(curve, float(low[unit]), float(high[unit]))
    ]
    owner, width, first, last = np.array(pieces).T
    taken = _fill(width, first, last, plant_mw - low.sum())
    added_fuel = taken * (first + (last - first) * taken / width / 2)
    units = owner.astype(int)
    return (
        low + np.bincount(units, taken, len(curves)),
        _fuel(curves, low) + np.bincount(units, added_fuel, len(curves)),
    )


def _pieces(curve: Curve, low: float, high: float) -> list[tuple[float, float, float]]:
    """The hull as (width, incremental fuel use at the piece's start, and at its end)."""
    if isinstance(curve, Quadratic) and curve.c >= 0:
        return [(high - low, curve.b + 2 * curve.c * low, curve.b + 2 * curve.c * high)]
    corners = curve.corners(low, high)
    hull = lower_hull(corners, [curve.fuel(mw) for mw in corners])
    return [(x1 - x0, slope := (y1 - y0) / (x1 - x0), slope) for (x0, y0), (x1, y1) in pairwise(hull)]


def _fill(width: Floats, first: Floats, last: Floats, amount: float) -> Floats:
    """Takes `amount` from the pieces, cheapest first. Pieces that cost the same fill in step."""
    prices = np.unique(np.concatenate([first, last]))[:, None]
    flat = last <= first
    sloped = np.clip((prices - first) / np.where(flat, 1, last - first), 0, 1)
    # Two stages at each price: before the flat pieces at that price are taken, and after. In between all is linear.
    before, after = np.where(flat, prices > first, sloped), np.where(flat, prices >= first, sloped)
    stages = np.stack([before, after], axis=1).reshape(-1, len(width)) * width
    totals = stages.sum(axis=1)
    upper = int(np.clip(np.searchsorted(totals, amount), 1, len(totals) - 1))
    gap = totals[upper] - totals[upper - 1]
    share = np.clip((amount - totals[upper - 1]) / gap, 0, 1) if gap > 0 else 0.0
    return stages[upper - 1] + share * (stages[upper] - stages[upper - 1])
