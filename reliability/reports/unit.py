"""A unit's reliability on one form, and the list of units that leads to it."""

from django.urls import reverse
from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Plant
from core.reports import Axis, Cell, Chart, Column, Finding, Heading, Line, Link, Paragraph, Report, Table
from core.reports.description import Block, Row
from reliability.labels import state_label
from reliability.methods.rules import Verdict
from reliability.reports import coverage, sentences
from reliability.reports import indices as shown
from reliability.reports.availability import lost_time, trend_findings
from reliability.reports.coverage import Links, link, too_little, words_of
from reliability.reports.diagram import diagram_chart
from reliability.reports.distributions import steps_chart
from reliability.reports.patterns import count_word
from reliability.reports.trend import trend_finding, trend_word
from reliability.services.availability import Availability
from reliability.services.unit import UnitProfile

MOST_POINTS = 400


def units_report(plant: Plant, result: Availability) -> Report:
    links = Links(plant, result.settings)
    findings = trend_findings(result, links) if result.plant.hours.ph else [coverage.no_hours(result.coverage, links)]
    keys = ("af", "for", "mtbf", "mttr")
    table = Table(
        _("Choose a unit"),
        [
            Column(_("Unit")),
            Column(_("Failures"), "number", digits=0),
            *(
                Column(index.name, index.kind, index.unit, 0 if index.unit else 1)
                for index in map(shown.INDICES.__getitem__, keys)
            ),
            Column(_("Trend of failures")),
        ],
        [
            [
                Cell(unit.label, links.unit(unit.equipment_id), strong=True),
                Cell(unit.hours.forced_outages, links.events(unit.name, "forced") if unit.hours.foh else "")
                if unit.hours.ph
                else None,
                *map(unit.figures().get, keys),
                Cell(word, tone=tone),
            ]
            for unit in result.units
            for word, tone in [trend_word(unit)]
        ],
        empty=_("The plant has no units yet."),
    )
    findings = findings or [Finding(_("No unit is shown to be failing more or less often than it used to."))]
    return coverage.form(
        _("Reliability of the units"),
        plant,
        result.coverage,
        findings=findings,
        body=[table],
        notes=coverage.notes(result.coverage),
    )


def unit_report(plant: Plant, profile: UnitProfile) -> Report:
    links, unit = Links(plant, profile.settings), profile.unit
    title = _("%(unit)s: reliability") % {"unit": unit.label}
    if not unit.hours.ph and not profile.repairs.estimate:
        outside = too_little(_("This unit was not in service in this period."))
        return coverage.form(
            title,
            plant,
            profile.coverage,
            findings=[coverage.no_hours(profile.coverage, links) if profile.coverage.empty else outside],
        )
    findings = [_length_finding(profile, links), _count_finding(profile, links)]
    if not unit.hours.ph:
        return coverage.form(title, plant, profile.coverage, findings=findings, body=_repairs(plant, profile, links))
    return coverage.form(
        title,
        plant,
        profile.coverage,
        findings=[
            _availability_finding(profile, links),
            *findings,
            trend_finding(unit, [Link(_("Chart"), "#trend")]),
            *coverage.warnings(profile.coverage, links),
        ],
        figures=shown.key_figures(unit, links, unit.name),
        body=[
            *([diagram_chart(profile.diagram, [unit.name], profile.coverage, links)] if profile.diagram else []),
            *_trend(profile, links),
            *_repairs(plant, profile, links),
            Heading(_("Availability"), "availability"),
            shown.monthly_chart(profile.months, profile.settings.index, links, unit.name, profile.plant_months),
            Table(_("Hours"), shown.hours_columns(), [shown.hours_cells(unit, links, unit.name)], numbered=False),
            shown.formula_table({unit.label: unit, _("Plant"): profile.plant}),
            shown.monthly_table(profile.months, links, unit.name),
        ],
        notes=[*coverage.notes(profile.coverage), shown.method_note()],
    )


def _availability_finding(profile: UnitProfile, links: Links) -> Finding:
    unit = profile.unit
    shares = {
        "unit": unit.label,
        "own": formats.percent(unit.indices.af),
        "plant": formats.percent(profile.plant.indices.af),
    }
    text = _("%(unit)s was available %(own)s of the time, against %(plant)s for the plant.") % shares
    ways = link(_("Time shares"), links.page("time-shares"))
    for pk, state, derating, start in profile.now[:3]:
        now = _("Derated since %(moment)s") if derating else _("%(state)s since %(moment)s")
        ways += link(now % {"state": state_label(state), "moment": formats.moment(start)}, links.rows([pk]))
    return Finding(text, detail=lost_time(unit), links=ways)


def _length_finding(profile: UnitProfile, links: Links) -> Finding:
    repairs, unit = profile.repairs, profile.unit
    group, ways = repairs.group, link(_("Events"), links.events(unit.name, "forced", order="-hours"))
    if group is None or group.verdict == Verdict.TOO_FEW:
        return too_little(_("There are too few forced outages to compare their length with other units'."))
    text = sentences.lasts(unit.label, group.mean_hours, repairs.plant_mean_hours or 0, group.verdict)
    if not group.verdict.differs:
        detail = _("To be noticed, the mean would have had to be under %(below)s or over %(above)s.")
        bounds = {"below": formats.hours(group.shows_below), "above": formats.hours(group.shows_above)}
        return Finding(text, detail=detail % bounds, links=ways)
    detail = sentences.by_chance(group.risk or 0, group.family_risk or 0, repairs.groups_tested)
    if repairs.extreme:
        detail += " " + sentences.rests_on(repairs.extreme[1])
        ways += link(_("That event"), links.rows([repairs.extreme[0]]))
    return Finding(
        text, sentences.tone_of(group.verdict, group.confirmed), sentences.firmness(group.confirmed), detail, ways
    )


def _count_finding(profile: UnitProfile, links: Links) -> Finding:
    pattern = profile.counts.pattern
    count = dict(zip(profile.counts.varieties, pattern.varieties, strict=True)).get((profile.unit.name,))
    if count is None or (pattern.verdict == "too_few" and not count.stands_out):
        return too_little(_("There are too few failures to compare their number with other units'."))
    figures = {"count": count.count, "expected": formats.number(count.expected, 1)}
    ways = link(_("Compare the units"), links.page("patterns", by="unit"))
    if not count.stands_out:
        return Finding(
            _("It is not shown to fail more or less often than the others: %(count)d against %(expected)s expected.")
            % figures,
            links=ways,
        )
    if count.count > count.expected:
        text = _("It fails more often than the others: %(count)d against %(expected)s expected.")
    else:
        text = _("It fails less often than the others: %(count)d against %(expected)s expected.")
    return Finding(text % figures, count_word(count, pattern)[1], sentences.firmness(count.confirmed), links=ways)


def _trend(profile: UnitProfile, links: Links) -> list[Block]:
    times, run = profile.failure_hours, profile.unit.hours.sh
    heading = Heading(_("Is it getting worse?"), "trend")
    if not times:
        return [heading, Paragraph(_("It had no failures in this period."))]
    drawn = range(len(times) - 1, -1, -(len(times) // MOST_POINTS + 1))[::-1]
    counted = Line(
        [0, *(times[place] for place in drawn), run],
        [0, *(place + 1 for place in drawn), len(times)],
        step=True,
        markers=True,
        links=["", *(links.rows([profile.failure_ids[place]]) for place in drawn), ""],
        name=_("Failures so far"),
        tone="info",
    )
    steady = Line([0, run], [0, len(times)], dashed=True, name=_("At a steady rate"), tone="muted")
    note = _("A line that sags below the dashed one and then climbs means that failures are coming more often.")
    axes = Axis(_("Hours in service"), "number", min=0), Axis(_("Failures"), min=0)
    return [heading, Chart(_("Cumulative count of failures"), [steady, counted], *axes, note=note)]


def _repairs(plant: Plant, profile: UnitProfile, links: Links) -> list[Block]:
    repairs, unit, words = profile.repairs, profile.unit, words_of(plant, profile.coverage)
    if repairs.estimate is None:
        return []
    estimate = repairs.estimate
    hours = {name: formats.hours(getattr(estimate, name)) for name in ("mean_hours", "lower", "upper")}
    if estimate.steps:
        basis = _("This rests on the outages of: %(names)s.") % {
            "names": words.where({s.attribute: s.variety for s in estimate.steps})
        }
    else:
        basis = _("It is not shown to differ from the plant, so the plant's mean is the best estimate.")
    if estimate.lower is None:
        expected = _("Expect its forced outages to last %(mean_hours)s on average.")
    else:
        expected = _(
            "Expect its forced outages to last %(mean_hours)s on average, most likely between %(lower)s and %(upper)s."
        )
    more = Link(_("Analyses of durations"), reverse("reliability:analyses", args=[plant.code]))
    blocks: list[Block] = [
        Heading(_("How long repairs take"), "repairs"),
        Paragraph(f"{expected % hours} {basis}", [more]),
    ]
    if repairs.own_steps and repairs.plant_steps:
        blocks.append(steps_chart(unit.label, repairs.own_steps, repairs.plant_steps))
    for attribute, losses in repairs.losses.items():
        name = words.attribute(attribute)
        columns = [
            Column(name),
            Column(_("Outages"), "number"),
            Column(_("Total"), "number", _("h"), 0),
            Column(_("Mean"), "number", _("h"), 1),
        ]
        rows: list[Row] = [
            [
                words.variety(attribute, loss.variety),
                Cell(loss.events, links.events(unit.name, "forced", where=f"{attribute}={loss.variety}")),
                loss.hours,
                loss.hours / loss.events,
            ]
            for loss in losses
        ]
        blocks.append(Table(_("What cost most hours, by “%(attribute)s”") % {"attribute": name}, columns, rows))
    return blocks
