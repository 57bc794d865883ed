"""The three rules that turn a group's mean duration into a verdict."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from statistics import NormalDist

import numpy as np
from numpy.typing import ArrayLike

from reliability.columns import Column
from reliability.methods.exact import ExactMean
from reliability.methods.family import family_risks, group_sums
from reliability.methods.law import SEED, TICKS, Law, MeanLaw, ticks
from reliability.methods.simulation import SimulatedMean

Progress = Callable[[float], None]

_SHORTCUT_FACTORS = {0.05: 1.13, 0.01: 1.42}


class Rule(StrEnum):
    FIDUCIAL = "fiducial"
    SHORTCUT = "shortcut"
    STRICT = "strict"


class Engine(StrEnum):
    EXACT = "exact"
    SIMULATION = "simulation"


class Verdict(StrEnum):
    LONGER = "longer"
    SHORTER = "shorter"
    TYPICAL = "typical"
    TOO_FEW = "too_few"

    @property
    def differs(self) -> bool:
        return self in (Verdict.LONGER, Verdict.SHORTER)


@dataclass(frozen=True)
class Criterion:
    rule: Rule = Rule.FIDUCIAL
    alpha: float = 0.05
    engine: Engine = Engine.EXACT
    seed: int = SEED

    def __post_init__(self) -> None:
        if not 0 < self.alpha < 0.5:
            raise ValueError(f"alpha must lie between 0 and 0.5, not {self.alpha}")

    def mean_law(self, law: Law, n: int) -> MeanLaw:
        return ExactMean(law, n) if self.engine == Engine.EXACT else SimulatedMean(law, n, self.alpha, self.seed)


@dataclass(frozen=True)
class Judged:
    """One variety's group, with no more than its verdict needs."""

    attribute: str
    variety: str
    n: int
    mean_hours: float
    verdict: Verdict
    family_risk: float | None = None


def no_progress(share: float) -> None:
    """For callers that show none."""


def shortcut_bounds(mean_hours: float, n: int, alpha: float) -> tuple[float, float]:
    factor = _SHORTCUT_FACTORS.get(alpha) or NormalDist().inv_cdf(1 - alpha / 2) / math.sqrt(3)
    return max(mean_hours * (1 - factor / math.sqrt(n)), 0.0), mean_hours * (1 + factor / math.sqrt(n))


class Pool:
    """All the events under study, against which groups are judged."""

    def __init__(self, hours: ArrayLike, criterion: Criterion) -> None:
        self.hours = np.asarray(hours, dtype=np.float64)
        self.criterion = criterion
        self.ticks = ticks(self.hours)
        self._latest: tuple[int, MeanLaw] | None = None
        self._quantiles: dict[tuple[int, float], float] = {}

    def __len__(self) -> int:
        return len(self.hours)

    @cached_property
    def mean_hours(self) -> float:
        return float(self.ticks.mean()) / TICKS

    @cached_property
    def varies(self) -> bool:
        return len(self) > 1 and bool(self.ticks.min() < self.ticks.max())

    @cached_property
    def law(self) -> Law:
        return Law.of(self.hours)

    def take(self, which: np.ndarray) -> "Pool":
        return Pool(self.hours[which], self.criterion)

    def can_test(self, n: int) -> bool:
        return 2 <= n < len(self) and self.varies

    def fiducial(self, n: int) -> MeanLaw:
        if self._latest is None or self._latest[0] != n:
            self._latest = n, self.criterion.mean_law(self.law, n)
        return self._latest[1]

    def quantile(self, n: int, share: float) -> float:
        if (n, share) not in self._quantiles:
            self._quantiles[n, share] = self.fiducial(n).quantile(share)
        return self._quantiles[n, share]

    def interval(self, n: int) -> tuple[float, float]:
        """The fiducial interval of the mean of n events."""
        return self.quantile(n, self.criterion.alpha), self.quantile(n, 1 - self.criterion.alpha)

    def bounds(self, n: int) -> tuple[float, float]:
        """The bounds that go with the rule."""
        if self.criterion.rule == Rule.SHORTCUT:
            return shortcut_bounds(self.mean_hours, n, self.criterion.alpha)
        return self.interval(n)

    def risk(self, n: int, mean_hours: float) -> tuple[float, Verdict]:
        """The smaller tail of the fiducial distribution at this mean, and which side it is on."""
        at_most, at_least = self.fiducial(n).tails(mean_hours)
        return (at_most, Verdict.SHORTER) if at_most < at_least else (at_least, Verdict.LONGER)

    def side(self, mean_hours: float) -> Verdict:
        return Verdict.LONGER if mean_hours > self.mean_hours else Verdict.SHORTER

    def verdict(self, n: int, mean_hours: float, family_risk: float | None = None) -> Verdict:
        """`family_risk` is needed under the strict rule alone."""
        if not self.can_test(n):
            return Verdict.TOO_FEW
        alpha = self.criterion.alpha
        if self.criterion.rule == Rule.FIDUCIAL:
            risk, side = self.risk(n, mean_hours)
            return side if risk <= alpha else Verdict.TYPICAL
        if self.criterion.rule == Rule.SHORTCUT:
            lower, upper = self.bounds(n)
            return Verdict.TYPICAL if lower <= mean_hours <= upper else self.side(mean_hours)
        if family_risk is None or family_risk > alpha:
            return Verdict.TYPICAL
        side = self.side(mean_hours)
        # Huge outages elsewhere can lift the pool's mean above a small group that stands out for being long.
        lifted = side == Verdict.SHORTER and 2 * n <= len(self) and self.risk(n, mean_hours)[1] == Verdict.LONGER
        return Verdict.TYPICAL if lifted else side

    def judge(
        self,
        columns: Mapping[str, Column],
        *,
        only: tuple[str, str] | None = None,
        with_family: bool = False,
        precise_up_to: float = 1.0,
    ) -> list[Judged]:
        """Every variety that has events, or `only` that (attribute, variety). The family is all the columns' groups."""
        if not columns:
            return []
        names = [(name, variety) for name, column in columns.items() for variety in column.varieties]
        sizes = np.concatenate([column.counts() for column in columns.values()])
        sums = np.concatenate([group_sums(self.ticks, column) for column in columns.values()])
        risks = np.full(len(names), np.nan)
        if self.varies and (with_family or self.criterion.rule == Rule.STRICT):
            alpha, seed = self.criterion.alpha, self.criterion.seed
            precise = max(precise_up_to, alpha) if with_family else alpha
            risks = family_risks(self.ticks, list(columns.values()), alpha, seed, precise_up_to=precise)
        judged = {}
        asked = [place for place in np.flatnonzero(sizes) if only in (None, names[place])]
        for place in sorted(asked, key=sizes.__getitem__):  # groups of a size share a distribution
            n = int(sizes[place])
            mean, risk = float(sums[place]) / (n * TICKS), None if np.isnan(risks[place]) else float(risks[place])
            judged[place] = Judged(*names[place], n, mean, self.verdict(n, mean, risk), risk)
        return [judged[place] for place in sorted(judged)]
