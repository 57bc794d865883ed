"""Does a group's mean duration really differ from the pool's? (Farhadzadeh, Muradaliyev and Farzaliyev)"""

import math
from dataclasses import dataclass

import numpy as np

from reliability.columns import Column
from reliability.methods.far_tails import shuffled_tails
from reliability.methods.law import TICKS
from reliability.methods.levels import Level, find_levels
from reliability.methods.rules import Judged, Pool, Progress, Rule, Verdict, no_progress

_BORDERLINE = 0.10


@dataclass(frozen=True)
class Group:
    """Hours throughout. What cannot be known of a group that is too small is None."""

    variety: str
    n: int
    mean_hours: float
    verdict: Verdict
    recommended: float
    lower: float | None = None
    upper: float | None = None
    risk: float | None = None
    side: Verdict | None = None  # the bound that `miss_risk` and `borderline` refer to
    miss_risk: float | None = None
    family_risk: float | None = None
    confirmed: bool = False
    own_lower: float | None = None
    own_upper: float | None = None
    borderline: bool = False
    second_opinion_differs: bool | None = None  # for a borderline mean: the pool's lies outside the own interval
    rests_on_one: bool = False
    extreme: int | None = None  # the position in the pool of the event that a finding leans on most
    shows_below: float | None = None  # about how short, or how long, the mean had to be for the rule to notice
    shows_above: float | None = None
    excess_hours: float | None = None  # n × (its mean − the mean of all other events)


@dataclass(frozen=True)
class Comparison:
    groups: tuple[Group, ...]
    levels: tuple[Level, ...]
    unassigned: int  # events that stay in the pool with the attribute empty

    @property
    def tested(self) -> int:
        return sum(group.verdict != Verdict.TOO_FEW for group in self.groups)


def compare_groups(pool: Pool, column: Column, progress: Progress = no_progress) -> Comparison:
    """Each variety of one attribute against the pool."""
    judged = pool.judge({"": column}, with_family=True)
    levels = find_levels(pool, column, judged)
    recommended = {variety: level.recommended for level in levels for variety in level.varieties}
    tested = sum(group.verdict != Verdict.TOO_FEW for group in judged)
    positions = np.split(np.argsort(column.codes, kind="stable"), np.cumsum(np.bincount(column.codes + 1))[:-1])
    members = dict(zip(column.varieties, positions[1:], strict=False))

    groups = {}
    for done, group in enumerate(sorted(judged, key=lambda group: group.n)):
        progress(done / len(judged))
        variety = group.variety
        if group.verdict == Verdict.TOO_FEW:
            groups[variety] = Group(variety, group.n, group.mean_hours, group.verdict, recommended[variety])
        else:
            groups[variety] = _examine(pool, column, group, members[variety], tested, recommended[variety])
    return Comparison(tuple(groups[group.variety] for group in judged), levels, len(positions[0]))


def _examine(pool: Pool, column: Column, group: Judged, members: np.ndarray, tested: int, recommended: float) -> Group:
    n, mean, criterion = group.n, group.mean_hours, pool.criterion
    lower, upper = pool.bounds(n)
    risk, side = pool.risk(n, mean)
    if group.verdict.differs:
        side = group.verdict
    elif criterion.rule == Rule.SHORTCUT:
        side = pool.side(mean)
    longer = side == Verdict.LONGER
    bound = upper if longer else lower

    own = pool.take(members)
    own_lower, own_upper = own.interval(n)
    at_most, at_least = own.fiducial(n).tails(bound)
    borderline = abs(mean - bound) <= _BORDERLINE * bound
    extreme = int(members[own.hours.argmax() if longer else own.hours.argmin()])
    shows_below, shows_above = _noticeable(pool, n, tested)
    found = group.verdict.differs
    return Group(
        variety=group.variety,
        n=n,
        mean_hours=mean,
        verdict=group.verdict,
        recommended=recommended,
        lower=lower,
        upper=upper,
        risk=risk,
        side=side,
        miss_risk=at_most if longer else at_least,
        family_risk=group.family_risk,
        confirmed=found and group.family_risk is not None and group.family_risk <= criterion.alpha,
        own_lower=own_lower,
        own_upper=own_upper,
        borderline=borderline,
        second_opinion_differs=(not own_lower <= pool.mean_hours <= own_upper) if borderline else None,
        rests_on_one=found and not _stands_without(extreme, pool, column, group, tested),
        extreme=extreme if found else None,
        shows_below=shows_below,
        shows_above=shows_above,
        excess_hours=n * (mean - pool.mean_hours) * len(pool) / (len(pool) - n),
    )


def _stands_without(event: int, pool: Pool, column: Column, group: Judged, tested: int) -> bool:
    others = np.arange(len(pool)) != event
    smaller, n = pool.take(others), group.n - 1
    total = round(group.n * group.mean_hours * TICKS) - pool.ticks[event]
    mean = total / (n * TICKS)
    if pool.criterion.rule != Rule.STRICT or not smaller.can_test(n):
        return smaller.verdict(n, mean) == group.verdict
    # Bonferroni's bound settles the clear cases without judging the whole family again.
    clear = pool.criterion.alpha / (4 * tested)
    if shuffled_tails(smaller.ticks, np.array([n]), np.array([total]), clear)[0] <= clear:
        return smaller.verdict(n, mean, family_risk=pool.criterion.alpha) == group.verdict
    again = smaller.judge({"": column.take(others)}, only=("", group.variety))
    return again[0].verdict == group.verdict


def _noticeable(pool: Pool, n: int, tested: int) -> tuple[float, float]:
    if pool.criterion.rule != Rule.STRICT:
        return pool.bounds(n)
    # Bonferroni's share of the risk; shuffling draws without replacement, which narrows the spread.
    share, narrowing = pool.criterion.alpha / (2 * tested), math.sqrt(1 - n / len(pool))
    lower, upper = (pool.quantile(n, end) - pool.mean_hours for end in (share, 1 - share))
    return pool.mean_hours + narrowing * lower, pool.mean_hours + narrowing * upper
