"""Whether failures gather in some varieties of an attribute more than chance would have them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from django.utils.translation import gettext as _

from core.errors import UserError
from core.names import name_key
from core.plants.models import Plant
from reliability.columns import EMPTY, Column, natural_order
from reliability.labels import attribute_label, variety_label
from reliability.log import EventLog
from reliability.methods.joining import join_rows
from reliability.methods.patterns import FAILURES_PER_VARIETY, Pattern, find_pattern
from reliability.services.exposure import Basis, exposure_hours, usual_basis
from reliability.services.operation import Coverage, Operation, Scope, load_operation

MOST_VARIETIES = 5_000

Members = tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class PatternSettings(Scope):
    """With `ordered` None, the attribute decides. Each item of `merge` lists varieties to be counted as one."""

    by: str = "unit"
    state: str = "forced"
    unit: str = ""
    ordered: bool | None = None
    exposure: Literal["auto", "service", "calendar", "equal"] = "auto"
    merge: tuple[Members, ...] = ()
    leave_out: Members = ()
    deratings: bool = False
    alpha: float = 0.05


@dataclass(frozen=True)
class Patterns:
    """`varieties`, `hours` and `pattern.varieties` go together; a merged variety has several members."""

    settings: PatternSettings
    coverage: Coverage
    rows: int
    events: int
    blank: int  # events with the attribute left empty
    ordered: bool
    basis: Basis
    varieties: list[Members]
    hours: list[float] | None
    pattern: Pattern
    risk_by_service_hours: float | None = None  # where counting hours in service would change the verdict

    @property
    def counts(self) -> dict[str, int]:
        pairs = zip(self.varieties, self.pattern.varieties, strict=True)
        return {" + ".join(members): variety.count for members, variety in pairs}

    def neighbours_merged(self) -> list[Members]:
        """Ordered varieties in equal runs, just long enough to have two failures each. Empty if that cannot help."""
        failures, size = sum(self.counts.values()), len(self.varieties)
        run = -(-FAILURES_PER_VARIETY * size // max(failures, 1))
        if not self.ordered or not 1 < run < size:
            return []
        return [sum(self.varieties[first : first + run], ()) for first in range(0, size, run)]


def plant_patterns(
    plant: Plant, settings: PatternSettings, progress: Callable[[float], None] = lambda share: None
) -> Patterns:
    operation = load_operation(plant, settings, attributes=True)
    names = {facts.equipment_id: name for name, facts in operation.log.units.items()}
    nameplate = {
        names[pk]: str(value)
        for pk, attributes in plant.equipment.values_list("pk", "attributes")
        for attribute, value in attributes.items()
        if pk in names and name_key(attribute) == name_key(settings.by)
    }
    return patterns(operation, settings, nameplate, progress)


def patterns(
    operation: Operation,
    settings: PatternSettings,
    nameplate: Mapping[str, str] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Patterns:
    """`nameplate` gives each unit's variety, where the attribute is on its nameplate."""
    events, rows = counted_events(operation, settings.state, settings.deratings, settings.unit)
    column = _column(events, settings)
    counts = dict(zip(column.varieties, column.counts().tolist(), strict=True))
    names = [name for name in operation.names if settings.unit in ("", name)]
    plate = _matching_nameplate(events, column, nameplate or {})

    def hours_by(basis: Basis) -> dict[str, float] | None:
        """None too if some failure has no hours behind it, or no date to lie among them."""
        hours = exposure_hours(operation, settings.by, basis, names, plate) if events.dated.all() else None
        return hours if hours and all(variety in hours for variety, count in counts.items() if count) else None

    basis = usual_basis(operation, settings.by) if settings.exposure == "auto" else settings.exposure
    if basis == "service" and not hours_by(basis):
        basis = "calendar"
    hours = hours_by(basis)
    ordered = column.ordered if settings.ordered is None else settings.ordered
    varieties = _merged(sorted(hours, key=natural_order) if hours else list(counts), settings, ordered)
    if len(varieties) > MOST_VARIETIES:
        raise UserError(
            _("“%(attribute)s” has over %(limit)d varieties. It looks like free text; choose another attribute.")
            % {"attribute": attribute_label(settings.by), "limit": MOST_VARIETIES}
        )

    def summed(values: Mapping[str, float]) -> list[float]:
        return [sum(values.get(member, 0) for member in members) for members in varieties]

    def test(exposure: list[float] | None) -> Pattern:
        return find_pattern(summed(counts), exposure, ordered=ordered, alpha=settings.alpha, progress=progress)

    exposure = summed(hours) if hours else None
    pattern, second_opinion = test(exposure), None
    if hours and basis == "calendar" and (service := hours_by("service")) and all(summed(service)):
        other = pattern if operation.log.in_states("forced").all() else test(summed(service))
        second_opinion = other.risk if other.verdict != pattern.verdict else None
    return Patterns(
        settings=settings,
        coverage=operation.coverage,
        rows=rows,
        events=len(events),
        blank=int((column.codes == EMPTY).sum()),
        ordered=ordered,
        basis=basis if hours else "equal",
        varieties=varieties,
        hours=exposure,
        pattern=pattern,
        risk_by_service_hours=second_opinion,
    )


def counted_events(operation: Operation, state: str, deratings: bool = False, unit: str = "") -> tuple[EventLog, int]:
    """The events that began in the period, open ones too, and how many rows they were joined from.

    Undated events belong to no period, so they count only when none is asked for. A part's events are its unit's.
    """
    log, scope, (since, until) = operation.log, operation.scope, operation.window
    log = replace(log, unit=log.unit.renamed(lambda name: log.units[name].parent or name))
    joined = join_rows(log, scope.join_minutes)
    events = joined.events
    chosen = (events.start >= since) & (events.start < until)
    if not (scope.since or scope.until):
        chosen |= ~events.dated
    chosen &= events.in_states(state) & (deratings | ~events.derating)
    if unit:
        chosen &= events.unit.mask(unit)
    return events.take(chosen), int(chosen[joined.event_of_row].sum())


def _column(events: EventLog, settings: PatternSettings) -> Column:
    if settings.by not in events.attribute_names():
        return Column(np.full(len(events), EMPTY, np.int32), ())
    column = events.column(settings.by)
    if settings.by == "unit" and settings.unit:
        return column.compact()
    return replace(column, ordered=column.ordered or (settings.by != "unit" and column.numbers() is not None))


def _matching_nameplate(events: EventLog, column: Column, nameplate: Mapping[str, str]) -> dict[str, str]:
    """The nameplates in the log's spelling, or nothing if any event says otherwise than its unit's."""
    if not nameplate:
        return {}
    spelling = {name_key(variety): variety for variety in column.varieties}
    plate = {name: spelling.get(name_key(variety), variety) for name, variety in nameplate.items()}
    said = set(zip(events.unit.values(), column.values(), strict=True))
    return plate if all(plate.get(name, "") == variety for name, variety in said) else {}


def _merged(varieties: list[str], settings: PatternSettings, ordered: bool) -> list[Members]:
    """Merges that share a variety become one. A variety that this period does not have is passed over."""
    kept = [variety for variety in varieties if variety not in settings.leave_out]
    place = {variety: number for number, variety in enumerate(kept)}
    group_of = {variety: frozenset([variety]) for variety in kept}
    for members in settings.merge:
        group = frozenset().union(*(group_of[member] for member in members if member in place))
        group_of |= dict.fromkeys(group, group)
    groups = [tuple(sorted(group, key=place.__getitem__)) for group in dict.fromkeys(group_of.values())]
    for members in groups:
        if ordered and place[members[-1]] - place[members[0]] >= len(members):
            raise UserError(
                _("Ordered varieties merge only with their neighbours. To merge %(varieties)s, treat them as named.")
                % {"varieties": ", ".join(variety_label(settings.by, member) for member in members)}
            )
    return groups
