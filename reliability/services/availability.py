"""The standard indices of units and of the plant, for a period and month by month, and each unit's trend."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.plants.models import Plant
from reliability.labels import machine_label
from reliability.log import HOUR
from reliability.methods.indices import Hours, Indices, count_hours, indices, total
from reliability.methods.rules import Progress, no_progress
from reliability.methods.timeline import Mode
from reliability.methods.trend import Trend, failure_times, laplace_trend
from reliability.periods import add_months
from reliability.services.operation import Coverage, Operation, Scope, load_operation


@dataclass(frozen=True, kw_only=True)
class AvailabilitySettings(Scope):
    index: str = "af"  # the one whose monthly trend is drawn
    alpha: float = 0.05


@dataclass(frozen=True)
class Counted:
    hours: Hours

    @property
    def indices(self) -> Indices:
        return indices(self.hours)

    def figures(self) -> dict[str, Any]:
        """The hours and the indices under their usual abbreviations."""
        named = {name.rstrip("_"): value for name, value in vars(self.indices).items()}
        return {"ph": self.hours.ph, "ah": self.hours.ah, **vars(self.hours), **named}


@dataclass(frozen=True)
class Month(Counted):
    month: dt.date


@dataclass(frozen=True)
class UnitHours(Counted):
    name: str
    kind: str
    equipment_id: int | None
    capacity_mw: float | None
    in_plant: bool  # whether the plant's figures include it
    trend: Trend
    trend_family_risk: float | None = None
    trend_confirmed: bool = False

    @property
    def label(self) -> str:
        return machine_label(self.kind, self.name)


@dataclass(frozen=True)
class Availability:
    """`weighted` is by capacity, and None unless every unit's is known."""

    settings: AvailabilitySettings
    coverage: Coverage
    plant: Counted
    weighted: Counted | None
    units: list[UnitHours]
    months: list[Month]


def plant_availability(plant: Plant, settings: AvailabilitySettings, progress: Progress = no_progress) -> Availability:
    operation = load_operation(plant, settings)
    progress(0.7)
    return availability(operation, settings)


def availability(operation: Operation, settings: AvailabilitySettings) -> Availability:
    alpha = settings.alpha
    whole = np.array(operation.window) / HOUR
    counted = {name: count_hours(timeline, whole)[0] for name, timeline in operation.timelines.items()}
    trends = {name: unit_trend(operation, name, alpha) for name in operation.names}
    tested = sum(trend.u is not None for trend in trends.values())
    capacities, in_plant = _capacities(operation), set(operation.plant_units)
    units = []
    for name, trend in trends.items():
        facts, risk = operation.log.units[name], trend.family_risk(tested)
        unit = UnitHours(
            total(counted[name]), name, facts.kind, facts.equipment_id, capacities[name], name in in_plant, trend
        )
        units.append(replace(unit, trend_family_risk=risk, trend_confirmed=risk is not None and risk <= alpha))
    rows = [counted[name] for name in operation.plant_units]
    weights = [capacity for name in operation.plant_units if (capacity := capacities[name])]
    # Scaled to a mean of 1, so that the weighted sums still read as hours.
    weighted = total(rows, [w * len(rows) / sum(weights) for w in weights]) if 0 < len(weights) == len(rows) else None
    return Availability(
        settings=settings,
        coverage=operation.coverage,
        plant=Counted(total(rows)),
        weighted=Counted(weighted) if weighted else None,
        units=units,
        months=monthly(operation, operation.plant_units),
    )


def monthly(operation: Operation, names: list[str]) -> list[Month]:
    """These units together, in each month of the period."""
    if not operation.months:
        return []
    tables = np.array([count_hours(operation.timelines[name], operation.month_edges) for name in names])
    return [Month(total(tables[:, place]), month) for place, month in enumerate(operation.months)] if names else []


def trailing_years(months: Sequence[Month]) -> list[Counted | None]:
    """For each month, the twelve that end with it taken together; None until there are twelve."""
    table = np.array([list(vars(month.hours).values()) for month in months])
    return [Counted(total(table[end - 12 : end])) if end >= 12 else None for end in range(1, len(months) + 1)]


def unit_failures(operation: Operation, name: str) -> tuple[np.ndarray, np.ndarray, float]:
    """As `failure_times`, with the rows as positions in the log."""
    timeline = operation.timelines[name]
    down = len(timeline.mode) > 0 and timeline.mode[0] == Mode.FORCED
    return failure_times(timeline, down and operation.log.start[timeline.event[0]] / HOUR < timeline.edges[0])


def unit_trend(operation: Operation, name: str, alpha: float) -> Trend:
    """A unit that has not run since its last failure was observed up to that failure."""
    times, _, run = unit_failures(operation, name)
    return laplace_trend(times, run if len(times) and run > times[-1] else None, alpha)


def forced_shares(plant: Plant, last_months: list[dt.date]) -> dict[dt.date, dict[int, float]]:
    """For each month, each unit's forced time share over the twelve months that end with it, by equipment id.

    A unit that the log does not cover in those months is absent. The log is read once, however many months there are.
    """
    if not last_months:
        return {}
    scope = Scope(since=add_months(min(last_months), -11), until=add_months(max(last_months), 1))
    operation = load_operation(plant, scope)
    since, until = (
        np.array([operation.log.seconds(add_months(month, shift)) for month in last_months]) / HOUR
        for shift in (-11, 1)
    )
    shares: dict[dt.date, dict[int, float]] = {month: {} for month in last_months}
    for name, timeline in operation.timelines.items():
        forced, observed = (
            timeline.accumulated(rate, until) - timeline.accumulated(rate, since)
            for rate in (timeline.mode == Mode.FORCED, np.ones(len(timeline.mode)))
        )
        for month, down, hours in zip(last_months, forced.tolist(), observed.tolist(), strict=True):
            if hours > 0 and (unit := operation.log.units[name].equipment_id):
                shares[month][unit] = down / hours
    return shares


def _capacities(operation: Operation) -> dict[str, float | None]:
    """The register's, or else the largest that the unit's rows state."""
    log = operation.log
    stated = np.zeros(len(log.unit.varieties))
    np.fmax.at(stated, log.unit.codes, log.capacity)
    return {
        name: log.units[name].capacity_mw or largest or None
        for name, largest in zip(log.unit.varieties, stated.tolist(), strict=True)
    }
