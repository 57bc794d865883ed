"""Family risk: the chance that at least one of the groups tried looks this unusual by luck."""

from collections.abc import Sequence

import numpy as np

from reliability.columns import Column
from reliability.methods.far_tails import shuffled_tails
from reliability.methods.law import Floats
from reliability.methods.shuffling import SHUFFLES, can_shuffle, holm, shuffled_sums, smallest_tail_risks

_MOST_GROUPS_RESHUFFLED = 30


def group_sums(values: Floats, column: Column) -> Floats:
    return np.bincount(column.codes + 1, values, minlength=len(column.varieties) + 1)[1:].astype(np.float64)


def family_risks(
    values: Floats, columns: Sequence[Column], alpha: float, seed: int, *, precise_up_to: float = 1.0
) -> Floats:
    """One risk for each variety of each column in turn; NaN for a group of under two events or of all of them.

    `values` are in ticks. Past the limits of shuffling it is Holm's bound on the doubled tails, and a risk above
    `precise_up_to` may then be overstated.
    """
    sizes = np.concatenate([column.counts() for column in columns])
    tried = (sizes >= 2) & (sizes < len(values))
    groups = int(tried.sum())
    risks = np.full(len(sizes), np.nan)
    if not groups:
        return risks
    if can_shuffle(len(values), groups, alpha):
        family = _only(tried, columns)
        risks[tried] = smallest_tail_risks(shuffled_sums(values, family, seed), sizes[tried])
        # Near alpha, the luck of the shuffles could decide the verdict: at 18 groups they stray by ±0.012.
        if groups <= _MOST_GROUPS_RESHUFFLED and np.any((risks > alpha / 2) & (risks < 2 * alpha)):
            low = risks < 2 * alpha
            risks[low] = smallest_tail_risks(
                shuffled_sums(values, family, seed, 10 * SHUFFLES), sizes[tried], low[tried]
            )
        return risks

    sums = np.concatenate([group_sums(values, column) for column in columns])
    # Holm's multiplier falls as groups are passed, so the tails that matter are known only step by step.
    left = groups
    while True:
        tails = shuffled_tails(values, sizes[tried], sums[tried], precise_up_to / (2 * left))
        risks[tried] = holm(2 * tails)
        still_left = int(np.sum(risks[tried] >= precise_up_to))
        if not 0 < still_left < left / 2:
            return risks
        left = still_left


def _only(tried: np.ndarray, columns: Sequence[Column]) -> list[Column]:
    """The columns with every other variety emptied."""
    parts = np.split(tried, np.cumsum([len(column.varieties) for column in columns])[:-1])
    return [
        Column(np.where(np.append(kept, False)[column.codes], column.codes, -1), column.varieties).compact()
        for column, kept in zip(columns, parts, strict=True)
        if kept.any()
    ]
