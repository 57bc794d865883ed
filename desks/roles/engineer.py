"""Is the data whole, and what changed?"""

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core import formats
from core.reports import Cell, Column, Figure, Finding, Link, Row, Table
from desks import findings
from desks.changes import changes_table
from desks.facts import Facts
from desks.layout import Desk, Panel
from reliability.services.health import LogHealth, log_health
from tte_analysis.indicators import KIND_PLURALS
from tte_analysis.services.summaries import Gap

NAMES_SHOWN = 6


def _gap(facts: Facts, gap: Gap) -> Finding:
    names = ", ".join(map(str, gap.objects[:NAMES_SHOWN])) + ("…" if len(gap.objects) > NAMES_SHOWN else "")
    text = _("%(objects)s: no indicators for %(month)s.") % {
        "objects": KIND_PLURALS[gap.kind] if gap.whole else names,
        "month": formats.month(gap.month),
    }
    return Finding(
        text, "warn", links=[Link(_("Enter the month"), facts.url("tte_analysis:grid", gap.kind, gap.month))]
    )


def _faults(facts: Facts, health: LogHealth) -> list[Finding]:
    overview = facts.overview
    found = [_gap(facts, gap) for gap in overview.gaps[: findings.SHOWN]]
    found += [
        Finding(
            str(doubt), "warn", _("may be a slip"), links=[Link(_("Check the value"), facts.url("tte_analysis:slips"))]
        )
        for doubt in overview.slips[: findings.SHOWN]
    ]
    if count := health.unlikely:
        text = ngettext(
            "%(count)s event has unlikely dates or hours.", "%(count)s events have unlikely dates or hours.", count
        )
        found.append(Finding(text % {"count": count}, "warn", links=[Link(_("See the events"), health.unlikely_url)]))
    if count := health.overlapping:
        text = ngettext("%(count)s event overlaps another.", "%(count)s events overlap others.", count)
        detail = _("Their hours are not counted twice.")
        found.append(
            Finding(text % {"count": count}, "info", "", detail, [Link(_("See the events"), health.overlapping_url)])
        )
    return found + findings.outdated_results(facts) + findings.not_analysed(facts)


def _open_events(facts: Facts, health: LogHealth) -> Table:
    now = facts.plant.now()
    rows: list[Row] = [
        [Cell(str(event.equipment), event.get_absolute_url()), event.label, event.start, (now - event.start).days]
        for event in health.open_events
        if event.start
    ]
    columns = [
        Column(_("Equipment")),
        Column(_("State")),
        Column(_("Start"), "datetime"),
        Column(_("Days open"), "number"),
    ]
    return Table(_("Open events"), columns, rows)


def desk(facts: Facts) -> Desk:
    health, overview = log_health(facts.plant), facts.overview
    months, last_event = facts.url("tte_analysis:months"), formats.date(health.last_start)
    figures = [
        Figure(
            _("Events in the log"),
            health.events,
            note=_("The latest: %(date)s") % {"date": last_event},
            url=health.list_url,
        ),
        Figure(_("Open events"), health.open_count, url=health.open_url),
        Figure(_("Latest month of indicators"), capfirst(formats.month(overview.month)), url=months),
        Figure(_("Months with gaps in the last year"), len({gap.month for gap in overview.gaps}), url=months),
        Figure(_("Probable slips in the last year"), len(overview.slips), url=facts.url("tte_analysis:slips")),
    ]
    return Desk(
        _("Is the data whole, and what changed?"),
        buttons=[
            Link(_("Upload an outage log"), facts.url("intake:start", "events")),
            Link(_("Monthly indicators"), months),
        ],
        start=findings.first_steps(facts),
        figures=figures if health.events or overview.month else [],
        panels=[
            Panel(_("To put right"), _faults(facts, health), _("The data is whole, and the results are up to date."))
        ],
        body=[_open_events(facts, health), changes_table(facts)],
    )
