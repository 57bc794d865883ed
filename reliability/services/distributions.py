"""Whether the whole distribution of a group's durations differs from the pool's."""

from dataclasses import dataclass, field

import numpy as np

from reliability.methods.distribution import GroupDistribution, compare_distributions, step_function
from reliability.methods.rules import Progress, Verdict, no_progress
from reliability.services.durations import Highlight
from reliability.services.study import Study

MOST_DRAWN = 12

Steps = tuple[list[float], list[float]]  # durations, and the share at or below each


@dataclass(frozen=True)
class Shape:
    variety: str
    mean_hours: float
    median_hours: float
    test: GroupDistribution
    steps: Steps | None  # kept for the groups that stand out most


@dataclass(frozen=True)
class Distributions:
    attribute: str
    pool_mean_hours: float | None = None
    pool_steps: Steps | None = None
    groups: list[Shape] = field(default_factory=list)


def distributions(study: Study, attribute: str, progress: Progress = no_progress) -> Distributions:
    hours, column = study.events.hours, study.column(attribute)
    if not len(hours):
        return Distributions(attribute)
    criterion = study.pool.criterion
    tests = compare_distributions(hours, column.codes, alpha=criterion.alpha, seed=criterion.seed, progress=progress)
    tested = sorted((test for test in tests if test.risk is not None), key=lambda test: test.risk or 0)
    drawn = {test.group for test in tested[:MOST_DRAWN]}
    members = np.split(hours[np.argsort(column.codes, kind="stable")], np.cumsum(np.bincount(column.codes + 1)))[1:]
    groups = [
        Shape(
            column.varieties[test.group],
            float(own.mean()),
            float(np.median(own)),
            test,
            step_function(own) if test.group in drawn else None,
        )
        for test in tests
        for own in [members[test.group]]
    ]
    return Distributions(attribute, study.pool.mean_hours, step_function(hours), groups)


def highlights(part: Distributions) -> list[Highlight]:
    """Only groups whose mean lies on the side that their durations lean to: a summary speaks of means."""
    pool = part.pool_mean_hours or 0
    return [
        Highlight(
            {part.attribute: (group.variety,)},
            test.n,
            group.mean_hours,
            pool,
            Verdict.LONGER if test.longer else Verdict.SHORTER,
            test.confirmed,
        )
        for group in part.groups
        if (test := group.test).verdict == "differs" and test.longer == (group.mean_hours > pool)
    ]
