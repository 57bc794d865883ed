"""Is a pattern in the counts of failures real?

The statistic for ordered varieties, α and β are those of Farhadzadeh, Muradaliyev and Farzaliyev. The statistic for
named varieties, the exposure and the size of what could have been noticed are added.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.methods.law import SEED
from reliability.methods.rules import Progress, no_progress
from reliability.methods.timeline import Floats, Ints

POWER = 0.8
FAILURES_PER_VARIETY = 2
_CELLS = 1_000_000  # draws × varieties of one simulation
_CLOSE_CALL_DRAWS = 4  # times as many, when the risk is too near α to tell
_BATCH_CELLS = 250_000
_TIE = 1e-9
_LARGEST_RATIO = 1000.0

PatternVerdict = Literal["pattern", "chance", "too_few"]


@dataclass(frozen=True)
class VarietyCount:
    count: int
    expected: float
    risk: float | None  # the exact binomial tail on the side where the count lies
    behind: bool = False  # one of those that make the pattern
    confirmed: bool = False  # it stands out by itself, allowing for the number of varieties; pattern or not

    @property
    def stands_out(self) -> bool:
        return self.behind or self.confirmed


@dataclass(frozen=True)
class Pattern:
    varieties: tuple[VarietyCount, ...]
    verdict: PatternVerdict
    statistic: float | None = None
    risk: float | None = None
    critical: float | None = None  # the largest statistic that is not yet a pattern
    miss_risk: float | None = None
    least_risk_threshold: float | None = None  # calling a pattern from here on makes (α + β)/2 least
    least_risk: float | None = None
    split: int | None = None  # ordered: the variety after which the cumulative gap is widest
    noticeable_ratio: float | None = None  # how many times as often an average variety must fail to be noticed
    draws: int = 0


def statistic(counts: NDArray, shares: Floats, ordered: bool) -> Floats:
    """Of one row of counts, or of each row of a table."""
    gaps = counts / counts.sum(axis=-1, keepdims=True) - shares
    return np.abs(gaps.cumsum(axis=-1)).max(axis=-1) if ordered else np.abs(gaps).sum(axis=-1) / 2


def find_pattern(
    counts: ArrayLike,
    exposure: ArrayLike | None = None,
    *,
    ordered: bool = False,
    alpha: float = 0.05,
    seed: int = SEED,
    draws: int | None = None,
    progress: Progress = no_progress,
) -> Pattern:
    """Failures are expected in proportion to `exposure`, or equally."""
    counts = np.asarray(counts, np.intp)
    shares = _expected_shares(counts, exposure)
    n, m = int(counts.sum()), len(counts)
    if n < 2 or m < 2:
        return Pattern(
            tuple(VarietyCount(int(c), n * float(s), None) for c, s in zip(counts, shares, strict=True)), "too_few"
        )
    may_extend, draws = draws is None, draws or int(np.clip(_CELLS // m, 2_000, 100_000))
    rng = np.random.default_rng(seed)

    def simulate(source: Floats, size: int, done: float) -> Floats:
        batch, parts = max(_BATCH_CELLS // m, 1), []
        for first in range(0, size, batch):
            progress(done)
            parts.append(statistic(rng.multinomial(n, source, min(batch, size - first)), shares, ordered))
        return np.sort(np.concatenate(parts))

    observed = float(statistic(counts, shares, ordered))
    by_chance, if_real = simulate(shares, draws, 0.0), simulate(counts / n, draws // 4, 0.5)
    if may_extend and abs(upper_tail(by_chance, observed) - alpha) < 4 * (alpha / draws) ** 0.5:
        by_chance = simulate(shares, _CLOSE_CALL_DRAWS * draws, 0.6)
    risk = float(upper_tail(by_chance, observed))
    critical = float(by_chance[upper_tail(by_chance, by_chance) > alpha][-1])
    thresholds = np.unique(if_real)
    both = (upper_tail(by_chance, thresholds) + np.searchsorted(if_real, thresholds - _TIE) / len(if_real)) / 2

    def power(source: Floats) -> float:
        return float((simulate(source, int(np.clip(draws // 50, 100, 2_000)), 0.8) > critical + _TIE).mean())

    found = risk <= alpha
    verdict: PatternVerdict = "pattern" if found else "too_few" if n < FAILURES_PER_VARIETY * m else "chance"
    return Pattern(
        varieties=_varieties(counts, shares, alpha, found),
        verdict=verdict,
        statistic=observed,
        risk=risk,
        critical=critical,
        miss_risk=float((if_real <= critical + _TIE).mean()),
        least_risk_threshold=float(thresholds[both.argmin()]),
        least_risk=float(both.min()),
        split=int(np.abs((counts / n - shares).cumsum()).argmax()) if ordered else None,
        noticeable_ratio=_noticeable_ratio(shares, power) if verdict == "chance" else None,
        draws=len(by_chance),
    )


def upper_tail(simulated: Floats, values: Floats | float) -> Floats:
    """The share of sorted simulated statistics that are at least as large, counting the real one among them."""
    return (len(simulated) - np.searchsorted(simulated, np.asarray(values) - _TIE) + 1) / (len(simulated) + 1)


def _expected_shares(counts: Ints, exposure: ArrayLike | None) -> Floats:
    weights = np.ones(len(counts)) if exposure is None else np.asarray(exposure, float)
    if weights.shape != counts.shape or (counts < 0).any() or not (np.isfinite(weights) & (weights > 0)).all():
        raise ValueError("each variety needs a count of 0 or more and an exposure above 0")
    return weights / weights.sum()


def _varieties(counts: Ints, shares: Floats, alpha: float, found: bool) -> tuple[VarietyCount, ...]:
    from scipy.special import bdtr, bdtrc

    n = int(counts.sum())
    tails = np.where(counts > n * shares, bdtrc(counts - 1, n, shares), bdtr(counts, n, shares))
    # A pattern may be spread so thinly that no variety stands out alone; then the furthest is named.
    behind = tails <= max(alpha, tails.min())
    alone = 2 * len(counts) * tails <= alpha
    return tuple(
        VarietyCount(int(count), n * float(share), float(tail), found and bool(named), bool(sure))
        for count, share, tail, named, sure in zip(counts, shares, tails, behind, alone, strict=True)
    )


def _noticeable_ratio(shares: Floats, power: Callable[[Floats], float]) -> float | None:
    """Bisects for the rate, over the others', at which an average variety is noticed four times in five."""
    m = len(shares)
    average = np.lexsort((np.abs(np.arange(m) - m // 2), np.round(np.abs(shares * m - 1), 1)))[0]

    def noticed(ratio: float) -> bool:
        raised = shares.copy()
        raised[average] *= ratio
        return power(raised / raised.sum()) >= POWER

    low, high = 1.0, _LARGEST_RATIO
    if not noticed(high):
        return None
    while high / low > 1.02:
        middle = (low * high) ** 0.5
        low, high = (low, middle) if noticed(middle) else (middle, high)
    return high
