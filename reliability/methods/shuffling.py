"""Shuffles of the durations among the events, and the risk that the most striking of several groups is chance."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from reliability.columns import EMPTY, Column
from reliability.methods.law import Floats

SHUFFLES = 20_000
MOST_EVENTS = 5_000
MOST_GROUPS = 100


def can_shuffle(events: int, groups: int, alpha: float) -> bool:
    """Whether shuffling is affordable and fine enough: each group is the most extreme in two shuffles by force."""
    return events <= MOST_EVENTS and groups <= min(MOST_GROUPS, alpha * SHUFFLES / 4)


def shuffled_sums(values: Floats, columns: Sequence[Column], seed: int, shuffles: int = SHUFFLES) -> Floats:
    """A row for each variety of each column: its real sum, then its sum in every shuffle.

    Each of √shuffles orders of the values meets each of as many orders of the events. Any two such shuffles are
    independent, so they are as precise as separate ones, and one sparse product makes hundreds of them.
    """
    from scipy.sparse import csc_array

    random = np.random.default_rng(seed)
    sizes = [len(column.varieties) for column in columns]
    # Empty attributes fall into one more row, which is dropped.
    rows = np.column_stack(
        [
            np.where(column.codes == EMPTY, sum(sizes), column.codes + offset)
            for column, offset in zip(columns, np.cumsum([0, *sizes]), strict=False)
        ]
    ).astype(np.int32)
    ones, starts = np.ones(rows.size), np.arange(0, rows.size + 1, len(columns), dtype=np.int32)

    def add_up(members: NDArray[np.int32], orders: Floats) -> Floats:
        return (csc_array((ones, members.ravel(), starts), shape=(sum(sizes) + 1, len(values))) @ orders)[:-1]

    side = math.isqrt(shuffles - 1) + 1
    # Sorted first, so that the answer does not depend on the order of the log.
    orders = np.ascontiguousarray(random.permuted(np.tile(np.sort(values), (side, 1)), axis=1).T)
    members = rows[np.lexsort(rows.T)]
    batches = [add_up(members[random.permutation(len(values))], orders) for _ in range(side)]
    return np.hstack([add_up(rows, values[:, None]), *batches])[:, : shuffles + 1]


def smallest_tail_risks(sums: Floats, sizes: NDArray[np.intp], wanted: NDArray[np.bool_] | None = None) -> Floats:
    """Each group's family risk: the share of shuffles whose smallest tail, over all groups, is at most its real one.

    A row holds a group's real sum, then its shuffled ones. Tails include equality, and the real data count as one more
    shuffle, so a risk is never 0. `wanted` picks the groups to answer for; the family is still all of them.
    """
    # Groups of one size have one distribution. Counting their shuffles together keeps equal sums' tails equal,
    # where the luck of each row would break the tie and could confirm only one of two identical groups.
    alike = [np.flatnonzero(sizes == size) for size in np.unique(sizes)]
    real = np.empty(len(sizes))
    for rows in alike:
        ordered, first = np.sort(sums[rows], axis=None), sums[rows, 0]
        at_most, below = ordered.searchsorted(first, "right"), ordered.searchsorted(first)
        real[rows] = np.minimum(at_most, len(ordered) - below) / len(ordered)
    real = real if wanted is None else real[wanted]

    count = sums.shape[1]
    smallest = np.ones(count)
    for rows in alike:
        # Only the ends can hold a tail as small as a real one, so the middle is never ranked.
        pooled = sums[rows].ravel()
        depth = min(math.ceil(real.max() * len(pooled)), len(pooled) - 1)
        low, high = np.sort(pooled)[[depth, -1 - depth]]
        ends = np.flatnonzero((pooled <= low) | (pooled >= high))
        _, run, lengths = np.unique(pooled[ends], return_inverse=True, return_counts=True)
        at_most = np.cumsum(lengths)
        tails = np.minimum(at_most, len(ends) - at_most + lengths) / len(pooled)
        np.minimum.at(smallest, ends % count, tails[run])
    return np.searchsorted(np.sort(smallest), real, side="right") / count


def holm(risks: Floats) -> Floats:
    """Holm's bound on the family risk of each of these risks."""
    order = np.argsort(risks, kind="stable")
    bounds = np.empty(len(risks))
    bounds[order] = np.maximum.accumulate(risks[order] * np.arange(len(risks), 0, -1))
    return np.minimum(bounds, 1)
