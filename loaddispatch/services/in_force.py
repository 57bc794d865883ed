"""The approved setpoints for a time, and whether they still fit the plant."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from core import formats
from core.plants.models import AuditEntry, Plant
from loaddispatch.models import Plan, PlanInterval, Setpoint
from loaddispatch.schedule import LONGEST_PERIOD, day_bounds
from loaddispatch.services.fleet import Fleet, UnitState
from loaddispatch.wording import unit_label


@dataclass(frozen=True)
class Slot:
    """An interval of a plan, or the part of it that no later plan covers."""

    start: dt.datetime
    end: dt.datetime
    interval: PlanInterval

    def mw_of(self, unit_id: int) -> float | None:
        return next((setpoint.mw for setpoint in self.interval.setpoints if setpoint.unit_id == unit_id), None)


@dataclass(frozen=True)
class Mismatch:
    """From `moment` on, the plant is not as the plan assumed."""

    moment: dt.datetime
    reason: str


@dataclass(frozen=True)
class UnitOrders:
    """A load of None means stopped. `next_at` is None if nothing changes as far as approved plans reach."""

    state: UnitState
    mw: float | None
    next_mw: float | None
    next_at: dt.datetime | None


@dataclass(frozen=True)
class CheckedSlot:
    slot: Slot
    stale_reason: str

    @property
    def stale(self) -> bool:
        return bool(self.stale_reason)

    @property
    def plan(self) -> Plan:
        return self.slot.interval.plan


@dataclass(frozen=True)
class InForce(CheckedSlot):
    units: list[UnitOrders]
    planned_until: dt.datetime
    goes_stale: Mismatch | None  # for a plan that fits now: the first time ahead at which it will not

    def of_unit(self, unit_id: int) -> UnitOrders | None:
        return next((orders for orders in self.units if orders.state.unit.pk == unit_id), None)


def in_force(
    plant: Plant, moment: dt.datetime | None = None, ahead: dt.timedelta = dt.timedelta(days=1)
) -> InForce | None:
    """None when no approved plan covers the time. At most six queries."""
    moment = (moment or timezone.now()).astimezone(dt.UTC)
    coming = slots(plant, moment, moment + ahead)
    if not coming or coming[0].start > moment:
        return None
    gap = next((place for place, (one, other) in enumerate(pairwise(coming), 1) if one.end < other.start), None)
    present, *later = coming[:gap]
    fleet = Fleet(plant, moment, moment + ahead)
    states = fleet.at(moment)
    units = []
    for state in states:
        mw = present.mw_of(state.unit.pk)
        change = next((slot for slot in later if slot.mw_of(state.unit.pk) != mw), None)
        units.append(UnitOrders(state, mw, (change or present).mw_of(state.unit.pk), change.start if change else None))
    reason = _difference(present.interval.setpoints, states)
    goes_stale = None if reason or not ahead else first_mismatch([present, *later], fleet)
    return InForce(present, reason, units, (later or [present])[-1].end, goes_stale)


def day_in_force(plant: Plant, day: dt.date) -> list[CheckedSlot]:
    """An interval is stale if the plant differs from its plan at any time in it."""
    start, end = day_bounds(day, plant.zone)
    approved = [slot for slot in slots(plant, start, end) if slot.start < end]
    fleet = Fleet(plant, start, end)
    found = [first_mismatch([slot], fleet) for slot in approved]
    return [CheckedSlot(slot, each.reason if each else "") for slot, each in zip(approved, found, strict=True)]


def slots(plant: Plant, since: dt.datetime, until: dt.datetime) -> list[Slot]:
    """What is approved from `since` to `until`, both included: for each stretch of time, the latest approval."""
    # An interval that touches the period may be cut short by a later plan outside it.
    first, last = since - LONGEST_PERIOD, until + LONGEST_PERIOD
    plans = plant.plans.filter(approval__isnull=False, valid_until__gt=first, valid_from__lte=last)
    nearby = PlanInterval.objects.filter(plan__in=plans, end__gt=first, start__lte=last)
    laid: list[tuple[dt.datetime, dt.datetime, int]] = []
    covered: list[tuple[dt.datetime, dt.datetime]] = []
    rows = nearby.order_by("-plan__approval", "start").values_list("start", "end", "pk", "plan_id")
    span: dict[int, tuple[dt.datetime, dt.datetime]] = {}
    for start, end, pk, plan_id in rows:
        if plan_id not in span:
            covered = list(span.values())
        span[plan_id] = (span.get(plan_id, (start,))[0], end)
        if end > since and start <= until:
            laid += [(*part, pk) for part in uncovered(start, end, covered) if part[1] > since and part[0] <= until]
    intervals = PlanInterval.objects.select_related("plan").in_bulk({pk for *_times, pk in laid})
    for interval in intervals.values():
        interval.plan.plant = plant
    return [Slot(start, end, intervals[pk]) for start, end, pk in sorted(laid)]


def uncovered(
    start: dt.datetime, end: dt.datetime, covered: Sequence[tuple[dt.datetime, dt.datetime]]
) -> list[tuple[dt.datetime, dt.datetime]]:
    """The parts of a stretch of time that lie outside all of `covered`."""
    parts = []
    for cover_start, cover_end in sorted(covered):
        if start < cover_start < end:
            parts.append((start, cover_start))
        if cover_start < end:
            start = max(start, cover_end)
    return [*parts, (start, end)] if start < end else parts


def first_mismatch(planned: Sequence[Slot], fleet: Fleet) -> Mismatch | None:
    """Within the fleet's period."""
    changes = fleet.changes()
    states: dict[int, list[UnitState]] = {}
    for slot in planned:
        if slot.end <= fleet.since or slot.start > fleet.until:
            continue
        start = max(slot.start, fleet.since)
        for moment in (start, *(change for change in changes if start < change < slot.end)):
            passed = sum(change <= moment for change in changes) + (moment == fleet.until)
            if passed not in states:
                states[passed] = fleet.at(moment)
            if reason := _difference(slot.interval.setpoints, states[passed]):
                return Mismatch(moment, reason)
    return None


def last_change(plant: Plant) -> int | None:
    """Differs after anyone has changed anything in the plant."""
    # Asked on every poll, and the ORM would take ten times as long to build the query as the database to answer it.
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT MAX(id) FROM {AuditEntry._meta.db_table} WHERE plant_id = %s", [plant.pk])
        return cursor.fetchone()[0]


def awaiting_approval(plant: Plant) -> QuerySet[Plan]:
    """The drafts whose time has not passed, the soonest first."""
    return plant.plans.filter(approval=None, valid_until__gt=timezone.now()).order_by("valid_from", "-pk")


def _difference(setpoints: Sequence[Setpoint], states: Sequence[UnitState]) -> str:
    running = {state.unit.pk: state for state in states if state.running}
    reasons = []
    for setpoint in setpoints:
        state = running.pop(setpoint.unit_id, None)
        facts = {"unit": unit_label(setpoint.unit)}
        if state is None:
            reasons.append(_("%(unit)s is stopped, but the plan gives it load.") % facts)
        elif (state.min_mw, state.max_mw) != (setpoint.min_mw, setpoint.max_mw):
            facts |= {"now": _range(state.min_mw, state.max_mw), "then": _range(setpoint.min_mw, setpoint.max_mw)}
            reasons.append(_("%(unit)s: the limits have changed from %(then)s to %(now)s.") % facts)
        elif state.settings.ramp_mw_per_min != setpoint.ramp_mw_per_min:
            reasons.append(_("%(unit)s: the ramp rate has changed.") % facts)
    started = _("%(unit)s is running, but the plan leaves it out.") if running else ""
    return " ".join([*reasons, *(started % {"unit": state.unit} for state in running.values())])


def _range(least: float, most: float) -> str:
    return (
        formats.megawatts(most) if least == most else f"{formats.number(least, 1, trim=True)}–{formats.megawatts(most)}"
    )
