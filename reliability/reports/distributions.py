"""The three tests of whole distributions, with both step functions drawn."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from core import formats
from core.reports import Axis, Cell, Chart, Column, Finding, Folded, Heading, Line, Link, Report, Table
from core.reports.description import Block, Row
from core.reports.values import Tone
from reliability.methods.distribution import STATISTICS, GroupDistribution
from reliability.reports import sentences
from reliability.reports.analysis import Shown
from reliability.reports.coverage import too_little
from reliability.services.distributions import Distributions, Shape, Steps

MOST_FINDINGS, MOST_OPEN_CHARTS = 6, 3


def distributions_report(shown: Shown) -> Report:
    parts: Sequence[Distributions] = shown.parts
    note = _(
        "At each of a group's durations, Δ is the share of all outages at or below it minus the group's share. The "
        "three statistics are the largest |Δ|, the mean |Δ| and the range of Δ (Farhadzadeh, Muradaliyev and "
        "Farzaliyev). A group is indicated if any of their risks is at most α, and confirmed if shuffling the "
        "durations among all the groups bears that out."
    )
    findings = [finding for part in parts for finding in _findings(shown, part)]
    findings.sort(key=lambda finding: finding.label != sentences.firmness(True))
    return shown.report(findings, [block for part in parts for block in _blocks(shown, part)], [note])


def steps_chart(name: str, own: Steps, pool: Steps, tone: Tone = "info") -> Chart:
    least, most = pool[0][0], pool[0][-1]
    lines: list[tuple[Steps, str, Tone]] = [(pool, _("All outages"), "muted"), (own, name, tone)]
    # Both lines run the whole width, so that a gap between them can be read at any duration.
    layers = [
        Line([least, *hours, most], [0, *shares, 1], step=True, name=label, tone=colour, dashed=colour == "muted")
        for (hours, shares), label, colour in lines
    ]
    return Chart(
        _("%(subject)s: share of outages over within a given time") % {"subject": name},
        layers,
        Axis(_("Duration, h"), "number", log=least > 0 and most > 30 * least),
        Axis(kind="percent", min=0),
        note=_("The further to the right a line lies, the longer the outages."),
    )


def _tone(test: GroupDistribution) -> Tone:
    if test.verdict != "differs":
        return "muted"
    return ("bad" if test.confirmed else "warn") if test.longer else ("good" if test.confirmed else "info")


def _firmest_first(part: Distributions) -> list[Shape]:
    tested = [group for group in part.groups if group.test.risk is not None]
    return sorted(tested, key=lambda group: (not group.test.confirmed, group.test.risk))


def _findings(shown: Shown, part: Distributions) -> list[Finding]:
    tested, name = _firmest_first(part), {"attribute": shown.words.attribute(part.attribute)}
    if not tested:
        return [too_little(_("“%(attribute)s” has no group that can be compared with the rest.") % name)]
    differing = [group for group in tested if group.test.verdict == "differs"]
    if not differing:
        text = _("By “%(attribute)s”, no group's durations are shown to be distributed differently.") % name
        return [
            Finding(text, detail=_("Small groups can hide large differences: see the miss risk."), links=shown.wider())
        ]
    findings = []
    for group in differing[:MOST_FINDINGS]:
        test = group.test
        if test.longer:
            text = _(
                "%(subject)s: durations are distributed differently, and lean long. The median is %(own)s against "
                "%(all)s."
            )
        else:
            text = _(
                "%(subject)s: durations are distributed differently, and lean short. The median is %(own)s against "
                "%(all)s."
            )
        figures = {
            "subject": shown.words.subject(part.attribute, group.variety),
            "own": formats.hours(group.median_hours),
            "all": formats.hours(shown.sample.median_hours),
        }
        detail = sentences.by_chance(test.risk or 0, test.family_risk or 0, len(tested))
        events = Link(_("See the outages"), shown.events_url({part.attribute: group.variety}))
        findings.append(Finding(text % figures, _tone(test), sentences.firmness(test.confirmed), detail, [events]))
    return findings


def _blocks(shown: Shown, part: Distributions) -> list[Block]:
    tested = _firmest_first(part)
    if not tested or part.pool_steps is None:
        return []
    charts = [
        steps_chart(
            shown.words.subject(part.attribute, group.variety),
            group.steps,
            part.pool_steps,
            _tone(group.test) if group.test.verdict == "differs" else "info",
        )
        for group in tested
        if group.steps
    ]
    first = min(max(sum(group.test.verdict == "differs" for group in tested), 1), MOST_OPEN_CHARTS)
    others = [Folded(_("The other groups' distributions"), charts[first:], printed=False)] if charts[first:] else []
    heading = [Heading(shown.words.attribute(part.attribute))] if len(shown.parts) > 1 else []
    return [*heading, *charts[:first], *_tables(shown, part), *others]


def _tables(shown: Shown, part: Distributions) -> list[Block]:
    titles = _("Largest |Δ|"), _("Mean |Δ|"), _("Range of Δ")
    name = Column(shown.words.attribute(part.attribute))
    verdicts = {"typical": _("not shown to differ"), "too_few": _("too little data")}
    rows: list[Row] = []
    misses: list[Row] = []
    for group in part.groups:
        test, label = group.test, shown.words.variety(part.attribute, group.variety)
        statistics = [getattr(test, statistic) for statistic in STATISTICS]
        rows.append(
            [
                label,
                Cell(test.n, shown.events_url({part.attribute: group.variety})),
                group.median_hours,
                *(figure for one in statistics for figure in ((one.value, one.risk) if one else (None, None))),
                test.family_risk,
                Cell(
                    verdicts.get(test.verdict)
                    or _("differs, %(firmness)s") % {"firmness": sentences.firmness(test.confirmed)},
                    tone=_tone(test),
                ),
            ]
        )
        misses.append([label, *(one and one.miss_risk for one in statistics), test.miss_risk])
    pairs = [
        column
        for title in titles
        for column in (Column(_("Value"), "number", digits=3, group=title), Column(_("Risk"), "risk", group=title))
    ]
    columns = [
        name,
        Column(_("Outages"), "number"),
        Column(_("Median"), "number", _("h"), 1),
        *pairs,
        Column(_("Family risk"), "risk"),
        Column(_("Verdict")),
    ]
    miss_columns = [name, *(Column(title, "risk") for title in (*titles, _("All three")))]
    note = _("The chance that a group which really has this distribution would go unnoticed.")
    return [
        Table(_("The three tests"), columns, rows),
        Folded(_("Miss risk"), [Table(_("Miss risk"), miss_columns, misses, note=note)]),
    ]
