"""The form of time shares: how long each unit spent in a state, and whether that is out of the ordinary."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core import formats
from core.plants.models import Plant
from core.reports import Axis, Cell, Chart, Column, Finding, Folded, Points, Report, Rule, Table
from core.reports.charts import AnyLayer
from core.reports.values import Tone
from reliability.labels import state_label
from reliability.methods.rules import Verdict
from reliability.reports import coverage
from reliability.reports.coverage import Links, link, too_little
from reliability.reports.diagram import diagram_chart, joint_blocks, together_blocks
from reliability.reports.patterns import count_word, pattern_findings
from reliability.reports.sentences import firmness, tone_of, verdict_text
from reliability.services.shares import TimeShares, UnitShare
from reliability.states import FAMILIES

MOST_FINDINGS = 5


def shares_report(plant: Plant | None, result: TimeShares) -> Report:
    links, title, state = Links(plant, result.settings), _("Time shares"), result.settings.state
    if not result.units:
        return coverage.form(title, plant, result.coverage, findings=[coverage.no_hours(result.coverage, links)])
    notes = [*coverage.notes(result.coverage), _method_note()]
    if not result.dated:
        text = _("The events have no dates, so each unit is taken as observed for %(hours)s.")
        notes.insert(0, text % {"hours": formats.hours(result.settings.observed_hours)})
    names = [unit.name for unit in result.units]
    return coverage.form(
        title,
        plant,
        result.coverage,
        subtitle=_("All states") if state == "all" else state_label(state),
        findings=[*_findings(result, links), *coverage.warnings(result.coverage, links)],
        body=[
            _chart(result, links),
            _table(result, links),
            *([diagram_chart(result.diagram, names, result.coverage, links)] if result.diagram else []),
            _families_table(result, links),
            *(together_blocks(result.down_together, links) if result.dated and len(names) > 1 else []),
            *(joint_blocks(result.joint_states, result.coverage, links) if result.dated else []),
            Folded(_("The statistics"), [_statistics(result)]),
        ],
        notes=notes,
    )


def length_word(unit: UnitShare) -> tuple[str, Tone]:
    test = unit.test
    if test is None or test.verdict == Verdict.TOO_FEW:
        return _("too little data"), "muted"
    if test.verdict == Verdict.TYPICAL:
        return _("not shown to differ"), ""
    return verdict_text(test.verdict, test.confirmed), tone_of(test.verdict, test.confirmed)


def _findings(result: TimeShares, links: Links) -> list[Finding]:
    state = result.settings.state
    if not result.share:
        return [too_little(_("No unit spent any time in this state."))]
    text = _("The units spent %(share)s of their time in this state.") % {"share": formats.percent(result.share, 2)}
    tested = [(unit, unit.test) for unit in result.units if unit.test and unit.test.verdict != Verdict.TOO_FEW]
    differing = sorted(
        ((u, test) for u, test in tested if test.verdict.differs), key=lambda pair: pair[1].family_risk or 0
    )
    if not tested:
        first = too_little(text, _("There are too few events, or too few units, to compare their shares."))
    elif differing:
        first = Finding(text)
    else:
        first = Finding(text, detail=_("No unit's share is shown to be out of the ordinary for its number of events."))
    findings = [first]
    for unit, test in differing[:MOST_FINDINGS]:
        sentence = ngettext(
            "%(unit)s spent %(share)s of its time in this state, where %(count)d event of the usual length would "
            "take from %(lower)s to %(upper)s.",
            "%(unit)s spent %(share)s of its time in this state, where %(count)d events of the usual length would "
            "take from %(lower)s to %(upper)s.",
            test.n,
        ) % {
            "unit": unit.label,
            "count": test.n,
            **{name: formats.percent(getattr(unit, name), 2) for name in ("share", "lower", "upper")},
        }
        detail = [] if test.confirmed else [_("Among this many units, chance alone could do that to one of them.")]
        ways = link(_("Events"), links.events(unit.name, state))
        if test.rests_on_one and unit.extreme_id:
            detail.append(_("It rests on one event: check that event's dates."))
            ways += link(_("That event"), links.rows([unit.extreme_id]))
        label = firmness(test.confirmed)
        findings.append(Finding(sentence, length_word(unit)[1], label, " ".join(detail), ways))
    return [*findings, *(pattern_findings(links.plant, result.counts) if result.counts.pattern.risk else [])]


def _chart(result: TimeShares, links: Links) -> Chart:
    units = result.units
    shares = Points(
        [unit.label for unit in units],
        [unit.share for unit in units],
        [unit.lower for unit in units],
        [unit.upper for unit in units],
        interval_name=_("What so many events take by chance"),
        tones=[length_word(unit)[1] or "info" for unit in units],
        links=[links.events(unit.name, result.settings.state) for unit in units],
        name=_("Time share"),
    )
    layers: list[AnyLayer] = [shares, Rule(y=result.share, name=_("Plant"))]
    return Chart(
        _("Each unit's time share"),
        layers,
        Axis(kind="category"),
        Axis(_("Share of the time"), "percent", min=0),
        horizontal=True,
    )


def _table(result: TimeShares, links: Links) -> Table:
    counts = dict(zip(result.counts.varieties, result.counts.pattern.varieties, strict=True))
    length, number = _("Did the events last unusually long?"), _("Were there unusually many?")
    rows = []
    for unit in result.units:
        count, events = counts.get((unit.name,)), links.events(unit.name, result.settings.state)
        word, tone = length_word(unit)
        many, many_tone = count_word(count, result.counts.pattern)
        rows.append(
            [
                Cell(unit.label, links.unit(unit.equipment_id)),
                Cell(unit.hours, events if unit.hours else ""),
                Cell(unit.share, strong=True),
                unit.lower,
                unit.upper,
                Cell(word, tone=tone),
                Cell(count.count if count else None, events if count and count.count else ""),
                count.expected if count else None,
                Cell(many, tone=many_tone),
            ]
        )
    total = [
        _("Plant"),
        sum(unit.hours for unit in result.units),
        result.share,
        "",
        "",
        "",
        result.counts.events,
        "",
        "",
    ]
    return Table(
        _("Time share by unit"),
        [
            Column(_("Unit")),
            Column(_("In this state"), "number", _("h"), 0),
            Column(_("Time share"), "percent", digits=2),
            Column(_("Lower bound"), "percent", digits=2, group=length),
            Column(_("Upper bound"), "percent", digits=2, group=length),
            Column(_("Verdict"), group=length),
            Column(_("Events"), "number", group=number),
            Column(_("Expected"), "number", digits=1, group=number),
            Column(_("Verdict"), group=number),
        ],
        rows,
        [total],
    )


def _families_table(result: TimeShares, links: Links) -> Table:
    def cells(units: list[UnitShare], name: str) -> list[float | Cell]:
        observed = sum(unit.observed_hours for unit in units)
        shares = {family: sum(unit.family_hours[family] for unit in units) / observed for family in FAMILIES}
        idle = [Cell(share, links.events(name, family) if share else "") for family, share in shares.items()]
        return [observed, max(1 - sum(shares.values()), 0), *idle]

    columns = [Column(name, "percent", digits=2) for name in (_("In service"), *map(state_label, FAMILIES))]
    return Table(
        _("Where the time went"),
        [Column(_("Unit")), Column(_("Observed"), "number", _("h"), 0), *columns],
        [[unit.label, *cells([unit], unit.name)] for unit in result.units],
        [[_("Plant"), *cells(result.units, "")]],
    )


def _statistics(result: TimeShares) -> Table:
    risks = [Column(title, "risk") for title in (_("Risk"), _("Miss risk"), _("Family risk"))]
    return Table(
        _("The test of the events' lengths"),
        [Column(_("Unit")), Column(_("Closed events"), "number"), Column(_("Mean"), "number", _("h"), 1), *risks],
        [
            [unit.label, test.n, test.mean_hours, test.risk, test.miss_risk, test.family_risk]
            for unit in result.units
            if (test := unit.test)
        ],
    )


def _method_note() -> str:
    return _(
        "The bounds are those of the mean duration of so many events, turned into a share of the hours observed "
        "(Farhadzadeh, Muradaliyev and Farzaliyev). Events are clipped to the period, and hours in which they overlap "
        "count once."
    )
