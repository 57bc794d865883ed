"""The list of repairs and idle spells, with what the latest of them showed."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.plants.models import Plant
from core.reports import Cell, Column, Finding, Link, Table
from core.reports.description import Row
from reliability.periods import add_months
from tte_analysis.methods.quality import EXEMPLARY
from tte_analysis.models import Work
from tte_analysis.reports.parts import object_column
from tte_analysis.reports.quality import tally, verdict_of
from tte_analysis.services.works import Outcome

FAILURES_QUOTED = 3


def works_findings(plant: Plant, outcomes: list[Outcome]) -> list[Finding]:
    """Of the last twelve months that have verdicts: the failures, and the repair that did most."""
    latest_first = sorted(outcomes, key=lambda each: each.subject.after, reverse=True)
    latest = next((each.subject.after for each in latest_first if each.quality), None)
    if latest is None:
        return []
    since = add_months(latest, -11)
    recent = [(each, each.quality) for each in outcomes if each.subject.after >= since and each.quality]
    failed = [pair for pair in recent if not pair[1].meets]
    shown = [(*pair, _("Does not meet")) for pair in failed[:FAILURES_QUOTED]]
    exemplary = {
        each: sum(grade.grade == EXEMPLARY and grade.change > 0 for grade in quality.grades)
        for each, quality in recent
        if quality.meets and each.subject.work == Work.REPAIR
    }
    best = max(exemplary, key=exemplary.__getitem__, default=None)
    if best and best.quality and exemplary[best]:
        shown.append((best, best.quality, _("The year's best repair")))
    findings = [
        Finding(
            verdict_of(each.subject, quality),
            each.tone,
            label,
            f"{formats.date(each.stop.start)} – {formats.date(each.stop.end)}. {tally(quality)}",
            [Link(_("Open the form"), each.subject.url(plant))],
        )
        for each, quality, label in shown
    ]
    return (
        findings if failed else [Finding(_("All of the last year's work meets the requirements."), "good"), *findings]
    )


def works_table(plant: Plant, outcomes: list[Outcome]) -> Table:
    stopped, compared, counts = _("Out of service"), _("Months compared"), _("Number of indicators")
    columns = [
        object_column(),
        Column(pgettext("repair or conservation", "Work")),
        Column(pgettext("of a stop", "Start"), "date", group=stopped),
        Column(pgettext("of a stop", "End"), "date", group=stopped),
        Column(pgettext("the work", "Before"), "month", group=compared),
        Column(pgettext("the work", "After"), "month", group=compared),
        Column(pgettext("indicators", "Better"), "number", group=counts),
        Column(pgettext("indicators", "Worse"), "number", group=counts),
        Column(_("Conclusion")),
    ]
    rows: list[Row] = []
    for each in outcomes:
        subject, quality = each.subject, each.quality
        url = subject.url(plant) if quality else ""
        lacking = [month for month in each.missing if month <= plant.now().date()]
        grid = reverse("tte_analysis:grid", args=[plant.code, subject.equipment.kind, lacking[0]]) if lacking else ""
        verdict = each.verdict
        if each.comments:
            verdict = _("%(verdict)s (comments: %(count)s)") % {"verdict": verdict, "count": each.comments}
        rows.append(
            [
                Cell(str(subject.equipment), url),
                Work(subject.work).label,
                each.stop.start.date(),
                None if each.stop.open else each.stop.end.date(),
                subject.before,
                None if each.stop.open else subject.after,
                quality.improved if quality else None,
                quality.worsened if quality else None,
                Cell(verdict, url or grid, each.tone),
            ]
        )
    empty = _("The event log shows no planned repair or long idle spell in the months that have indicators.")
    return Table(_("Repairs and idle spells in the event log"), columns, rows, empty=empty, numbered=False)
