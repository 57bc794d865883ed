"""Sentences that more than one desk says."""

import datetime as dt
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core import formats
from core.plants.access import Action
from core.plants.models import Kind
from core.reports import Finding, Link
from desks.facts import Facts
from loaddispatch.services.in_force import awaiting_approval
from reliability.latest import COSTING, costliest
from tte_analysis.actions.services.steps import of_plant
from tte_analysis.models import Work
from tte_analysis.periods import add_months
from tte_analysis.reports.parts import drift_findings
from tte_analysis.services.works import Outcome

SHOWN = 3
PLAN_RUNS_OUT = dt.timedelta(hours=4)


def clock(moment: dt.datetime) -> str:
    """The time alone if it is today's."""
    local = timezone.localtime(moment)
    return f"{local:%H:%M}" if local.date() == timezone.localdate() else formats.moment(local)


def first_steps(facts: Facts, *, log: bool = True, months: bool = True) -> list[Finding]:
    """What a desk still lacks, of the things that it is built on, and who can supply it."""
    importer = Action.IMPORT_DATA in facts.allowed
    ask = "" if importer else _("The reliability engineer does this.")
    steps = []
    if log and not facts.has_events:
        links = [Link(_("Upload an outage log"), facts.url("intake:start", "events"))] if importer else []
        text = _("Upload the outage log as you keep it. Its units are added as it is read.")
        steps.append(Finding(text, detail=ask, links=links))
    if months and facts.overview.month is None:
        links = [Link(_("Monthly indicators"), facts.url("tte_analysis:months"))] if importer else []
        text = _("Enter a month of indicators, to get the ranking and the weak links.")
        steps.append(Finding(text, detail=ask, links=links))
    return steps


def assigned_to(facts: Facts, user: Any) -> list[Finding]:
    return [
        Finding(
            str(each),
            "warn" if each.awaits_acknowledgement else "info",
            detail=each.shown_note,
            links=[Link(_("Open the recommendation"), each.get_absolute_url())],
        )
        for each in of_plant(facts.plant).open().filter(assignee=user)[:10]
    ]


def drafts(facts: Facts) -> list[Finding]:
    return [
        Finding(
            _("%(plan)s awaits approval.") % {"plan": plan},
            "warn",
            detail=f"{clock(plan.valid_from)} – {clock(plan.valid_until)}, {plan.author}.",
            links=[Link(_("Look and approve"), plan.get_absolute_url())],
        )
        for plan in awaiting_approval(facts.plant)[:SHOWN]
    ]


def plan_trouble(facts: Facts) -> list[Finding]:
    orders, links = facts.orders, [Link(_("Draft a plan"), facts.url("loaddispatch:new-plan"))]
    if orders is None:
        return [Finding(_("No approved plan covers the present, so operators see no setpoint."), "bad", links=links)]
    if orders.stale:
        return [Finding(_("The plan in force is out of date."), "bad", detail=orders.stale_reason, links=links)]
    if orders.goes_stale:
        text = _("From %(time)s the plan no longer fits the plant.") % {"time": clock(orders.goes_stale.moment)}
        return [Finding(text, "warn", detail=orders.goes_stale.reason, links=links)]
    if orders.planned_until - timezone.now() < PLAN_RUNS_OUT:
        text = _("Approved plans run out at %(time)s.") % {"time": clock(orders.planned_until)}
        return [Finding(text, "warn", links=links)]
    return []


def fuel_losses(facts: Facts, limit: int) -> list[Finding]:
    doubted = {(doubt.equipment, doubt.indicator.code) for doubt in facts.slips}
    return [
        Finding(
            _("%(object)s burned %(tonnes)s t of standard fuel more than it would have at the plant's mean.")
            % {"object": each.equipment, "tonnes": formats.number(each.fuel_tonnes)},
            "warn" if (each.equipment, each.indicator.code) in doubted else "bad",
            _("may be a slip") if (each.equipment, each.indicator.code) in doubted else "",
            _("%(indicator)s, %(month)s: %(actual)s against %(target)s.")
            % {
                "indicator": each.indicator.name,
                "month": formats.month(facts.overview.month),
                "actual": each.indicator.show(each.actual),
                "target": each.indicator.show(each.target),
            },
            [Link(_("Weak links"), facts.form_url("tte_analysis:weak-links", each.equipment.kind))],
        )
        for each in facts.fuel_shortfalls[:limit]
    ]


def work_finding(facts: Facts, work: Outcome) -> Finding:
    failed = len(work.quality.failed) if work.quality else 0
    if work.subject.work == Work.REPAIR:
        text = _("%(object)s: the repair does not meet the requirements.")
    else:
        text = _("%(object)s: the conservation does not meet the requirements.")
    detail = ngettext(
        "%(count)s indicator is unsatisfactory in %(month)s.",
        "%(count)s indicators are unsatisfactory in %(month)s.",
        failed,
    )
    return Finding(
        text % {"object": work.subject.equipment},
        work.tone,
        detail=detail % {"count": failed, "month": formats.month(work.subject.after)},
        links=[Link(_("Open the form"), work.subject.url(facts.plant))],
    )


def failed_works(facts: Facts, limit: int) -> list[Finding]:
    """Of those judged in the last three months, the ones with the most unsatisfactory indicators."""
    since = add_months(facts.overview.books.last, -2)
    recent = [work for work in facts.overview.works if work.subject.after >= since]
    failed = [(len(work.quality.failed), work) for work in recent if work.quality and work.quality.failed]
    return [work_finding(facts, work) for _count, work in sorted(failed, key=lambda pair: -pair[0])[:limit]]


def drifting(facts: Facts, limit: int) -> list[Finding]:
    """Boilers and turbines that lose ground month after month, as a fouling one does."""
    comparisons = (facts.overview.comparison(kind) for kind in (Kind.BOILER, Kind.TURBINE))
    return [finding for each in comparisons if each.comparable for finding in drift_findings(each)][:limit]


def worsening_units(facts: Facts, limit: int) -> list[Finding]:
    """Confirmed trends only: among many units, one or two always seem to worsen."""
    return [
        Finding(
            _("%(object)s fails more and more often.") % {"object": facts.overview.books.equipment[pk]},
            "bad",
            _("confirmed"),
            _("Judged by its failures over the last five years."),
            [Link(_("The unit's reliability"), facts.url("reliability:unit", pk))],
        )
        for pk in facts.years.worsening[:limit]
    ]


def slow_repairs(facts: Facts, limit: int, *, of_units: bool = False) -> list[Finding]:
    """From the latest stored analyses, each with its period, since it need not be the desk's."""
    found = []
    for headline in [each for each in costliest(facts.analyses) if "unit" in each.where or not of_units][:limit]:
        entry = next(entry for entry in facts.analyses if headline in entry.headlines)
        values = {"hours": formats.hours(headline.excess_hours), "period": entry.period}
        if headline.confirmed:
            cost = _("That cost %(hours)s of extra downtime (%(period)s).")
        else:
            cost = _("If it is not chance, that cost %(hours)s of extra downtime (%(period)s).")
        detail = [cost % values] if headline.excess_hours else []
        detail += [_("The log has changed since this analysis.")] if entry.outdated else []
        links = [Link(_("Open the analysis"), headline.url)]
        found.append(Finding(headline.sentence, headline.tone, headline.label, " ".join(detail), links))
    return found


def not_analysed(facts: Facts) -> list[Finding]:
    if not facts.has_events or any(entry.kind in COSTING for entry in facts.analyses):
        return []
    start = Link(_("Analyse the outages"), facts.url("reliability:analysis-new", "outages"))
    return [Finding(_("The outage log has not been analysed yet."), links=[start])]


def outdated_results(facts: Facts) -> list[Finding]:
    return [
        Finding(
            _("%(analysis)s: the log has changed since this result of %(date)s.")
            % {"analysis": entry.title, "date": formats.date(timezone.localtime(entry.created_at))},
            "warn",
            links=[Link(_("Open the analysis"), entry.url)],
        )
        for entry in facts.analyses
        if entry.outdated
    ]
