"""Everything that the log says of one unit's reliability."""

import datetime as dt
from dataclasses import dataclass, field, replace

import numpy as np

from core.names import name_key
from core.plants.models import Plant
from reliability.log import HOUR, EventLog
from reliability.methods.distribution import step_function
from reliability.methods.groups import Group, compare_groups
from reliability.methods.individual import Estimate, estimate_individual
from reliability.methods.rules import Progress, no_progress
from reliability.services.availability import (
    AvailabilitySettings,
    Counted,
    Month,
    UnitHours,
    availability,
    monthly,
    unit_failures,
)
from reliability.services.diagram import Diagram, diagram
from reliability.services.distributions import Steps
from reliability.services.log import load_log
from reliability.services.operation import Coverage, Operation, load_operation
from reliability.services.patterns import Patterns, PatternSettings, patterns
from reliability.services.shares import usual_rule
from reliability.services.study import Settings, Study

MOST_ATTRIBUTES, MOST_VARIETIES = 3, 6


@dataclass(frozen=True, kw_only=True)
class UnitSettings(AvailabilitySettings):
    equipment_id: int


@dataclass(frozen=True)
class Loss:
    variety: str
    events: int
    hours: float


@dataclass(frozen=True)
class Repairs:
    """How long the unit's closed forced outages took, beside the plant's."""

    plant_mean_hours: float | None = None
    groups_tested: int = 0
    group: Group | None = None
    extreme: tuple[int, float] | None = None  # the id and the hours of the event that a finding rests on
    estimate: Estimate | None = None
    own_steps: Steps | None = None
    plant_steps: Steps | None = None
    losses: dict[str, list[Loss]] = field(default_factory=dict)  # by attribute, the costliest first


@dataclass(frozen=True)
class UnitProfile:
    settings: UnitSettings
    coverage: Coverage
    unit: UnitHours
    plant: Counted
    months: list[Month]
    plant_months: list[Month]
    failure_hours: list[float]  # the hours of service run before each failure
    failure_ids: list[int]
    counts: Patterns
    repairs: Repairs
    diagram: Diagram | None
    now: list[tuple[int, str, bool, dt.datetime]]  # open events: id, state, whether a derating, start


def unit_profile(plant: Plant, settings: UnitSettings, progress: Progress = no_progress) -> UnitProfile:
    operation = load_operation(plant, settings)
    if operation.span is None:
        settings = replace(settings, since=None, until=None)
        operation = replace(operation, scope=settings)
    everyone = availability(operation, settings)
    unit = next(unit for unit in everyone.units if unit.equipment_id == settings.equipment_id)
    peers = [other.name for other in everyone.units if other.kind == unit.kind]
    progress(0.2)
    counts = patterns(operation, PatternSettings(**vars(settings.alone()), alpha=settings.alpha), among=peers)
    progress(0.4)
    # An outage that began in the period may run on in rows beyond it, so durations come from the whole log.
    whole = Operation.of(load_log(plant), settings)
    lasting = whole.log.take(whole.log.open & (whole.log.start <= whole.log.as_of) & whole.unit_of_row.mask(unit.name))
    times, rows, _ = unit_failures(operation, unit.name)
    nameplate = plant.equipment.get(pk=settings.equipment_id).attributes
    return UnitProfile(
        settings=settings,
        coverage=operation.coverage,
        unit=unit,
        plant=everyone.plant,
        months=monthly(operation, [unit.name]),
        plant_months=everyone.months,
        failure_hours=times.tolist(),
        failure_ids=operation.log.ids[rows].tolist(),
        counts=counts,
        repairs=_repairs(whole, settings, unit.name, peers, nameplate, progress),
        diagram=diagram(operation, [unit.name]),
        now=[
            (int(pk), state, bool(derating), whole.moment(start / HOUR))
            for pk, state, derating, start in zip(
                lasting.ids, lasting.derived("finer_state").values(), lasting.derating, lasting.start, strict=True
            )
        ],
    )


def _repairs(
    whole: Operation, settings: UnitSettings, name: str, peers: list[str], nameplate: dict[str, str], progress: Progress
) -> Repairs:
    chosen = Settings(
        since=settings.since,
        until=settings.until,
        rule=usual_rule(len(peers)),
        alpha=settings.alpha,
        join_minutes=settings.join_minutes,
        only={"unit": tuple(peers)},
    )
    study = Study(replace(whole.log, unit=whole.unit_of_row), chosen)
    if not len(study.pool):
        return Repairs()
    compared = compare_groups(study.pool, study.column("unit"), lambda share: progress(0.5 + share / 2))
    group = next((group for group in compared.groups if group.variety == name), None)
    events, own = study.events, study.events.unit.mask(name)
    plate = {name_key(attribute): str(variety) for attribute, variety in nameplate.items()}
    # With hardly any events of its own, a unit is judged by those of units like it.
    varieties = (
        {"unit": name} if own.sum() > 1 else {a: plate[name_key(a)] for a in events.attributes if name_key(a) in plate}
    )
    extreme = group.extreme if group and group.rests_on_one else None
    return Repairs(
        plant_mean_hours=study.pool.mean_hours,
        groups_tested=compared.tested,
        group=group,
        extreme=None if extreme is None else (int(events.ids[extreme]), float(events.hours[extreme])),
        estimate=estimate_individual(study.pool, {a: events.column(a) for a in varieties}, varieties)
        if study.pool.varies
        else None,
        own_steps=step_function(events.hours[own]) if own.any() else None,
        plant_steps=step_function(events.hours),
        losses=_losses(events.take(own)),
    )


def _losses(events: EventLog) -> dict[str, list[Loss]]:
    """By the attributes that tell this unit's outages apart, those with the fewest varieties first."""
    columns = {name: column.compact() for name, column in events.attributes.items()}
    telling = sorted(
        (name for name in columns if len(columns[name].varieties) > 1), key=lambda name: len(columns[name].varieties)
    )
    losses = {}
    for name in telling[:MOST_ATTRIBUTES]:
        column = columns[name]
        hours = np.bincount(column.codes + 1, events.hours)[1:].tolist()
        found = map(Loss, column.varieties, column.counts().tolist(), hours)
        losses[name] = sorted(found, key=lambda loss: -loss.hours)[:MOST_VARIETIES]
    return losses
