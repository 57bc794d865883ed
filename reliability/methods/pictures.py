"""What a group's page draws: its histogram, and the distributions behind α and β."""

from dataclasses import dataclass

import numpy as np

from reliability.methods.exact import ExactMean
from reliability.methods.law import Floats, Law

_CELLS = 160
_KERNEL = np.array([1, 4, 6, 4, 1]) / 16
_WIDEST_EVEN_SCALE = 80


@dataclass(frozen=True, eq=False)
class Densities:
    """Of the mean of a group's size drawn from the pool, and from the group. Each is scaled to its own peak."""

    means: Floats
    by_chance: Floats
    own: Floats
    logarithmic: bool


def histogram_edges(hours: Floats) -> Floats:
    """Edges that grow, 1 3 10 30…, where a few long outages would crowd all the others into one bar; else even ones."""
    if hours.max() > 12 * np.median(hours) and hours.min() > 0:
        decades = 10.0 ** np.arange(np.floor(np.log10(hours.min())), np.floor(np.log10(hours.max())) + 2)
        edges = np.outer(decades, (1, 3) if len(decades) > 4 else (1, 2, 5)).ravel()
        first, last = np.searchsorted(edges, [hours.min(), hours.max()], side="right")
        return edges[max(first - 1, 0) : last + 1]
    rough = max(float(hours.max()), 0.01) / 10
    power = 10 ** np.floor(np.log10(rough))
    step = power * next(factor for factor in (1, 2, 5, 10) if factor * power >= rough)
    return np.arange(np.floor(hours.max() / step) + 2) * step


def densities(pool_hours: Floats, group_hours: Floats, marks: tuple[float, ...]) -> Densities:
    """The `marks` are among the means, so that shading can end exactly on them."""
    laws = [ExactMean(Law.of(hours), len(group_hours)) for hours in (pool_hours, group_hours)]
    ends = [*(law.quantile(share) for law in laws for share in (0.002, 0.998)), *marks]
    low, high = min(ends), max(ends)
    logarithmic = low > 0 and high > _WIDEST_EVEN_SCALE * low
    if logarithmic:
        edges = np.geomspace(low / 1.3, high * 1.3, _CELLS + 1)
    else:
        edges = np.linspace(max(low - (high - low) / 20, 0), high + (high - low) / 20 + 1e-3, _CELLS + 1)
    middles = (edges[1:] + edges[:-1]) / 2
    means = np.union1d(middles, marks)

    def curve(law: ExactMean) -> Floats:
        # A little smoothing, or each tie would stand out as a needle.
        shares = np.convolve(np.maximum(np.diff(law.many_tails(edges)[0]), 0), _KERNEL, mode="same")
        return np.interp(means, middles, shares / max(shares.max(), 1e-12))

    return Densities(means, curve(laws[0]), curve(laws[1]), logarithmic)
