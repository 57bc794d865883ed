"""Tails of a group's sum among all shuffles, for logs too large to shuffle.

Outages are so skewed that normal and saddlepoint formulas miss far tails many times over. So the transform of the
sum of n values taken without replacement is inverted numerically, after the pool is reduced to a few hundred bins and
any towering value is dealt with exactly.
"""

import math

import numpy as np
from numpy.typing import NDArray

from reliability.methods.law import Floats

_FLOOR = 1e-8  # the inversion's own error
_DAMPING = 20.0
_WORK = 80_000  # bins × the range of the sum, in widths of the smoothing kernel
_MOST_TOWERS = 6
_ANGLES = 32


def shuffled_tails(values: Floats, sizes: NDArray[np.intp], sums: Floats, matters_below: float = 1.0) -> Floats:
    """The smaller tail of each sum of `sizes` of the `values`, in ticks, equality included.

    It is within 20% from 0.00001 up to `matters_below`. Outside that range it may be a larger, quicker bound.
    """
    levels, counts, half_step = _binned(values)
    total = float(values.sum())
    # A group and the rest have the same smaller tail.
    rest = sizes > len(values) / 2
    sizes, sums = np.where(rest, len(values) - sizes, sizes), np.where(rest, total - sums, sums)
    least = float(levels[0])
    levels, sums = levels - least, sums - sizes * least

    tails = np.ones(len(sizes))
    for chunk in np.array_split(np.flatnonzero(sizes), len(sizes) // 2000 + 1):
        tails[chunk] = _chernoff(levels, counts, sizes[chunk], sums[chunk])
    # Chernoff's bound is for draws with replacement, and seldom over 30 times the tail.
    worth = (sizes > 0) & (tails > _FLOOR) & (tails ** (len(values) / (len(values) - sizes)) < 100 * matters_below)
    known: dict[tuple[int, float], float] = {}
    for place in np.flatnonzero(worth):
        n, reached = int(sizes[place]), float(sums[place])
        if (n, reached) not in known:
            known[n, reached] = _smaller_tail(levels, counts, n, reached, half_step)
        tails[place] = min(tails[place], max(known[n, reached], _FLOOR))
    return np.maximum(tails, _FLOOR)


def _binned(values: Floats) -> tuple[Floats, Floats, float]:
    """Bin means and counts, with single values at both ends; and half the step in which the values are kept."""
    distinct, counts = np.unique(values, return_counts=True)
    half_step = max(int(np.gcd.reduce(np.diff(distinct).astype(np.int64))), 1) / 2 if len(distinct) > 1 else 0.5
    if len(distinct) <= 200:
        return distinct, counts.astype(float), half_step
    ends = np.geomspace(1, len(values) / 16, int(6 * math.log(len(values))))
    ranks = np.concatenate((ends, np.linspace(0, len(values), 64), len(values) - ends))
    holding = np.searchsorted(np.cumsum(counts), ranks)
    tied = holding[counts[holding] > 1]
    jumps = np.argsort(np.diff(distinct))[-16:]
    starts = np.unique(np.concatenate(([0, 1, len(distinct) - 1], holding + 1, tied, jumps + 1)))
    starts = starts[starts < len(distinct)]
    held = np.add.reduceat(counts, starts).astype(float)
    return np.add.reduceat(distinct * counts, starts) / held, held, half_step


def _chernoff(levels: Floats, counts: Floats, sizes: NDArray[np.intp], sums: Floats) -> Floats:
    """An upper bound on each smaller tail. A value above the sum decides it alone, so it counts as just above."""
    offsets = np.minimum(levels, sums[:, None] + 1) - (sums / sizes)[:, None]
    offsets /= np.abs(offsets).max(axis=1, keepdims=True) + 1e-9
    shares = counts / counts.sum()
    tilt, best = np.zeros(len(sums)), np.zeros(len(sums))
    low, high = np.full(len(sums), -1e12), np.full(len(sums), 1e12)
    for _ in range(24):
        exponents = tilt[:, None] * offsets
        peak = exponents.max(axis=1)
        weights = shares * np.exp(exponents - peak[:, None])
        mass = weights.sum(axis=1)
        best = np.minimum(best, peak + np.log(mass))
        slope = (weights * offsets).sum(axis=1) / mass
        bend = (weights * offsets**2).sum(axis=1) / mass - slope**2 + 1e-30
        if np.all(sizes * slope**2 < 0.01 * bend):
            break
        low, high = np.where(slope < 0, tilt, low), np.where(slope > 0, tilt, high)
        newton = np.clip(tilt - slope / bend, -1e11, 8 + 2 * np.abs(tilt))
        tilt = np.where((newton > low) & (newton < high), newton, np.sinh((np.arcsinh(low) + np.arcsinh(high)) / 2))
    return np.exp(sizes * best)


def _smaller_tail(levels: Floats, counts: Floats, n: int, total: float, half_step: float) -> float:
    at_least = 1 - _at_most(levels, counts, n, total - half_step, half_step, _MOST_TOWERS)
    if at_least < 0.25:
        return at_least
    return min(at_least, _at_most(levels, counts, n, total + half_step, half_step, _MOST_TOWERS))


def _at_most(levels: Floats, counts: Floats, n: int, limit: float, half_step: float, towers: int) -> float:
    """The chance that n of the values add up to no more than `limit`."""
    size = counts.sum()
    slack = limit - _sum_of_first(levels, counts, n)
    if n > size or slack < 0:
        return 0.0
    if limit >= _sum_of_first(levels[::-1], counts[::-1], n):
        return 1.0
    # Some values are too large to be in such a sum, and some too small to be left out of it.
    last_in, first_out = levels[np.searchsorted(np.cumsum(counts), [n, n + 1])]
    needed = levels < first_out - slack
    free = ~needed & (levels <= last_in + slack)
    if not free.all():
        left, limit = n - int(counts[needed].sum()), limit - levels[needed] @ counts[needed]
        share = math.exp(_log_ways(counts[free].sum(), left) - _log_ways(size, n))
        return share * _at_most(levels[free], counts[free], left, limit, half_step, towers)

    ordinary = np.cumsum(counts) <= size - towers
    if towers and ordinary.any() and levels[-1] > 10 * math.sqrt(n * (counts * levels**2)[ordinary].sum() / size):
        fewer = np.append(counts[:-1], counts[-1] - 1)
        others = levels[fewer > 0], fewer[fewer > 0]
        without = _at_most(*others, n, limit, half_step, towers - 1)
        with_it = _at_most(*others, n - 1, limit - levels[-1], half_step, towers - 1)
        return float(without + n / size * (with_it - without))
    return _inverted(levels, counts, n, limit, half_step)


def _log_ways(size: float, n: int) -> float:
    return math.lgamma(size + 1) - math.lgamma(n + 1) - math.lgamma(size - n + 1)


def _sum_of_first(levels: Floats, counts: Floats, n: int) -> float:
    return float(levels @ np.diff(np.minimum(np.cumsum(counts), n), prepend=0))


def _inverted(levels: Floats, counts: Floats, n: int, limit: float, half_step: float) -> float:
    """Bromwich's integral of the sum's transform, which is the coefficient of zⁿ in Π(1 + z·exp(−s·value))."""
    size = counts.sum()
    mean = counts @ levels / size
    levels, limit = levels - mean, limit - n * mean
    spread = math.sqrt(n * (counts @ levels**2) / size)
    reach = limit - max(_sum_of_first(levels, counts, n), min(limit, 0) - 8 * spread + 12 * levels[0]) + half_step
    coarsest = reach * min(len(levels), 200) / _WORK
    blur = max(half_step / 3, min(coarsest, max(spread / 30, coarsest / 4)))
    period = 2 * (reach + 6 * blur)
    damping = _DAMPING / period
    frequencies = np.arange(int(6 / blur * period / (2 * math.pi)) + 1) * (2 * math.pi / period)

    # Each value is taken by the toss of a coin, weighted so that n are expected; the integral over angles keeps
    # the tosses that take exactly n.
    odds = np.exp(-damping * levels)
    scale = n / (counts @ odds)
    for _ in range(60):
        taken = scale * odds / (1 + scale * odds)
        if abs(lacking := n - counts @ taken) < 0.01:
            break
        scale *= math.exp(np.clip(lacking / (counts @ (taken * (1 - taken))), -1, 1))
    odds *= scale
    doubt = counts * odds / (1 + odds) ** 2
    turns = _powers(np.exp(-1j * frequencies[1] * levels), len(frequencies))
    pull = turns @ doubt
    alive = doubt.sum() - np.abs(pull) < 28
    frequencies, turns, pull = frequencies[alive], turns[alive], pull[alive]

    width = min(2 * math.pi / _ANGLES, 0.6 / math.sqrt(doubt.sum()))
    angles = (np.arange(_ANGLES) - _ANGLES // 2) * width - np.angle(pull)[:, None]
    s = damping + 1j * frequencies
    common = s * limit + (s * blur) ** 2 / 2 - _log_ways(size, n) - n * math.log(scale)
    logs = _log_products(np.exp(1j * angles), odds * turns, counts) - 1j * n * angles + common[:, None]
    terms = (np.exp(logs).sum(axis=1) * width / (2 * math.pi) / s).real
    return float(np.clip((2 * terms.sum() - terms[0]) / period, 0, 1))


def _powers(bases: NDArray[np.complex128], count: int) -> NDArray:
    """Rows of bases⁰, bases¹, …"""
    return np.cumprod(np.vstack((np.ones(len(bases)), np.broadcast_to(bases, (count - 1, len(bases))))), axis=0)


def _log_products(z: NDArray[np.complex128], weights: NDArray[np.complex128], counts: Floats) -> NDArray:
    """Σ counts · log(1 + z·weights) for each z; `z` and `weights` have a row for each frequency."""
    largest = float(np.abs(weights[0]).max())
    if largest > 0.7:
        return np.array([np.log1p(np.outer(row, weight)) @ counts for row, weight in zip(z, weights, strict=True)])
    logs, z_power, weight_power = np.zeros_like(z), -np.ones_like(z), np.ones_like(weights)
    for power in range(1, 2 + int(math.log(1e-12 / counts.sum()) / math.log(largest))):
        z_power *= -z
        weight_power *= weights
        logs += z_power * (weight_power @ counts)[:, None] / power
    return logs
