"""What a group's page draws: its histogram, and the distributions behind α and β."""

import numpy as np

from reliability.methods.exact import ExactMean
from reliability.methods.law import Floats, Law

_CELLS = 100
_SHOWN_SHARE = 0.995


def histogram_edges(hours: Floats) -> Floats:
    """Edges that double, 1 2 4 8…, where a few long outages would crowd all the others into one bar; else even ones."""
    if hours.max() > 12 * np.median(hours) and hours.min() > 0:
        return 2.0 ** np.arange(np.floor(np.log2(hours.min())), np.floor(np.log2(hours.max())) + 2)
    rough = max(float(hours.max()), 0.01) / 10
    power = 10 ** np.floor(np.log10(rough))
    step = power * next(factor for factor in (1, 2, 5, 10) if factor * power >= rough)
    return np.arange(np.floor(hours.max() / step) + 2) * step


def density_of_mean(hours: Floats, n: int, bound: float) -> tuple[Floats, Floats]:
    """Means, `bound` among them if it is in range, and the density there of the mean of n draws from `hours`."""
    mean = ExactMean(Law.of(hours), n)
    low, high = mean.quantile(0.0005), mean.quantile(_SHOWN_SHARE)
    margin = max(0.03 * (high - low), 0.005 * high, 1e-3)
    edges = np.linspace(max(low - margin, 0), high + margin, _CELLS + 1)
    density = np.maximum(np.diff(mean.many_tails(edges)[0]), 0) / np.diff(edges)
    middles = (edges[1:] + edges[:-1]) / 2
    means = np.union1d(middles, [bound]) if middles[0] < bound < middles[-1] else middles
    return means, np.interp(means, middles, density)
