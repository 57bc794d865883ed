"""The charts of the ranking form."""

from statistics import fmean

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core.reports import Axis, Bars, Chart, HeatMap, Line
from tte_analysis.methods.ranking import normalised
from tte_analysis.reports.parts import (
    tone_of,
    trend_url,
)
from tte_analysis.services.comparison import PlantComparison

TREND_LINES = 8
HEAT_MAP_COLUMNS = 12


def score_chart(comparison: PlantComparison) -> Chart:
    standings = comparison.ranking.standings
    bars = Bars(
        [str(comparison.objects[each.key]) for each in standings],
        [each.score for each in standings],
        tones=[tone_of(each.score) for each in standings],
        links=[trend_url(comparison, each.key) for each in standings],
    )
    axis, note = Axis(pgettext("of technical condition", "Score"), digits=2), _("A score of 0 is the plant's mean.")
    return Chart(_("Scores, best first"), [bars], y=axis, horizontal=True, note=note)


def heat_map(comparison: PlantComparison) -> Chart:
    ranking = comparison.ranking
    names = [each.key for each in ranking.standings]
    labels = [str(comparison.objects[name]) for name in names]
    note = _("The distance from the plant's mean, as a share of the range over the objects. Above zero is better.")
    if len(names) <= HEAT_MAP_COLUMNS:
        titles = {code: comparison.indicators[code].name for code in ranking.kept}
        titles |= {each.indicator: f"* {comparison.indicators[each.indicator].name}" for each in ranking.dependent}
        values = [[ranking.normalised[name].get(code) for name in names] for code in titles]
        heat = HeatMap(labels, list(titles.values()), values)
        note += " " + _("* Dependent: not counted in the score.") if ranking.dependent else ""
    else:
        values = [[ranking.normalised[name].get(code) for code in ranking.kept] for name in names]
        links = [trend_url(comparison, name) for name in names]
        heat = HeatMap([comparison.indicators[code].name for code in ranking.kept], labels, values, links=links)
    return Chart(_("Each object in each indicator"), [heat], note=note)


def score_trend(comparison: PlantComparison) -> list[Chart]:
    """Every month is scored on this period's indicators, so that a line moves only when the object does."""
    kept = [comparison.indicators[code] for code in comparison.ranking.kept]
    months = {month.period.first: normalised(month.values, kept) for month in comparison.year}
    if sum(map(bool, months.values())) < 2:
        return []
    names = [each.key for each in comparison.ranking.standings]
    note = _("Season and load move all objects together, and cancel out on this scale. A gap is a month with no data.")
    if len(names) > TREND_LINES:
        names = names[: TREND_LINES // 2] + names[-TREND_LINES // 2 :]
        note += " " + _("The best four and the worst four are drawn.")
    lines = [
        Line(
            list(months),
            [fmean(z[name].values()) if z.get(name) else None for z in months.values()],
            name=str(item),
            markers=True,
            links=[trend_url(comparison, name)] * len(months),
        )
        for name, item in comparison.objects.items()
        if name in names
    ]
    return [
        Chart(
            _("Scores over twelve months"),
            lines,
            x=Axis(kind="month"),
            y=Axis(pgettext("of technical condition", "Score"), digits=2),
            note=note,
        )
    ]
