"""Does a group's whole distribution of durations differ from the pool's?

The three statistics and their risks are those of Farhadzadeh, Muradaliyev and Farzaliyev; confirming a finding by
shuffling is added. Only the order of the durations matters here, so each stands as its rank: how many of the pool's
values are at or below it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.methods.law import SEED
from reliability.methods.patterns import upper_tail
from reliability.methods.rules import Progress, no_progress
from reliability.methods.timeline import Floats, Ints

STATISTICS = ("largest", "mean", "range")
_CELLS = 6_000_000  # draws × events of one simulation
_BATCH_CELLS = 100_000
_FEWEST_DRAWS, _MOST_DRAWS = 999, 20_000


@dataclass(frozen=True)
class Statistic:
    value: float
    risk: float
    miss_risk: float


@dataclass(frozen=True)
class GroupDistribution:
    group: int
    n: int
    verdict: Literal["differs", "typical", "too_few"]
    largest: Statistic | None = None
    mean: Statistic | None = None
    range: Statistic | None = None
    miss_risk: float | None = None  # of the three together
    family_risk: float | None = None
    confirmed: bool = False
    longer: bool | None = None  # whether its durations lie above the pool's on the whole

    @property
    def risk(self) -> float | None:
        """The least of the three."""
        return min((one.risk for one in (self.largest, self.mean, self.range) if one), default=None)


def compare_distributions(
    hours: ArrayLike,
    groups: ArrayLike,
    *,
    alpha: float = 0.05,
    seed: int = SEED,
    draws: int | None = None,
    progress: Progress = no_progress,
) -> list[GroupDistribution]:
    """Tests each group, numbered from 0. An event numbered -1 stays in the pool and forms no group."""
    hours, groups = np.round(np.asarray(hours, float), 7), np.asarray(groups, np.intp)
    if hours.shape != groups.shape or not np.isfinite(hours).all():
        raise ValueError("each event needs a finite duration and a group")
    pool = np.sort(hours)
    ranks = np.searchsorted(pool, hours, "right").astype(np.int32)
    numbers, sizes = np.unique(groups[groups >= 0], return_counts=True)
    results = {int(g): GroupDistribution(int(g), int(n), "too_few") for g, n in zip(numbers, sizes, strict=True)}
    testable = (sizes >= 2) & (sizes < len(pool))
    if not testable.any() or pool[0] == pool[-1]:
        return list(results.values())

    numbers, sizes = numbers[testable], sizes[testable]
    members = np.flatnonzero(np.isin(groups, numbers))
    arranged = ranks[members[np.argsort(groups[members], kind="stable")]]
    draws = draws or int(np.clip(_CELLS // len(pool), _FEWEST_DRAWS, _MOST_DRAWS))
    rng = np.random.default_rng(seed)
    observed = _statistics(arranged[None], sizes, len(pool))[0]
    family_risks = _family_risks(observed, ranks, sizes, draws, rng, progress)

    def simulate(source: NDArray, n: int, count: int) -> Floats:
        batches = (source[rng.integers(len(source), size=(rows, n))] for rows in _batches(count, n))
        return np.concatenate([_statistics(batch, np.array([n]), len(pool))[:, 0] for batch in batches]).T

    by_chance: dict[int, Floats] = {}
    for place, own in enumerate(np.split(arranged, np.cumsum(sizes)[:-1])):
        progress(0.5 + 0.5 * float(sizes[:place].sum() / sizes.sum()))
        n = len(own)
        if n not in by_chance:
            by_chance[n] = np.sort(simulate(ranks, n, draws))
        risks = [float(upper_tail(*pair)) for pair in zip(by_chance[n], observed[place], strict=True)]
        if_real = simulate(own, n, draws // 4)
        missed = np.array([upper_tail(*pair) > alpha for pair in zip(by_chance[n], if_real, strict=True)])
        largest, mean, spread = map(Statistic, observed[place].tolist(), risks, missed.mean(axis=1).tolist())
        differs = min(risks) <= alpha
        results[int(numbers[place])] = GroupDistribution(
            group=int(numbers[place]),
            n=n,
            verdict="differs" if differs else "typical",
            largest=largest,
            mean=mean,
            range=spread,
            miss_risk=float(missed.all(axis=0).mean()),
            family_risk=float(family_risks[place]),
            confirmed=differs and bool(family_risks[place] <= alpha),
            longer=bool(own.mean() > ranks.mean()),
        )
    return list(results.values())


def step_function(hours: ArrayLike, most_steps: int = 200) -> tuple[list[float], list[float]]:
    """Durations and the share at or below each, thinned evenly where there are more than can be drawn."""
    values, counts = np.unique(np.asarray(hours, float), return_counts=True)
    kept = np.unique(np.linspace(0, len(values) - 1, min(most_steps, len(values))).round().astype(int))
    return values[kept].tolist(), (counts.cumsum() / max(counts.sum(), 1))[kept].tolist()


def _batches(draws: int, width: int) -> Iterator[int]:
    rows = max(_BATCH_CELLS // width, 1)
    return (min(rows, draws - first) for first in range(0, draws, rows))


def _statistics(ranks: NDArray, sizes: Ints, pool_size: int) -> Floats:
    """[draw, group, statistic] from rows that hold the groups' ranks one group after another."""
    starts = np.cumsum(sizes) - sizes
    # Lifting each group above the one before lets a single sort order them all.
    lift = np.repeat(np.arange(len(sizes)) * (pool_size + 1), sizes)
    keys = np.sort(ranks + lift, axis=1)
    width = keys.shape[1]
    last_of_tie = np.where(np.diff(keys, axis=1, append=-1) != 0, np.arange(width), width)
    at_or_below = np.minimum.accumulate(last_of_tie[:, ::-1], axis=1)[:, ::-1] - np.repeat(starts - 1, sizes)
    gaps = (keys - lift) / pool_size - at_or_below / np.repeat(sizes, sizes)
    top, bottom = np.maximum.reduceat(gaps, starts, axis=1), np.minimum.reduceat(gaps, starts, axis=1)
    mean = np.add.reduceat(np.abs(gaps), starts, axis=1) / sizes
    return np.stack([np.maximum(top, -bottom), mean, top - bottom], axis=-1)


def _family_risks(
    observed: Floats,
    ranks: NDArray,
    sizes: Ints,
    draws: int,
    rng: np.random.Generator,
    progress: Progress,
) -> Floats:
    """For each group, the share of shuffles in which any statistic of any group is as far out as its furthest."""
    table, done = [observed[None]], 0
    for rows in _batches(draws, len(ranks)):
        progress(0.5 * done / draws)
        shuffled = rng.permuted(np.broadcast_to(ranks, (rows, len(ranks))), axis=1)
        table.append(_statistics(shuffled[:, : sizes.sum()], sizes, len(ranks)))
        done += rows
    values = np.round(np.concatenate(table), 9)
    tails = np.empty(values.shape)
    for size, statistic in product(np.unique(sizes), range(len(STATISTICS))):
        # Groups of one size have one distribution, and must give equal statistics equal tails.
        alike = values[:, sizes == size, statistic]
        distinct, place, counts = np.unique(alike.ravel(), return_inverse=True, return_counts=True)
        at_least = np.ceil(counts[::-1].cumsum()[::-1] / alike.shape[1])
        # Every statistic has a shuffle that is its furthest out. Ordering those by their standard score keeps a group
        # that is far beyond all shuffles from tying with them, however many groups there are.
        at_least -= np.arctan((distinct - alike.mean()) / (alike.std() or 1.0)) / 4
        tails[:, sizes == size, statistic] = at_least[place].reshape(alike.shape)
    return np.searchsorted(np.sort(tails.min(axis=(1, 2))), tails[0].min(axis=1), "right") / (draws + 1)
