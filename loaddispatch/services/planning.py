"""A schedule worked out into a plan for the units as they will stand."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

from django.utils import timezone
from django.utils.translation import gettext as _

from core import formats
from core.errors import UserError
from core.plants.models import Plant
from core.results import fingerprint, to_json
from loaddispatch import wording
from loaddispatch.methods.sharing import Mode, fuel_per_hour
from loaddispatch.models import Plan, PlanInterval, Setpoint
from loaddispatch.schedule import Period, check_schedule
from loaddispatch.services.calculation import Basis, Caveats, caveats, refusals_worded
from loaddispatch.services.fleet import Fleet
from loaddispatch.services.in_force import slots
from tte_analysis.services.summaries import unit_condition

if TYPE_CHECKING:
    from loaddispatch.methods.day import DayCannotBeMet, DayPlan


@dataclass(frozen=True)
class PlanNotes:
    """Kept with a plan. `jump` and `abrupt` are as in `DayPlan`."""

    scores_month: dt.date | None
    caveats: Caveats
    jump: bool
    abrupt: bool


def work_out(
    plant: Plant, schedule: Sequence[Period], mode: Mode, *, whole: bool = False
) -> tuple[Plan, list[PlanInterval]]:
    """A plan, not yet stored. Unless `whole` is asked for, a schedule that has begun is planned from now on."""
    schedule = [Period(each.start.astimezone(dt.UTC), each.end.astimezone(dt.UTC), each.plant_mw) for each in schedule]
    check_schedule(schedule, plant.zone)
    now = timezone.now().replace(microsecond=0)
    start = now if not whole and schedule[0].start < now < schedule[-1].end else schedule[0].start
    fleet = Fleet(plant, start, schedule[-1].end)
    pieces = _pieces(schedule, fleet)
    day, equal = _solve(plant, pieces, mode, start)
    intervals = [
        PlanInterval(
            start=max(period.start, start),
            end=period.end,
            plant_mw=round(sum(setpoints), 1),
            loads=to_json(_setpoints(basis, setpoints)),
            moved_by_ramps=moved,
            fuel=fuel_per_hour(basis.running, setpoints),
            fuel_equal=fuel_per_hour(basis.running, equal_setpoints),
        )
        for (period, basis), setpoints, moved, equal_setpoints in zip(
            pieces, day.setpoints_mw, day.moved, equal.setpoints_mw, strict=True
        )
    ]
    bases = list({id(basis): basis for _period, basis in pieces}.values())
    plan = Plan(
        plant=plant,
        mode=mode.value,
        valid_from=start,
        valid_until=schedule[-1].end,
        settings={"schedule": to_json(schedule)},
        result=to_json(
            PlanNotes(
                next(filter(None, (basis.scores_month for basis in bases)), None), caveats(bases), day.jump, day.abrupt
            )
        ),
        fingerprint=fingerprint(schedule, mode, [basis.running for basis in bases]),
    )
    return plan, intervals


def _pieces(schedule: Sequence[Period], fleet: Fleet) -> list[tuple[Period, Basis]]:
    """The periods from the fleet's first moment on, cut wherever a unit starts, stops or changes its limits."""
    condition, changes = unit_condition(fleet.plant), fleet.changes()
    bases = {fleet.since: Basis.of(fleet.at(fleet.since), condition)}
    basis = bases[fleet.since]
    for moment in changes:
        changed = Basis.of(fleet.at(moment), condition)
        if changed.running != basis.running:
            bases[moment] = basis = changed
    pieces = []
    basis = bases.pop(fleet.since)
    for period in schedule:
        if period.end > fleet.since:
            cuts = [moment for moment in bases if period.start < moment < period.end]
            for start, end in pairwise([period.start, *cuts, period.end]):
                basis = bases.get(start, basis)
                pieces.append((replace(period, start=start, end=end), basis))
    return pieces


def _solve(
    plant: Plant, pieces: list[tuple[Period, Basis]], mode: Mode, start: dt.datetime
) -> tuple["DayPlan", "DayPlan"]:
    """The day in this mode and in equal shares."""
    # SciPy's optimiser takes a third of a second to import, which only planning should pay.
    from loaddispatch.methods.day import DayCannotBeMet, Interval, plan_day

    intervals = [
        Interval(period.plant_mw, (period.end - period.start).total_seconds() / 60, basis.running, basis.standby)
        for period, basis in pieces
    ]
    just_before = start - dt.timedelta(microseconds=1)
    earlier = [slot.interval.setpoints for slot in slots(plant, just_before, just_before)]
    before = {setpoint.unit: setpoint.mw for setpoints in earlier for setpoint in setpoints}
    with refusals_worded():
        try:
            day = plan_day(intervals, mode, before)
        except DayCannotBeMet as failure:
            raise UserError(_why_not(failure, pieces[failure.interval][0], plant)) from None
    has_fuel = any(all(unit.curve for unit in basis.running) for _period, basis in pieces)
    return day, plan_day(intervals, Mode.EQUAL, before) if has_fuel and mode is not Mode.EQUAL else day


def _why_not(failure: "DayCannotBeMet", period: Period, plant: Plant) -> str:
    if failure.reach is None:
        text = _("At their ramp rates these units cannot get within their new limits in time: %(units)s.")
        reason = text % {"units": wording.unit_list(failure.units)}
    else:
        reason = (wording.cannot_reach if failure.because_of_ramps else wording.cannot_carry)(failure.reach)
    start, end = formats.moment(period.start, plant.zone), wording.clock(period.end, plant.zone, is_end=True)
    text = _("The schedule cannot be met. It first fails in the interval %(start)s–%(end)s. %(reason)s")
    return text % {"start": start, "end": end, "reason": reason}


def _setpoints(basis: Basis, loads: Sequence[float]) -> list[Setpoint]:
    return [
        Setpoint(state.unit.pk, unit.name, mw, unit.min_mw, unit.max_mw, unit.ramp_mw_per_min)
        for state, unit, mw in zip(basis.running_states, basis.running, loads, strict=True)
    ]
