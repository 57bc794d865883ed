"""One object's indicators from month to month, beside the plant's."""

import datetime as dt
from statistics import fmean

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.plants.models import Equipment
from core.reports import Area, Axis, Cell, Chart, Column, Finding, Folded, Line, Report, Rule, Table
from tte_analysis.indicators import Indicator
from tte_analysis.methods.ranking import normalised
from tte_analysis.reports.parts import drift_findings, object_url, signed_form, tone_of
from tte_analysis.services.comparison import PlantComparison


def trends_report(item: Equipment, indicator: Indicator, months: list[PlantComparison]) -> Report:
    """`months` are oldest first, and the last is one in which the object ran."""
    latest = months[-1]
    plant, dates = latest.books.plant, [month.period.first for month in months]
    own = [month.values.get(item.name, {}).get(indicator.code) for month in months]
    peers = [[row[indicator.code] for row in month.values.values() if indicator.code in row] for month in months]
    means = [fmean(values) if values else None for values in peers]
    z = [normalised(month.values, [indicator]).get(item.name, {}).get(indicator.code) for month in months]

    nominal = latest.nominal(item.name, indicator)
    highest, lowest = ([pick(values, default=None) for values in peers] for pick in (max, min))
    raw: list[Area | Line] = [
        Area(dates, highest, lowest, name=_("From the plant's lowest to its highest"), tone="muted"),
        Line(dates, means, dashed=True, name=_("Plant's mean"), tone="muted"),
        Line(dates, own, markers=True, name=str(item), tone="info"),
    ]
    columns = [
        Column(_("Month"), "month"),
        Column(str(item), "number", indicator.unit_label, indicator.digits),
        Column(_("Plant's mean"), "number", indicator.unit_label, indicator.digits),
        Column(_("On the normalised scale"), "number", digits=2, signed=True),
    ]
    rows = [
        [Cell(month, _grid_url(latest, indicator, month)), *figures]
        for month, *figures in zip(dates, own, means, z, strict=True)
    ]
    return signed_form(
        plant,
        title=_("%(object)s: monthly indicators") % {"object": item},
        subtitle=indicator.name,
        period=f"{formats.month(dates[0])} – {formats.month(dates[-1])}",
        findings=[*_standing(latest, item), *drift_findings(latest, item.name)],
        body=[
            Chart(
                _("%(indicator)s, on the normalised scale") % {"indicator": indicator.name},
                [Line(dates, z, markers=True, tone="info"), Rule(y=0, name=_("Plant's mean"))],
                Axis(kind="month"),
                Axis(_("Above zero is better"), min=-1, max=1, digits=2),
                note=_(
                    "Season and load move all objects together, and cancel out on this scale. A "
                    "gap is a month with no data."
                ),
            ),
            Chart(
                _("%(indicator)s, actual values") % {"indicator": indicator.name},
                [*raw, *([] if nominal is None else [Rule(y=nominal, name=_("Nominal value"), tone="good")])],
                Axis(kind="month"),
                Axis(indicator.unit_label, digits=indicator.digits),
            ),
            _latest(latest, item),
            Folded(_("Month by month"), [Table(indicator.name, columns, rows[::-1], numbered=False)], printed=False),
        ],
        signatures=[],
    )


def _grid_url(comparison: PlantComparison, indicator: Indicator, month: dt.date) -> str:
    return reverse("tte_analysis:grid", args=[comparison.books.plant.code, indicator.kind, month])


def _standing(comparison: PlantComparison, item: Equipment) -> list[Finding]:
    standings = comparison.ranking.standings if comparison.comparable else ()
    text = _("In the ranking for %(month)s it takes place %(place)s of %(total)s, with a score of %(score)s.")
    facts = {"month": comparison.period, "total": len(standings)}
    return [
        Finding(text % (facts | {"place": s.place, "score": formats.number(s.score, 3, signed=True)}), tone_of(s.score))
        for s in standings
        if s.key == item.name
    ]


def _latest(comparison: PlantComparison, item: Equipment) -> Table:
    previous = comparison.shifted(-1).values.get(item.name, {})
    rows = []
    for code, value in comparison.values[item.name].items():
        indicator = comparison.indicators[code]
        mean = fmean(row[code] for row in comparison.values.values() if code in row)
        change = value - previous[code] if code in previous else None
        tone = "" if change is None or indicator.set_by_load else tone_of(indicator.compare(value, previous[code]))
        rows.append(
            [
                Cell(indicator.title, object_url(comparison.books.plant, item, comparison.period, code)),
                Cell(value, digits=indicator.digits, strong=True),
                Cell(change, tone=tone, digits=indicator.digits_to_tell(value, previous.get(code, value))),
                Cell(mean, digits=indicator.digits),
                Cell(comparison.nominal(item.name, indicator), digits=indicator.digits),
            ]
        )
    columns = [
        Column(_("Indicator")),
        Column(pgettext("of an indicator", "Value"), "number"),
        Column(_("Change in a month"), "number", signed=True),
        Column(_("Plant's mean"), "number"),
        Column(_("Nominal value"), "number"),
    ]
    return Table(_("All its indicators: %(month)s") % {"month": comparison.period}, columns, rows)
