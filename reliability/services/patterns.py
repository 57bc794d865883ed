"""Whether failures gather in some varieties of an attribute more than chance would have them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from django.utils.translation import gettext as _

from core.errors import UserError
from core.names import name_key
from core.plants.models import Plant
from reliability.columns import EMPTY, Column, natural_order
from reliability.labels import attribute_label
from reliability.log import EventLog
from reliability.methods.joining import join_rows
from reliability.methods.patterns import FAILURES_PER_VARIETY, Pattern, find_pattern
from reliability.methods.rules import Progress, no_progress
from reliability.models import Event
from reliability.services.exposure import Basis, exposure_hours, usual_basis
from reliability.services.log import log_names, log_of
from reliability.services.operation import Coverage, Operation, Scope, counted_for, load_operation
from reliability.services.varieties import Members, band_values, counted_column, merged

MOST_VARIETIES = 5_000
RECENT_EVENTS = 10_000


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
    bands: dict[str, list[str]]  # the numbers in each band, where a numeric attribute was cut
    risk_by_service_hours: float | None = None  # where counting hours in service would change the verdict

    @property
    def counts(self) -> dict[str, int]:
        pairs = zip(self.varieties, self.pattern.varieties, strict=True)
        return {" + ".join(members): variety.count for members, variety in pairs}

    @property
    def counted(self) -> int:
        return sum(variety.count for variety in self.pattern.varieties)

    def values_of(self, place: int) -> list[str]:
        """The values in the log that one variety stands for."""
        return [value for member in self.varieties[place] for value in self.bands.get(member, [member])]

    def neighbours_merged(self) -> list[Members]:
        """Ordered varieties in equal runs, just long enough to have two failures each. Empty if that cannot help."""
        failures, size = self.counted, len(self.varieties)
        run = -(-FAILURES_PER_VARIETY * size // max(failures, 1))
        if not self.ordered or not 1 < run < size:
            return []
        return [sum(self.varieties[first : first + run], ()) for first in range(0, size, run)]


def pattern_choices(plant: Plant) -> tuple[list[str], dict[str, str]]:
    """The attributes of the latest events, and the label of each machine by its name in the log."""
    events = Event.objects.filter(plant=plant)
    latest = events.filter(pk__gte=events.order_by("-pk").values_list("pk", flat=True)[RECENT_EVENTS:].first() or 0)
    register = list(plant.equipment.select_related("parent"))
    names = log_names(register)
    machines = {names[item.pk]: str(item) for item in register if counted_for(item) == item}
    return log_of(latest, plant).attribute_names(), machines


def plant_patterns(plant: Plant, settings: PatternSettings, progress: Progress = no_progress) -> Patterns:
    operation = load_operation(plant, settings, attributes=True)
    # A period's first event may spell the attribute otherwise than the latest ones do.
    spelling = {name_key(name): name for name in operation.log.attributes}
    if settings.by not in operation.log.attribute_names():
        settings = replace(settings, by=spelling.get(name_key(settings.by), settings.by))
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
    progress: Progress = no_progress,
    among: list[str] | None = None,
) -> Patterns:
    """`nameplate` gives each unit's variety, where the attribute is on its nameplate. `among` limits the units."""
    names = among or _machines(operation, settings)
    events, rows = counted_events(operation, names, settings.state, settings.deratings)
    column = counted_column(events, settings.by, names)
    counts = dict(zip(column.varieties, column.counts().tolist(), strict=True))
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
    known = sorted(hours, key=natural_order) if hours else list(counts)
    kept = [variety for variety in known if variety not in settings.leave_out]
    varieties = merged(settings.by, kept, settings.merge, ordered)
    if len(varieties) > MOST_VARIETIES:
        raise UserError(
            _("“%(attribute)s” has over %(limit)d varieties. It looks like free text; choose another attribute.")
            % {"attribute": attribute_label(settings.by), "limit": MOST_VARIETIES}
        )

    def summed(values: Mapping[str, float]) -> list[float]:
        return [sum(values.get(member, 0) for member in members) for members in varieties]

    def test(exposure: list[float]) -> Pattern:
        return find_pattern(summed(counts), exposure, ordered=ordered, alpha=settings.alpha, progress=progress)

    exposure = summed(hours) if hours else None
    pattern, second_opinion = test(exposure or [len(members) for members in varieties]), None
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
        bands=band_values(events, settings.by, column),
        risk_by_service_hours=second_opinion,
    )


def counted_events(operation: Operation, names: list[str], state: str, deratings: bool = False) -> tuple[EventLog, int]:
    """The events that began in the period, open ones too, and how many rows they were joined from.

    Undated events belong to no period, so they count only when none is asked for.
    """
    log, scope, (since, until) = operation.log, operation.scope, operation.window
    log = replace(log, unit=operation.unit_of_row)
    joined = join_rows(log, scope.join_minutes)
    events = joined.events
    chosen = (events.start >= since) & (events.start < until)
    if not (scope.since or scope.until):
        chosen |= ~events.dated
    chosen &= events.in_states(state) & (deratings | ~events.derating)
    chosen &= events.unit.mask(*names)
    return events.take(chosen), int(chosen[joined.event_of_row].sum())


def _machines(operation: Operation, settings: PatternSettings) -> list[str]:
    """Units are compared with units, never with breakers."""
    if not settings.unit:
        return operation.plant_units if settings.by == "unit" else operation.names
    if settings.unit not in operation.names:
        raise UserError(_("This plant has no such equipment."))
    return [settings.unit]


def _matching_nameplate(events: EventLog, column: Column, nameplate: Mapping[str, str]) -> dict[str, str]:
    """The nameplates in the log's spelling, or nothing if any event says otherwise than its unit's."""
    if not nameplate:
        return {}
    spelling = {name_key(variety): variety for variety in column.varieties}
    plate = {name: spelling.get(name_key(variety), variety) for name, variety in nameplate.items()}
    said = set(zip(events.unit.values(), column.values(), strict=True))
    return plate if all(plate.get(name, "") == variety for name, variety in said) else {}
