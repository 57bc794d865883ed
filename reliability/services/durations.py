"""The tests on durations, each from a study to a part of a result. Pages, jobs and commands all call these."""

from dataclasses import dataclass, field, replace

import numpy as np
from django.utils.translation import gettext as _

from core.errors import UserError
from core.names import name_key
from reliability.columns import Column
from reliability.methods.bands import band_of
from reliability.methods.clusters import Cluster, find_clusters
from reliability.methods.groups import Group, compare_groups
from reliability.methods.individual import Estimate, estimate_individual
from reliability.methods.levels import Level
from reliability.methods.rules import Progress, Verdict, no_progress
from reliability.methods.unions import MOST_VARIETIES, Union, all_unions
from reliability.services.study import Study

UNIONS_KEPT = 15


@dataclass(frozen=True)
class Highlight:
    """A finding in brief, for lists and desks."""

    where: dict[str, tuple[str, ...]]
    n: int
    mean_hours: float
    against_hours: float
    verdict: Verdict
    confirmed: bool
    excess_hours: float | None = None


@dataclass(frozen=True)
class Culprit:
    """The one event on which a finding rests."""

    id: int
    plant: str
    hours: float


@dataclass(frozen=True)
class Compared:
    attribute: str
    pool_mean_hours: float | None
    groups: tuple[Group, ...] = ()
    levels: tuple[Level, ...] = ()
    unassigned: int = 0
    culprits: dict[str, Culprit] = field(default_factory=dict)  # by variety

    @property
    def tested(self) -> list[Group]:
        return [group for group in self.groups if group.verdict != Verdict.TOO_FEW]


@dataclass(frozen=True)
class Unions:
    attribute: str
    pool_mean_hours: float | None
    tried: int
    flagged: int
    confirmed: int
    firmest: tuple[Union, ...]
    chosen: Union | None


@dataclass(frozen=True)
class Individual:
    varieties: dict[str, str]
    estimate: Estimate | None


@dataclass(frozen=True)
class Clusters:
    clusters: tuple[Cluster, ...]
    rest_n: int
    rest_mean_hours: float | None


def compare(study: Study, attribute: str, progress: Progress = no_progress) -> Compared:
    if not len(study.pool):
        return Compared(attribute, None)
    found, events = compare_groups(study.pool, study.column(attribute), progress), study.events
    culprits = {
        group.variety: Culprit(
            int(events.ids[group.extreme]),
            events.units[events.unit.variety(group.extreme)].plant_code,
            float(events.hours[group.extreme]),
        )
        for group in found.groups
        if group.rests_on_one and group.extreme is not None
    }
    return Compared(attribute, study.pool.mean_hours, found.groups, found.levels, found.unassigned, culprits)


def unite(study: Study, attribute: str, progress: Progress = no_progress) -> Unions:
    """Every union where there are few enough varieties, and the one that the user chose."""
    column = study.column(attribute).compact()
    wanted = {_spelling(column, variety) for variety in study.settings.varieties.get(attribute, ())}
    chosen = tuple(variety for variety in column.varieties if variety in wanted)
    if wanted and not chosen:
        raise UserError(_("None of the varieties of the chosen union has events in this period."))
    if len(column.varieties) > MOST_VARIETIES and not chosen:
        raise UserError(
            _("“%(name)s” has %(count)d varieties. All unions can be tried for 12 at most: choose one union to test.")
            % {"name": attribute, "count": len(column.varieties)}
        )
    unions = all_unions(study.pool, column, progress) if len(column.varieties) <= MOST_VARIETIES else []
    smaller = [union for union in unions if union.n <= len(study.pool) / 2] or unions
    among_all = next((union for union in unions if union.varieties == chosen), None)
    return Unions(
        attribute=attribute,
        pool_mean_hours=study.sample.mean_hours,
        tried=len(unions),
        flagged=sum(union.verdict.differs for union in unions),
        confirmed=sum(union.confirmed for union in unions),
        firmest=tuple(
            sorted(smaller, key=lambda u: (not u.confirmed, u.family_risk * u.confirmed, u.risk))[:UNIONS_KEPT]
        ),
        chosen=among_all or (_one_union(study, column, chosen) if chosen else None),
    )


def _one_union(study: Study, column: Column, varieties: tuple[str, ...]) -> Union | None:
    inside = Column(column.mask(*varieties).astype(np.int32) - 1, ("",))
    group = compare_groups(study.pool, inside).groups[0]
    if group.risk is None or group.family_risk is None:
        return None
    return Union(varieties, group.n, group.mean_hours, group.risk, group.family_risk, group.verdict, group.confirmed)


def individual(study: Study, attribute: str = "", progress: Progress = no_progress) -> Individual:
    """The object is described by `settings.varieties`."""
    asked = {name: varieties[0] for name, varieties in study.settings.varieties.items() if varieties}
    if not asked or any(len(varieties) > 1 for varieties in study.settings.varieties.values()):
        raise UserError(_("Describe the object by one variety of each attribute that matters, and by one at least."))
    columns = {name: study.column(name) for name in asked}
    varieties = {name: _spelling(columns[name], variety) for name, variety in asked.items()}
    progress(0.1)
    return Individual(varieties, estimate_individual(study.pool, columns, varieties) if len(study.pool) else None)


def clusters(study: Study, attribute: str = "", progress: Progress = no_progress) -> Clusters:
    if not len(study.pool):
        return Clusters((), 0, None)
    found = find_clusters(study.pool, study.columns(), progress)
    return Clusters(found.clusters, found.rest_n, found.rest_mean_hours)


def _spelling(column: Column, text: str) -> str:
    """The variety that `text` means: itself in any spelling, or the band that holds that number."""
    same = [variety for variety in column.varieties if name_key(variety) == name_key(text)]
    number = Column.of([text]).numbers()
    if not same and number is not None and any("…" in variety for variety in column.varieties) and column.ordered:
        return band_of(float(number[0]), column) or text
    return text if text in same or not same else same[0]


def group_highlights(part: Compared) -> list[Highlight]:
    return [
        replace(_highlight({part.attribute: (group.variety,)}, group, part), excess_hours=group.excess_hours)
        for group in part.groups
        if group.verdict.differs
    ]


def union_highlights(part: Unions) -> list[Highlight]:
    # Among thousands of unions some are always flagged, so one that the user did not choose must be confirmed.
    unions = [part.chosen] if part.chosen else [union for union in part.firmest[:1] if union.confirmed]
    return [_highlight({part.attribute: union.varieties}, union, part) for union in unions if union.verdict.differs]


def _highlight(where: dict[str, tuple[str, ...]], found: Group | Union, part: Compared | Unions) -> Highlight:
    return Highlight(where, found.n, found.mean_hours, part.pool_mean_hours or 0, found.verdict, found.confirmed)


def individual_highlights(part: Individual) -> list[Highlight]:
    if not part.estimate or not part.estimate.steps:
        return []
    estimate, steps = part.estimate, part.estimate.steps
    start = steps[0].pool_mean_hours
    verdict = Verdict.LONGER if estimate.mean_hours > start else Verdict.SHORTER
    where: dict[str, tuple[str, ...]] = {step.attribute: (step.variety,) for step in steps}
    return [Highlight(where, estimate.n, estimate.mean_hours, start, verdict, all(step.confirmed for step in steps))]


def cluster_highlights(part: Clusters) -> list[Highlight]:
    return [
        Highlight(
            {name: (variety,) for name, variety in cluster.where.items()},
            cluster.n,
            cluster.mean_hours,
            part.rest_mean_hours or 0,
            cluster.verdict,
            cluster.confirmed,
            cluster.excess_hours,
        )
        for cluster in part.clusters
    ]
