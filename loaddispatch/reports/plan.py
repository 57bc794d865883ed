"""A plan as a form: its setpoints interval by interval, and who answers for it."""

from collections.abc import Iterable, Sequence

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from core import formats
from core.plants.models.plant import natural_order
from core.reports import Axis, Bullets, Cell, Chart, Column, Figure, Finding, Line, Link, Report, Table
from core.reports.description import Row
from loaddispatch.methods.sharing import Mode
from loaddispatch.models import Plan, PlanInterval
from loaddispatch.reports.parts import MOST_UNITS_DRAWN, mw_column, scores_source, unit_columns
from loaddispatch.services.in_force import Mismatch, uncovered
from loaddispatch.services.plans import approved_alongside, notes_of
from loaddispatch.wording import MODE_LABELS, clock, fuel_against_equal, unit_label


def plan_report(plan: Plan, found: Mismatch | None) -> Report:
    plant, notes = plan.plant, notes_of(plan)
    intervals = list(plan.intervals.all())
    names = sorted({setpoint.unit for interval in intervals for setpoint in interval.setpoints}, key=natural_order)
    remarks = notes.caveats.sentences()
    if moved := sum(interval.moved_by_ramps for interval in intervals):
        text = ngettext(
            "In %(count)s interval the ramp rates move the setpoints from that interval's own answer.",
            "In %(count)s intervals the ramp rates move the setpoints from those intervals' own answers.",
            moved,
        )
        remarks.insert(0, text % {"count": moved})
    jump = _("The first setpoints are too far from those of the plan before to be reached at the ramp rates.")
    abrupt = _("To meet the schedule, a unit has to start or stop faster than its ramp rate allows.")
    warnings = [Finding(text, "warn") for text, holds in ((jump, notes.jump), (abrupt, notes.abrupt)) if holds]
    return Report(
        _("Load plan %(number)s") % {"number": plan.pk},
        plant=str(plant),
        origin=plant.origin,
        period=span_of(plan),
        subtitle=MODE_LABELS[Mode(plan.mode)],
        findings=[*_standing(plan, found), *warnings],
        figures=_figures(plan, intervals),
        body=[
            _chart(intervals, names),
            _table(plan, intervals, names),
            scores_source(plant, notes.scores_month),
            *([Bullets(remarks, _("Keep in mind"))] if remarks else []),
        ],
        signatures=[_("Shift supervisor")],
        stamp=_("Drafted by %(person)s at %(time)s with Zveno %(version)s.")
        % {"person": plan.author, "time": formats.moment(plan.created_at, plant.zone), "version": plan.version},
    )


def history_table(plans: Iterable[Plan]) -> Table:
    """Of plans as `services.plans.history` gives them."""
    columns = [
        Column(_("Plan")),
        Column(_("Period")),
        Column(_("Mode")),
        Column(_("State")),
        Column(_("Drafted by")),
        Column(_("Approved by")),
        Column(_("Approved at"), "datetime"),
    ]
    rows: list[Row] = [
        [
            Cell(str(plan), plan.get_absolute_url()),
            span_of(plan),
            MODE_LABELS[Mode(plan.mode)],
            _state(plan),
            plan.author,
            plan.approved_by or None,
            plan.approved_at,
        ]
        for plan in plans
    ]
    return Table(_("All plans"), columns, rows)


def _state(plan: Plan) -> Cell:
    has_passed = plan.valid_until <= timezone.now()
    if plan.approval is None:
        return (
            Cell(pgettext("load plan", "Never approved"))
            if has_passed
            else Cell(pgettext("load plan", "Draft"), tone="warn")
        )
    if getattr(plan, "superseded", False):
        return Cell(pgettext("load plan", "Superseded"))
    return Cell(pgettext("load plan", "Ended")) if has_passed else Cell(pgettext("load plan", "Approved"), tone="good")


def span_of(plan: Plan) -> str:
    zone = plan.plant.zone
    start, end = formats.moment(plan.valid_from, zone), clock(plan.valid_until, zone, is_end=True)
    days = (plan.valid_until.astimezone(zone).date() - plan.valid_from.astimezone(zone).date()).days
    if days == (end == "24:00"):
        return f"{start}–{end}"
    return f"{start} – {formats.moment(plan.valid_until, zone)}"


def _standing(plan: Plan, found: Mismatch | None) -> list[Finding]:
    zone = plan.plant.zone
    others = [other for other in approved_alongside(plan) if (other.approval or 0) > (plan.approval or 0)]
    links = [Link(str(other), other.get_absolute_url()) for other in others[:5]]
    if plan.approval is None:
        replaces = _("Once approved, it supersedes these for the time that it covers:") if others else ""
        text = _("Operators and clients do not see this plan until it is approved.")
        findings = [Finding(text, "warn", pgettext("load plan", "Draft"), replaces, links)]
    else:
        text = _("Approved by %(person)s at %(time)s.")
        text %= {"person": plan.approved_by, "time": formats.moment(plan.approved_at, zone)}
        if not uncovered(plan.valid_from, plan.valid_until, [(each.valid_from, each.valid_until) for each in others]):
            return [
                Finding(
                    text, "muted", pgettext("load plan", "Superseded"), _("Later plans have taken its place:"), links
                )
            ]
        partly = _("Later plans supersede it for a part of its time:") if others else ""
        findings = [Finding(text, "good", pgettext("load plan", "Approved"), partly, links)]
    if found:
        text = _("From %(time)s the plan does not fit the plant.") % {"time": formats.moment(found.moment, zone)}
        findings.append(Finding(text, "bad", pgettext("load plan", "Stale"), found.reason))
    return findings


def _figures(plan: Plan, intervals: Sequence[PlanInterval]) -> list[Figure]:
    hours = [(interval.end - interval.start).total_seconds() / 3600 for interval in intervals]
    loads = [interval.plant_mw for interval in intervals]

    def over_time(rates: Sequence[float | None]) -> float:
        return sum((rate or 0) * length for rate, length in zip(rates, hours, strict=True))

    figures = [
        Figure(_("Lowest load"), min(loads), _("MW"), digits=1),
        Figure(_("Highest load"), max(loads), _("MW"), digits=1),
        Figure(_("Energy"), over_time(loads), _("MWh"), digits=0),
    ]
    if all(interval.fuel is not None or not interval.loads for interval in intervals) and any(loads):
        fuel = over_time([interval.fuel for interval in intervals])
        equal = over_time([interval.fuel_equal for interval in intervals])
        note = "" if plan.mode == Mode.EQUAL else fuel_against_equal(fuel, equal)
        figures.append(Figure(_("Fuel"), fuel, digits=1, note=note))
    return figures


def _chart(intervals: Sequence[PlanInterval], names: list[str]) -> Chart:
    times = [*(interval.start for interval in intervals), intervals[-1].end]
    drawn = [*intervals, intervals[-1]]
    if len(names) > MOST_UNITS_DRAWN:
        lines = [Line(times, [interval.plant_mw for interval in drawn], step=True, name=_("Plant load"))]
    else:
        loads = [_loads(interval) for interval in drawn]
        lines = [Line(times, [each.get(name) for each in loads], step=True, name=unit_label(name)) for name in names]
    return Chart(_("Setpoints over time"), lines, Axis(kind="datetime"), Axis(_("MW"), digits=1))


def _table(plan: Plan, intervals: Sequence[PlanInterval], names: list[str]) -> Table:
    zone = plan.plant.zone
    any_moved = any(interval.moved_by_ramps for interval in intervals)
    rows: list[Row] = [
        [
            interval.start,
            clock(interval.end, zone, is_end=True),
            Cell(interval.plant_mw, strong=True),
            *map(_loads(interval).get, names),
            *([_("Yes") if interval.moved_by_ramps else ""] if any_moved else []),
        ]
        for interval in intervals
    ]
    columns = [
        Column(_("Start"), "datetime"),
        Column(_("End")),
        mw_column(_("Plant load")),
        *unit_columns(names),
        *([Column(_("Moved by ramp rates"))] if any_moved else []),
    ]
    stopped = any(len(interval.loads) < len(names) for interval in intervals)
    note = _("A dash means that the unit is not running.") if stopped else ""
    return Table(_("Setpoints"), columns, rows, note=note, numbered=False)


def _loads(interval: PlanInterval) -> dict[str, float]:
    return {setpoint.unit: setpoint.mw for setpoint in interval.setpoints}
