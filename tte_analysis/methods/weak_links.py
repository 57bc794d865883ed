"""Where each object falls short of the plant's mean, and what that costs."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from .table import Criterion, TooFewObjects, Values, columns_of


@dataclass(frozen=True)
class WeakLink:
    indicator: str
    deviation: float
    """In standard deviations over the objects; always below zero."""
    actual: float
    recommended: float


def weak_links(values: Values, criteria: Sequence[Criterion]) -> dict[str, tuple[WeakLink, ...]]:
    """For each object, the indicators worse than the mean, worst first. Those that the load sets cannot be mended."""
    found: dict[str, list[WeakLink]] = {key: [] for key in values}
    try:
        objects, columns = columns_of(values, [each for each in criteria if not each.set_by_load])
    except TooFewObjects:
        return dict.fromkeys(values, ())
    for criterion, column in columns.items():
        if not criterion.tells_apart(column):
            continue
        known = column[~np.isnan(column)]
        mean, spread = float(known.mean()), float(known.std(ddof=1))
        for key in objects:
            actual = values[key].get(criterion.code)
            if actual is not None and criterion.compare(actual, mean) < 0:
                found[key].append(WeakLink(criterion.code, -abs(actual - mean) / spread, actual, mean))
    return {key: tuple(sorted(links, key=lambda link: round(link.deviation, 9))) for key, links in found.items()}


def main_causes(links: Iterable[WeakLink]) -> dict[str, float]:
    """The sum of the shortfalls in each indicator, largest first."""
    sums: dict[str, float] = defaultdict(float)
    for link in links:
        sums[link.indicator] -= link.deviation
    return dict(sorted(sums.items(), key=lambda item: -item[1]))


def fuel_lost(link: WeakLink, fuel_tonnes: float) -> float | None:
    """The fuel that the same output would not have needed at the recommended efficiency, or specific use."""
    smaller, larger = sorted((link.actual, link.recommended))
    return fuel_tonnes * (1 - smaller / larger) if smaller > 0 else None
