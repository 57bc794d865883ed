"""Each unit's time share in a state, whether it is out of the ordinary, and how the units' states went together."""

from dataclasses import dataclass, field, replace

import numpy as np
from django.utils.translation import gettext as _

from core import formats
from core.errors import UserError
from core.plants.models import Plant
from reliability.columns import Column
from reliability.labels import machine_label
from reliability.methods.groups import Group, compare_groups
from reliability.methods.rules import Criterion, Pool, Progress, Rule, no_progress
from reliability.methods.shares import event_hours, share_bound
from reliability.methods.timeline import Floats, Ints, Mode
from reliability.services.diagram import Diagram, Joint, Overlap, diagram, joints, overlaps
from reliability.services.operation import MODE_OF, Coverage, Operation, Scope, load_operation
from reliability.services.patterns import Patterns, PatternSettings, patterns
from reliability.states import FAMILIES

YEAR_HOURS = 8760.0
FEWEST_OBSERVED_HOURS, MOST_OBSERVED_HOURS = 1, 300 * YEAR_HOURS
MANY_UNITS = 20


@dataclass(frozen=True, kw_only=True)
class ShareSettings(Scope):
    state: str = "forced"
    rule: Rule | None = None  # fiducial, or strict where there are many units
    alpha: float = 0.05
    observed_hours: float = YEAR_HOURS  # of each unit, for a log with no dates


@dataclass(frozen=True)
class UnitShare:
    """`lower` and `upper` bound the share that so many events would take by chance; `test` is of their durations."""

    name: str
    kind: str
    equipment_id: int | None
    observed_hours: float
    family_hours: dict[str, float]
    hours: float
    share: float
    lower: float | None = None
    upper: float | None = None
    test: Group | None = None
    extreme_id: int | None = None  # the event that a finding leans on most

    @property
    def label(self) -> str:
        return machine_label(self.kind, self.name)


@dataclass(frozen=True)
class TimeShares:
    """`counts` asks whether the number of a unit's events is unusual, as each unit's `test` asks of their length."""

    settings: ShareSettings
    coverage: Coverage
    dated: bool
    share: float | None
    units: list[UnitShare]
    counts: Patterns
    joint_states: list[Joint] = field(default_factory=list)
    down_together: dict[str, list[Overlap]] = field(default_factory=dict)
    diagram: Diagram | None = None


def usual_rule(units: int) -> Rule:
    return Rule.STRICT if units > MANY_UNITS else Rule.FIDUCIAL


def plant_shares(plant: Plant, settings: ShareSettings, progress: Progress = no_progress) -> TimeShares:
    return time_shares(load_operation(plant, settings), settings, progress)


def time_shares(operation: Operation, settings: ShareSettings, progress: Progress = no_progress) -> TimeShares:
    dated = operation.span is not None
    if not dated:
        settings = replace(settings, since=None, until=None)
        operation = replace(operation, scope=settings)
    units = _unit_shares(operation, settings, progress)
    observed = sum(unit.observed_hours for unit in units)
    counting = PatternSettings(**vars(operation.scope.alone()), state=settings.state, alpha=settings.alpha)
    return TimeShares(
        settings=settings,
        coverage=operation.coverage,
        dated=dated,
        share=sum(unit.hours for unit in units) / observed if observed else None,
        units=units,
        counts=patterns(operation, counting, among=[unit.name for unit in units]),
        joint_states=joints(operation),
        down_together=overlaps(operation),
        diagram=diagram(operation, [unit.name for unit in units]),
    )


def _unit_shares(operation: Operation, settings: ShareSettings, progress: Progress = no_progress) -> list[UnitShare]:
    """Of the plant's units that were observed at all."""
    log = operation.log
    measure = _from_timelines if operation.span else _from_durations
    measured = measure(operation, settings) if len(log) or operation.span else {}
    if not measured:
        return []
    rows = np.concatenate([unit.rows for unit in measured.values()])
    hours = np.concatenate([unit.hours for unit in measured.values()])
    owners = np.repeat(np.arange(len(measured), dtype=np.int32), [len(unit.rows) for unit in measured.values()])
    pool = Pool(hours, Criterion(settings.rule or usual_rule(len(measured)), settings.alpha))
    compared = compare_groups(pool, Column(owners, tuple(measured)), progress).groups if len(pool) else ()
    tests = {group.variety: group for group in compared}

    shares = []
    for name, own in measured.items():
        facts, test, spent = log.units[name], tests.get(name), round(float(own.hours.sum()) + own.open_hours, 5)
        unit = UnitShare(
            name, facts.kind, facts.equipment_id, own.observed, own.by_family, spent, spent / own.observed, test=test
        )
        if test and test.lower is not None and test.upper is not None:
            lower, upper = (
                share_bound(mean, test.n, own.observed, own.open_hours) for mean in (test.lower, test.upper)
            )
            extreme = None if test.extreme is None else int(log.ids[rows[test.extreme]])
            unit = replace(unit, lower=lower, upper=upper, extreme_id=extreme)
        shares.append(unit)
    return shares


@dataclass(frozen=True)
class _Measured:
    """One unit's hours, with the first row and the hours of each closed event in the chosen state."""

    observed: float
    by_family: dict[str, float]
    rows: Ints
    hours: Floats
    open_hours: float = 0.0


def _from_timelines(operation: Operation, settings: ShareSettings) -> dict[str, _Measured]:
    log, measured = operation.log, {}
    # Hours in service have the row -1, which these look-ups find at their ends.
    in_state, is_open = np.append(log.in_states(settings.state), False), np.append(log.open, False)
    for name in operation.plant_units:
        timeline = operation.timelines[name]
        if len(timeline.mode):
            rows, hours = event_hours(timeline, in_state[timeline.row])
            lasting = np.isin(rows, timeline.event[is_open[timeline.row]])
            by_mode = np.bincount(timeline.mode, timeline.hours, len(Mode)).round(7).tolist()
            by_family = {family.value: by_mode[mode] for family, mode in MODE_OF.items()}
            measured[name] = _Measured(
                sum(by_mode), by_family, rows[~lasting], hours[~lasting], float(hours[lasting].sum())
            )
    return measured


def _from_durations(operation: Operation, settings: ShareSettings) -> dict[str, _Measured]:
    log, measured = operation.log, {}
    units, in_state = operation.unit_of_row, log.in_states(settings.state)
    for name in operation.plant_units:
        own = units.mask(name) & ~log.derating
        by_family = np.bincount(log.family[own], log.hours[own], len(FAMILIES)).tolist()
        if sum(by_family) > settings.observed_hours:
            raise UserError(
                _(
                    "The events of “%(unit)s” add up to %(hours)s, more than the hours observed. Give the time that"
                    " the log covers."
                )
                % {"unit": name, "hours": formats.hours(sum(by_family))}
            )
        rows = np.flatnonzero(own & in_state)
        measured[name] = _Measured(
            settings.observed_hours, dict(zip(map(str, FAMILIES), by_family, strict=True)), rows, log.hours[rows]
        )
    return measured
