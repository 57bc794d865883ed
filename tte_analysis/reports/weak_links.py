"""The weak links form."""

from django.utils.translation import gettext as _

from core import formats
from core.reports import Axis, Bars, Cell, Chart, Column, Finding, Link, Report, Table
from core.reports.description import Row
from tte_analysis.indicators import FUEL_MEASURE
from tte_analysis.methods.chance import standing_out, standing_risks
from tte_analysis.reports.parts import (
    absence_notes,
    comparison_form,
    drift_findings,
    listed,
    load_caution,
    named,
    object_cell,
    object_column,
    trend_url,
)
from tte_analysis.services.comparison import PlantComparison

MAIN_CAUSES = 3


def weak_links_report(comparison: PlantComparison) -> Report:
    return comparison_form(
        comparison,
        [*_findings(comparison), *drift_findings(comparison)],
        title=_("Weak links"),
        code=_("TEI-2"),
        body=[_causes_chart(comparison), _links(comparison), *_fuel(comparison), _advice(comparison)],
        conclusion=_conclusion(comparison),
        notes=[
            _(
                "The deviation is the distance from the plant's mean in standard deviations; that "
                "mean is the value to reach."
            ),
            _("Indicators that the load itself sets are not listed: a crew cannot mend them."),
            *absence_notes(comparison),
        ],
    )


def _tonnes(amount: float) -> str:
    return formats.number(amount, 0 if amount >= 10 else 1)


def _findings(comparison: PlantComparison) -> list[Finding]:
    worst = next((name for name in comparison.bad_group if comparison.weak_links[name]), None)
    if worst is None:
        return [Finding(_("No object below the plant's mean has a weak link that its crew could mend."), "good")]
    link = comparison.weak_links[worst][0]
    indicator = comparison.indicators[link.indicator]
    text = _(
        "%(object)s needs attention first. Its weakest link is %(indicator)s: %(actual)s against the plant's %(mean)s."
    )
    parts = {
        "object": comparison.objects[worst],
        "indicator": named([indicator]),
        "actual": indicator.show(link.actual, link.recommended),
        "mean": indicator.show(link.recommended, link.actual),
    }
    trend = Link(_("See the trend"), trend_url(comparison, worst, indicator.code))
    findings = [Finding(text % parts, "bad", _("Weakest link"), indicator.advice, [trend])]
    if losses := comparison.fuel_lost:
        costliest = max(losses, key=losses.__getitem__)
        text = _("At the plant's mean efficiency, those below it would have burned %(tonnes)s t of standard fuel less.")
        detail = _("The largest share: %(object)s, %(tonnes)s t.")
        largest = {"object": comparison.objects[costliest], "tonnes": _tonnes(losses[costliest])}
        findings.append(
            Finding(text % {"tonnes": _tonnes(sum(losses.values()))}, "warn", _("Fuel lost"), detail % largest)
        )
    return findings


def _causes_chart(comparison: PlantComparison) -> Chart:
    causes = comparison.main_causes
    bars = Bars([comparison.indicators[code].name for code in causes], list(causes.values()), tone="bad")
    note = _("The sum of its objects' shortfalls from the plant's mean, in standard deviations.")
    return Chart(_("Where the bad group falls short"), [bars], y=Axis(digits=1), horizontal=True, note=note)


def _links(comparison: PlantComparison) -> Table:
    worst_first = [each.key for each in reversed(comparison.ranking.standings)] + list(comparison.ranking.unscored)
    rows: list[Row] = []
    for name in worst_first:
        for position, link in enumerate(comparison.weak_links[name]):
            indicator = comparison.indicators[link.indicator]
            digits = indicator.digits_to_tell(link.actual, link.recommended)
            rows.append(
                [
                    Cell(str(comparison.objects[name]), strong=position == 0),
                    Cell(indicator.title, trend_url(comparison, name, indicator.code)),
                    Cell(link.deviation, tone="bad" if link.deviation <= -1 else ""),
                    Cell(link.actual, digits=digits),
                    Cell(link.recommended, digits=digits),
                ]
            )
    columns = [
        object_column(),
        Column(_("Indicator")),
        Column(_("Deviation"), "number", digits=2),
        Column(_("Actual value"), "number"),
        Column(_("Value to reach"), "number"),
    ]
    return Table(
        _("Indicators worse than the plant's mean, worst object first"), columns, rows, empty=_("There are none.")
    )


def _fuel(comparison: PlantComparison) -> list[Table]:
    losses = comparison.fuel_lost
    if not losses:
        return []
    indicator = comparison.indicators[FUEL_MEASURE[comparison.kind]]
    links = {
        name: link
        for name, found in comparison.weak_links.items()
        for link in found
        if link.indicator == indicator.code
    }
    columns = [
        object_column(),
        Column(_("Actual value"), "number", digits=indicator.digits, group=indicator.title),
        Column(_("Value to reach"), "number", digits=indicator.digits, group=indicator.title),
        Column(_("Burned"), "number", digits=0, group=_("Standard fuel, t")),
        Column(_("Lost"), "number", digits=0, group=_("Standard fuel, t")),
    ]
    rows: list[Row] = [
        [object_cell(comparison, name), links[name].actual, links[name].recommended, comparison.fuel[name], lost]
        for name, lost in sorted(losses.items(), key=lambda item: -item[1])
    ]
    unknown = [name for name in links if name not in losses]
    note = _("The fuel burned is not known for: %(objects)s.") % {"objects": listed(comparison, unknown)}
    totals = [[_("Total"), None, None, sum(comparison.fuel[name] for name in losses), sum(losses.values())]]
    return [Table(_("What the shortfall costs in fuel"), columns, rows, totals, note if unknown else "")]


def _advice(comparison: PlantComparison) -> Table:
    weak = {link.indicator for links in comparison.weak_links.values() for link in links}
    codes = dict.fromkeys([*comparison.main_causes, *(code for code in comparison.indicators if code in weak)])
    rows = [[each.name, each.advice] for code in codes if (each := comparison.indicators[code]).advice]
    return Table(
        _("What to check"),
        [Column(_("Indicator")), Column(_("What to check"))],
        rows,
        note=_("This advice is general. The plant's own instructions prevail."),
        empty=_("The catalogue has no advice on these indicators."),
    )


def _conclusion(comparison: PlantComparison) -> list[str]:
    standings = comparison.ranking.standings
    scores = "; ".join(f"{comparison.objects[s.key]}: {formats.number(s.score, 3, signed=True)}" for s in standings)
    lines = [_("Scores of technical condition. %(scores)s.") % {"scores": scores}]
    if not comparison.bad_group:
        return [*lines, _("These indicators do not tell the objects apart: all share first place.")]
    best, worst = ([s.key for s in standings if s.place == end.place] for end in (standings[0], standings[-1]))
    groups = {
        _("The bad group, whose load should be reduced: %(objects)s."): comparison.bad_group,
        _("The worst, to be put in reserve and then repaired: %(objects)s."): worst,
        _("The good group, which can take more load: %(objects)s."): comparison.good_group,
        _("The best, to be run at nominal load: %(objects)s."): best,
    }
    lines += [text % {"objects": listed(comparison, names)} for text, names in groups.items() if names]
    if causes := [comparison.indicators[code] for code in comparison.main_causes][:MAIN_CAUSES]:
        lines.append(_("The plant's main causes of poor condition: %(indicators)s.") % {"indicators": named(causes)})
    return [*lines, *load_caution(comparison), *_chance_caution(comparison)]


def _chance_caution(comparison: PlantComparison) -> list[str]:
    """A machine is about to be stopped on this form's word, so it says how sure it is."""
    if comparison.bad_group[0] in standing_out(standing_risks(comparison.ranking)):
        return []
    return [_("The last place is within what chance could give. See the earlier months before stopping the equipment.")]
