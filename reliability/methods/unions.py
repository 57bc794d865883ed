"""Unions of an attribute's varieties, such as the winter months, each tested as one group."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reliability.columns import Column
from reliability.methods.exact import ExactMean
from reliability.methods.family import group_sums
from reliability.methods.far_tails import shuffled_tails
from reliability.methods.law import TICKS, Floats
from reliability.methods.rules import Pool, Progress, Rule, Verdict, no_progress, shortcut_bounds
from reliability.methods.shuffling import MOST_EVENTS, holm, shuffled_sums

MOST_VARIETIES = 12
_SHUFFLES_AT_ONCE = 32  # few enough to stay in the processor's cache


class TooManyVarieties(ValueError):
    def __init__(self, count: int) -> None:
        super().__init__(count)
        self.count = count


@dataclass(frozen=True)
class Union:
    varieties: tuple[str, ...]
    n: int
    mean_hours: float
    risk: float
    family_risk: float  # among all the unions
    verdict: Verdict
    confirmed: bool


def all_unions(pool: Pool, column: Column, progress: Progress = no_progress) -> list[Union]:
    """All 2^K − 2 unions of the K varieties that have events, but those too small to test; the firmest first."""
    column = column.compact()
    count = len(column.varieties)
    if count > MOST_VARIETIES:
        raise TooManyVarieties(count)
    holds = (np.arange(1, 2**count - 1)[:, None] >> np.arange(count)) & 1
    holds = holds[holds @ column.counts() >= 2]
    if not len(holds) or not pool.varies:
        return []
    sizes, sums = holds @ column.counts(), holds @ group_sums(pool.ticks, column)
    means = sums / (sizes * TICKS)

    at_most, at_least = np.zeros((2, len(holds)))
    distinct = np.unique(sizes).tolist()
    for done, n in enumerate(distinct):
        progress(done / len(distinct))
        alike, fiducial = sizes == n, pool.fiducial(n)
        if isinstance(fiducial, ExactMean):
            at_most[alike], at_least[alike] = fiducial.many_tails(means[alike])
        else:
            at_most[alike], at_least[alike] = np.transpose([fiducial.tails(mean) for mean in means[alike]])
    risks, family = np.minimum(at_most, at_least), _family_risks(pool, column, holds, sizes, sums)

    alpha, longer = pool.criterion.alpha, means > pool.mean_hours
    if pool.criterion.rule == Rule.FIDUCIAL:
        flagged, longer = risks <= alpha, at_least <= at_most
    elif pool.criterion.rule == Rule.SHORTCUT:
        lower, upper = np.transpose([shortcut_bounds(pool.mean_hours, n, alpha) for n in sizes.tolist()])
        flagged = (means < lower) | (means > upper)
    else:
        flagged = family <= alpha
    names = np.array(column.varieties, dtype=object)
    return [
        Union(
            tuple(names[holds[place] > 0]),
            int(sizes[place]),
            float(means[place]),
            float(risks[place]),
            float(family[place]),
            (Verdict.LONGER if longer[place] else Verdict.SHORTER) if flagged[place] else Verdict.TYPICAL,
            bool(flagged[place] and family[place] <= alpha),
        )
        for place in np.lexsort((risks, family))
    ]


def _family_risks(pool: Pool, column: Column, holds: NDArray, sizes: NDArray, sums: Floats) -> Floats:
    """The share of shuffles in which some union lies as many standard deviations from its expected sum.

    Unions overlap so much that Holm's bound would hide real findings; it stands in only for logs too large to shuffle.
    """
    events = len(pool)
    if events > 20 * MOST_EVENTS:
        return holm(2 * shuffled_tails(pool.ticks, sizes, sums, 1 / (2 * len(sizes))))
    centred = (pool.ticks - pool.ticks.mean()) / pool.ticks.std()
    shuffled = shuffled_sums(centred, [column], pool.criterion.seed).astype(np.float32)
    weights = (holds / np.sqrt(sizes * (events - sizes) / events)[:, None]).astype(np.float32)
    # With no attribute empty, a union lies as far out as its complement, so half of them are enough.
    distinct = weights
    if column.counts().sum() == events:
        distinct = weights[np.unique(holds ^ holds[:, :1], axis=0, return_index=True)[1]]
    batches = np.array_split(shuffled.T, shuffled.shape[1] // _SHUFFLES_AT_ONCE)
    largest = np.concatenate([np.abs(batch @ distinct.T).max(axis=1) for batch in batches])
    real = np.abs(weights @ shuffled[:, 0]) - 1e-4  # equality is included, whatever the rounding
    return 1 - np.searchsorted(np.sort(largest), real) / len(largest)
