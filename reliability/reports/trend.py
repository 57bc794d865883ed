"""Whether a unit is getting worse, in words."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from core import formats
from core.reports import Cell, Column, Finding, Link, Table
from core.reports.values import Tone
from reliability.reports.coverage import Links, too_little
from reliability.reports.sentences import firmness
from reliability.services.availability import UnitHours


def trend_word(unit: UnitHours) -> tuple[str, Tone]:
    words: dict[str, tuple[str, Tone]] = {
        "worsening": (_("worsening"), "bad" if unit.trend_confirmed else "warn"),
        "improving": (_("improving"), "good"),
        "steady": (_("no trend shown"), ""),
        "too_few": (_("too little data"), "muted"),
    }
    word, tone = words[unit.trend.verdict]
    return f"{word}, {firmness(unit.trend_confirmed)}" if unit.trend.found else word, tone


def trend_finding(unit: UnitHours, links: Sequence[Link] = ()) -> Finding:
    trend = unit.trend
    facts = {
        "unit": unit.label,
        "u": formats.number(trend.u, 2),
        "critical": formats.number(trend.critical, 2),
        "gap": formats.hours(trend.longest_gap_hours),
        "without": formats.number(trend.u_without_gap, 2),
    }
    if trend.verdict == "too_few":
        return too_little(_("There are too few failures to tell whether they are becoming more frequent."))
    if not trend.found:
        return Finding(
            _("Its failures are not shown to be growing more or less frequent."),
            "info",
            detail=_("Laplace's U is %(u)s, within ±%(critical)s.") % facts,
            links=links,
        )
    if trend.verdict == "worsening":
        text = _("%(unit)s is getting worse: its failures come more and more often.")
    else:
        text = _("%(unit)s is getting better: its failures come less and less often.")
    detail = [_("Laplace's U is %(u)s, beyond ±%(critical)s.") % facts]
    if not unit.trend_confirmed:
        detail.append(_("Allowing for the number of units and for bursts of failures, that may still be chance."))
    if trend.rests_on_one:
        detail.append(_("It rests on one gap between failures, of %(gap)s: without it U is %(without)s.") % facts)
    label = firmness(unit.trend_confirmed)
    return Finding(text % facts, trend_word(unit)[1], label, " ".join(detail), links)


def trend_table(units: Sequence[UnitHours], links: Links) -> Table:
    return Table(
        _("Are failures becoming more frequent?"),
        [
            Column(_("Unit")),
            Column(_("Failures"), "number"),
            Column("U", "number", digits=2, signed=True),
            Column(_("Risk"), "risk"),
            Column(_("Family risk"), "risk"),
            Column(_("Verdict")),
        ],
        [
            [
                Cell(unit.label, links.unit(unit.equipment_id, "#trend")),
                Cell(unit.trend.failures, links.events(unit.name, "forced") if unit.trend.failures else ""),
                unit.trend.u,
                unit.trend.risk,
                unit.trend_family_risk,
                Cell(word + (", " + _("rests on one gap") if unit.trend.rests_on_one else ""), tone=tone),
            ]
            for unit in units
            for word, tone in [trend_word(unit)]
        ],
        note=_("Laplace's test on the times of failures, counted in hours of service. A positive U means worsening."),
    )
