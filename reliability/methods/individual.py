"""Individual reliability: narrow the pool towards one object while its varieties really differ."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from reliability.columns import Column
from reliability.methods.rules import Pool, Verdict


@dataclass(frozen=True)
class Step:
    """One variety tried against the pool of that moment."""

    attribute: str
    variety: str
    n: int
    mean_hours: float | None
    pool_n: int
    pool_mean_hours: float
    verdict: Verdict
    risk: float | None = None
    family_risk: float | None = None
    confirmed: bool = False


@dataclass(frozen=True)
class Estimate:
    n: int
    mean_hours: float
    lower: float | None  # None where the durations left do not vary
    upper: float | None
    steps: tuple[Step, ...]
    refused: tuple[Step, ...]  # the varieties that did not differ in the last pool


def estimate_individual(pool: Pool, columns: Mapping[str, Column], varieties: Mapping[str, str]) -> Estimate:
    """`varieties` describe the object, by attribute. One that no event has is refused, like any that is too rare."""
    left = {name: columns[name] for name in varieties}
    steps: list[Step] = []
    while True:
        tried = [_try(pool, name, column, varieties[name]) for name, column in left.items()]
        differing = [step for step in tried if step.verdict.differs]
        if not differing:
            lower, upper = pool.interval(len(pool)) if pool.varies else (None, None)
            return Estimate(len(pool), pool.mean_hours, lower, upper, tuple(steps), tuple(tried))
        step = max(differing, key=lambda step: abs((step.mean_hours or 0) - step.pool_mean_hours))
        steps.append(step)
        inside = np.flatnonzero(left.pop(step.attribute).mask(step.variety))
        pool, left = pool.take(inside), {name: column.take(inside) for name, column in left.items()}


def _try(pool: Pool, attribute: str, column: Column, variety: str) -> Step:
    judged = pool.judge({attribute: column}, only=(attribute, variety), with_family=True)
    if not judged:
        return Step(attribute, variety, 0, None, len(pool), pool.mean_hours, Verdict.TOO_FEW)
    group = judged[0]
    risk = pool.risk(group.n, group.mean_hours)[0] if pool.can_test(group.n) else None
    confirmed = group.verdict.differs and group.family_risk is not None and group.family_risk <= pool.criterion.alpha
    return Step(
        attribute,
        variety,
        group.n,
        group.mean_hours,
        len(pool),
        pool.mean_hours,
        group.verdict,
        risk,
        group.family_risk,
        confirmed,
    )
