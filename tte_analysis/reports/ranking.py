"""The ranking form."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.reports import Cell, Column, Finding, Folded, Report, Table
from tte_analysis.indicators import FORCED_SHARE, Indicator
from tte_analysis.methods.chance import ALPHA, standing_out, standing_risks
from tte_analysis.methods.ranking import Standing
from tte_analysis.reports.parts import (
    absence_notes,
    comparison_form,
    drift_findings,
    listed,
    load_caution,
    matrix_tables,
    named,
    object_cell,
    object_column,
    tone_of,
    trend_url,
)
from tte_analysis.reports.ranking_charts import heat_map, score_chart, score_trend
from tte_analysis.services.comparison import Comparison, PlantComparison


def ranking_report(comparison: PlantComparison) -> Report:
    ranking = comparison.ranking
    risks = standing_risks(ranking)
    findings = _findings(comparison, risks)
    pictures = [heat_map(comparison), *score_trend(comparison)] if ranking.kept else []
    return comparison_form(
        comparison,
        [*findings, *drift_findings(comparison)],
        title=_("Ranking by technical condition"),
        code=_("TEI-1"),
        body=[score_chart(comparison), _places(comparison, risks), *pictures, *_details(comparison)],
        conclusion=_conclusion(comparison),
        notes=_notes(comparison),
    )


def _findings(comparison: PlantComparison, risks: dict[str, float]) -> list[Finding]:
    standings = comparison.ranking.standings
    if standings[-1].place == 1:
        return [Finding(_("These indicators do not tell the objects apart: all share first place."))]
    best, worst = ([each for each in standings if each.place == end.place] for end in (standings[0], standings[-1]))
    findings = [
        Finding(text % _end(comparison, sharing), tone, label, _firmness(comparison, sharing))
        for text, sharing, tone, label in (
            (_("First place: %(objects)s, with a score of %(score)s."), best, tone_of(1), _("Best")),
            (_("Last place: %(objects)s, with a score of %(score)s."), worst, tone_of(-1), _("Worst")),
        )
    ]
    return [*findings, chance_finding(comparison, risks, partial(listed, comparison))] if risks else findings


def chance_finding(comparison: Comparison, risks: dict[str, float], listing: Callable[[Iterable[str]], str]) -> Finding:
    """Who stands out, if any does. `listing` words a list of objects."""
    confirmed = standing_out(risks)
    ranked = [each.key for each in comparison.ranking.standings]
    detail = [_("The other places are close, and may change from month to month.")] if confirmed else []
    if indicated := [name for name in ranked if risks.get(name, 1) <= ALPHA and name not in confirmed]:
        text = _("Unusual when taken alone, but among so many objects that can be chance: %(objects)s.")
        detail.insert(0, text % {"objects": listing(indicated)})
    if confirmed:
        names = listing(name for name in ranked if name in confirmed)
        text = _("Further from the rest than chance would explain: %(objects)s.") % {"objects": names}
    else:
        text = _("No object stands out beyond chance: the places are close, and may change.")
    return Finding(text, detail=" ".join(detail))


def _end(comparison: PlantComparison, sharing: list[Standing]) -> dict[str, str]:
    score = formats.number(sharing[0].score, 3, signed=True)
    return {"objects": listed(comparison, (each.key for each in sharing)), "score": score}


def _firmness(comparison: PlantComparison, sharing: list[Standing]) -> str:
    kept = comparison.ranking.kept
    if len(kept) == 1:
        indicator = comparison.indicators[kept[0]]
        return f"{indicator.name}: {indicator.show(comparison.values[sharing[0].key][indicator.code])}."
    best, worst = min(each.place_span[0] for each in sharing), max(each.place_span[1] for each in sharing)
    if best == worst:
        return _("The place holds whichever one indicator is left out.")
    return _("With one indicator left out, the place could be anywhere from %(best)s to %(worst)s.") % {
        "best": best,
        "worst": worst,
    }


def place_span(standing: Standing) -> str:
    return "–".join(dict.fromkeys(map(str, standing.place_span)))


def _places(comparison: PlantComparison, risks: dict[str, float]) -> Table:
    before = comparison.shifted(-1)
    previous = {each.key: each.place for each in before.ranking.standings} if before.comparable else {}
    groups = {1: pgettext("group", "good"), -1: pgettext("group", "bad"), 0: pgettext("group", "average")}
    several = comparison.period.length > 1
    columns = [
        Column(_("Place"), "number"),
        object_column(),
        Column(pgettext("of technical condition", "Score"), "number", digits=3, signed=True),
        Column(pgettext("good or bad", "Group")),
        Column(_("Place without any one indicator"), "number"),
        Column(_("Previous place"), "number"),
        Column(_("Chance of such a score"), "risk"),
        *([Column(_("Months of data"), "number")] if several else []),
    ]
    rows = [
        [
            each.place,
            object_cell(comparison, each.key),
            Cell(each.score, strong=True),
            Cell(groups[(each.score > 0) - (each.score < 0)], tone=tone_of(each.score)),
            place_span(each),
            previous.get(each.key),
            risks.get(each.key),
            *([comparison.months[each.key]] if several else []),
        ]
        for each in comparison.ranking.standings
    ]
    return Table(_("Places, and how firm they are"), columns, rows, numbered=False)


def _details(comparison: PlantComparison) -> list[Table | Folded]:
    names, present = list(comparison.values), comparison.present

    def actual(name: str, indicator: Indicator) -> Cell:
        value = comparison.values[name].get(indicator.code)
        return Cell(value, trend_url(comparison, name, indicator.code), digits=indicator.digits)

    def over_nominal(name: str, indicator: Indicator) -> Cell:
        value, nominal = comparison.values[name].get(indicator.code), comparison.nominal(name, indicator)
        if value is None or nominal is None:
            return Cell(None)
        worse = indicator.compare(value, nominal) < 0
        return Cell(value - nominal, tone="bad" if worse else "", digits=indicator.digits_to_tell(value, nominal))

    details: list[Table | Folded] = [*matrix_tables(_("Actual values"), comparison, names, present, actual)]
    if rated := [each for each in present if any(comparison.nominal(name, each) is not None for name in names)]:
        title, note = _("Actual less nominal values"), _("Values worse than the nominal one are marked.")
        details += matrix_tables(title, comparison, names, rated, over_nominal, signed=True, note=note)
    return [*details, Folded(_("Which indicators count, and why"), [_selection(comparison, present)])]


def _selection(comparison: PlantComparison, present: list[Indicator]) -> Table:
    ranking = comparison.ranking
    dependent = {each.indicator: each for each in ranking.dependent}
    rows: list[list] = []
    for indicator in present:
        if found := dependent.get(indicator.code):
            on = comparison.indicators[found.on].name
            rows.append([indicator.name, _("dropped as dependent"), on, found.correlation, found.critical])
        else:
            counted = Cell(_("counted"), strong=True)
            rows.append([indicator.name, counted if indicator.code in ranking.kept else _("says nothing"), *[None] * 3])
    columns = [
        Column(_("Indicator")),
        Column(_("In the score")),
        Column(_("Depends on")),
        Column(_("Correlation"), "number", digits=2),
        Column(_("Critical correlation"), "number", digits=2),
    ]
    note = _("An indicator that moves together with one of higher priority would count the same fault twice.")
    return Table(_("Indicators in order of priority"), columns, rows, note=note)


def _conclusion(comparison: PlantComparison) -> list[str]:
    groups = {
        _("Better than the plant's mean, best first: %(objects)s."): comparison.good_group,
        _("Worse than the plant's mean, worst first: %(objects)s."): comparison.bad_group,
    }
    lines = [text % {"objects": listed(comparison, names)} for text, names in groups.items() if names]
    return [*lines, *load_caution(comparison)] or [
        _("These indicators do not tell the objects apart: all share first place.")
    ]


def left_out_notes(comparison: Comparison, listing: Callable[[Iterable[str]], str]) -> list[str]:
    """The indicators, values and objects that the scores had to do without. `listing` words a list of objects."""
    ranking, indicators = comparison.ranking, comparison.indicators
    notes = []
    if ranking.flat:
        text = _("Left out, as the objects differ by no more than can be measured: %(indicators)s.")
        notes.append(text % {"indicators": named(indicators[code] for code in ranking.flat)})
    lacking = defaultdict(list)
    for each in ranking.standings:
        if each.missing:
            lacking[each.missing].append(each.key)
    text = _("%(objects)s: scored without the values that are missing (%(indicators)s).")
    for codes, names in lacking.items():
        notes.append(text % {"objects": listing(names), "indicators": named(indicators[code] for code in codes)})
    if ranking.unscored:
        text = _("No value of any indicator that counts, and so no place: %(objects)s.")
        notes.append(text % {"objects": listing(ranking.unscored)})
    return notes


def _notes(comparison: PlantComparison) -> list[str]:
    kept = comparison.ranking.kept
    notes = [*absence_notes(comparison), *left_out_notes(comparison, partial(listed, comparison))]
    if kept:
        text = _("The score is the mean of these indicators, each on the normalised scale: %(indicators)s.")
        notes.insert(0, text % {"indicators": named(comparison.indicators[code] for code in kept)})
    if comparison.period.length > 1:
        notes.append(
            _("Each value is the mean of the object's months in service, weighted by output where that is known.")
        )
    if FORCED_SHARE.code in kept:
        notes.append(_("The forced outage time comes from the event log."))
    return notes
