"""The cluster search: which combinations of varieties make outages long, or short."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from reliability.columns import Column
from reliability.methods.rules import Judged, Pool, Progress, Rule, Verdict, no_progress

REST = -1
_SURELY_CHANCE = 0.3  # a family risk above this is not worth working out precisely
_OPPOSITE = {Verdict.LONGER: Verdict.SHORTER, Verdict.SHORTER: Verdict.LONGER}


@dataclass(frozen=True)
class Cluster:
    """The events that match `where` and are in no cluster found earlier."""

    where: dict[str, str]
    n: int
    mean_hours: float
    verdict: Verdict
    excess_hours: float  # n × (its mean − the rest's mean): what mending it would win
    family_risk: float  # the largest on the way to it, each among all the groups tried at that step
    confirmed: bool
    tier: int  # neighbours in mean that do not differ from each other share one


@dataclass(frozen=True, eq=False)
class Clustering:
    clusters: tuple[Cluster, ...]  # in the order found
    rest_n: int
    rest_mean_hours: float
    cluster_of_event: NDArray[np.int32]  # a position in `clusters`, or REST


def find_clusters(pool: Pool, columns: Mapping[str, Column], progress: Progress = no_progress) -> Clustering:
    cluster_of_event = np.full(len(pool), REST, dtype=np.int32)
    left, paths = np.arange(len(pool)), list[list[Judged]]()
    risks: list[float] = []

    def judge(events: NDArray[np.intp], names: Sequence[str], only: tuple[str, str] | None = None) -> list[Judged]:
        """Every group's verdict, or that of the `only` one with its family risk."""
        # The number of rounds is not known beforehand, so the share creeps towards 1.
        progress(len(paths) / (len(paths) + 6))
        tried = {name: columns[name].take(events) for name in names}
        return pool.take(events).judge(tried, only=only, with_family=bool(only), precise_up_to=_SURELY_CHANCE)

    judged = judge(left, list(columns))
    for side in (Verdict.LONGER, Verdict.SHORTER):
        while first := _start(judged, side, pool.take(left)):
            path, members, risk = _narrow(first, pool, left, columns, judge)
            cluster_of_event[members] = len(paths)
            paths.append(path)
            risks.append(risk)
            left = np.flatnonzero(cluster_of_event == REST)
            judged = judge(left, list(columns))

    rest_mean = pool.take(left).mean_hours
    tiers = _tiers(pool, [path[-1] for path in paths], cluster_of_event)
    clusters = tuple(
        Cluster(
            where={step.attribute: step.variety for step in path},
            n=path[-1].n,
            mean_hours=path[-1].mean_hours,
            verdict=path[-1].verdict,
            excess_hours=path[-1].n * (path[-1].mean_hours - rest_mean),
            family_risk=risk,
            confirmed=risk <= pool.criterion.alpha,
            tier=tier,
        )
        for path, risk, tier in zip(paths, risks, tiers, strict=True)
    )
    return Clustering(clusters, len(left), rest_mean, cluster_of_event)


def _start(judged: Sequence[Judged], side: Verdict, pool: Pool) -> Judged | None:
    """The group to narrow next. Where only echoes lie on this side, what causes them is taken out first."""
    if not any(group.verdict == side for group in judged):
        return None
    real = _without_echoes(judged, pool)
    return _most_extreme(real, side) or _most_extreme(real, _OPPOSITE[side])


def _without_echoes(judged: Sequence[Judged], pool: Pool) -> list[Judged]:
    """In a large log one very short variety drags the mean down until all its ordinary fellows count as longer.

    The strict rule passes over a group while one of its attribute stands out twice as far on the other side.
    """
    flagged = [group for group in judged if group.verdict.differs]
    if pool.criterion.rule != Rule.STRICT:
        return flagged

    def distance(group: Judged) -> float:
        return abs(group.mean_hours - pool.mean_hours) * (group.n / (len(pool) - group.n)) ** 0.5

    furthest = {(group.attribute, group.verdict): distance(group) for group in sorted(flagged, key=distance)}
    return [g for g in flagged if furthest.get((g.attribute, _OPPOSITE[g.verdict]), 0) <= 2 * distance(g)]


def _most_extreme(judged: Sequence[Judged], side: Verdict) -> Judged | None:
    """The furthest group of the attribute whose merged level lies furthest to that side."""
    levels: dict[str, list[Judged]] = {}
    for group in judged:
        if group.verdict == side:
            levels.setdefault(group.attribute, []).append(group)
    if not levels:
        return None
    sign = 1 if side == Verdict.LONGER else -1
    level = max(levels.values(), key=lambda groups: sign * _merged_mean(groups))
    return max(level, key=lambda group: sign * group.mean_hours)


def _merged_mean(groups: Sequence[Judged]) -> float:
    return round(sum(group.n * group.mean_hours for group in groups) / sum(group.n for group in groups), 9)


def _narrow(
    first: Judged,
    pool: Pool,
    events: NDArray[np.intp],
    columns: Mapping[str, Column],
    judge: Callable[..., list[Judged]],
) -> tuple[list[Judged], NDArray[np.intp], float]:
    """The steps to a cluster, its events, and the largest family risk on the way."""
    path, names, risk = list[Judged](), list(columns), 0.0
    step: Judged | None = first
    while step:
        if pool.criterion.rule != Rule.STRICT and risk < _SURELY_CHANCE:
            step = judge(events, names, (step.attribute, step.variety))[0]
        path.append(step)
        risk = max(risk, step.family_risk or 0)
        names.remove(step.attribute)
        events = events[columns[step.attribute].take(events).mask(step.variety)]
        step = _most_extreme(_without_echoes(judge(events, names), pool.take(events)), first.verdict)
    return path, events, risk


def _tiers(pool: Pool, clusters: Sequence[Judged], cluster_of_event: NDArray[np.int32]) -> list[int]:
    """From the longest down, a cluster joins the tier before it if neither is flagged in the pool of the two."""
    tiers, tier, held = [0] * len(clusters), -1, list[int]()
    for place in sorted(range(len(clusters)), key=lambda place: -clusters[place].mean_hours):
        joins = bool(held) and clusters[held[-1]].verdict == clusters[place].verdict
        if joins:
            both = np.flatnonzero(np.isin(cluster_of_event, [*held, place]))
            sides = Column((cluster_of_event[both] == place).astype(np.int32), ("tier", "next"))
            joins = not any(group.verdict.differs for group in pool.take(both).judge({"": sides}))
        tier, held = (tier, [*held, place]) if joins else (tier + 1, [place])
        tiers[place] = tier
    return tiers
