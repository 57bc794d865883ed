"""What the monthly forms share."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

import core
from core import formats
from core.plants.models import Equipment, Plant
from core.reports import Cell, Column, Finding, Link, Report, Table
from core.reports.values import Tone
from tte_analysis.indicators import KIND_PLURALS, Indicator
from tte_analysis.methods.chance import Drift
from tte_analysis.periods import Period
from tte_analysis.services.comparison import PlantComparison
from tte_analysis.services.slips import Doubt, doubts

OBJECTS_ACROSS = 8
INDICATORS_ACROSS = 5
SLIPS_QUOTED = 3


def signed_form(plant: Plant, **parts: Any) -> Report:
    signatures = [_("Head of the boiler and turbine shop"), _("Reliability engineer")]
    stamp = _("Worked out by Zveno %(version)s, by the method of Farhadzadeh, Muradaliyev and Farzaliyev.")
    usual: dict[str, Any] = {"signatures": signatures, "stamp": stamp % {"version": core.__version__}}
    return Report(plant=str(plant), origin=plant.origin, **usual | parts)


def comparison_form(comparison: PlantComparison, findings: Sequence[Finding], **parts: Any) -> Report:
    """A probable slip comes first, since it may have decided all the rest."""
    books = comparison.books
    involved = [
        item
        for item in books.equipment.values()
        if item.kind == comparison.kind or (comparison.kind == "unit" and item.parent_id)
    ]
    slips = [
        each
        for each in doubts(books, comparison.period.months, involved)
        if each.indicator.code in comparison.indicators
    ]
    return signed_form(
        books.plant,
        period=str(comparison.period),
        subtitle=KIND_PLURALS[comparison.kind],
        findings=[*slip_findings(books.plant, slips), *findings],
        **parts,
    )


def slip_findings(plant: Plant, slips: list[Doubt]) -> list[Finding]:
    if not slips:
        return []
    text = ngettext(
        "%(count)s value looks like a slip of the pen. Check it before this form is signed.",
        "%(count)s values look like slips of the pen. Check them before this form is signed.",
        len(slips),
    )
    link = Link(_("Probable slips"), reverse("tte_analysis:slips", args=[plant.code]))
    detail = " ".join(map(str, slips[:SLIPS_QUOTED]))
    return [Finding(text % {"count": len(slips)}, "warn", _("Check the data"), detail, [link])]


def drift_findings(comparison: PlantComparison, only: str = "") -> list[Finding]:
    """One for each object: the indicator that fell furthest is quoted, and the others named."""
    by_object: dict[str, list[Drift]] = {}
    for drift in comparison.drifts:
        if only in ("", drift.key):
            by_object.setdefault(drift.key, []).append(drift)
    findings = []
    for name, drifts in by_object.items():
        quoted, indicator = drifts[0], comparison.indicators[drifts[0].indicator]
        first, last = (
            formats.with_unit(formats.number(gap, indicator.digits, signed=True), indicator.unit_label)
            for gap in (quoted.first_gap, quoted.last_gap)
        )
        text = _("%(object)s is steadily falling behind the others in: %(indicators)s.") % {
            "object": comparison.objects[name],
            "indicators": named(comparison.indicators[drift.indicator] for drift in drifts),
        }
        detail = ngettext(
            "%(indicator)s: in %(months)s month the gap to the plant's median went from %(first)s to %(last)s.",
            "%(indicator)s: in %(months)s months the gap to the plant's median went from %(first)s to %(last)s.",
            quoted.months,
        ) % {"indicator": indicator.name, "months": quoted.months, "first": first, "last": last}
        link = Link(_("See the trend"), trend_url(comparison, name, indicator.code))
        findings.append(Finding(text, "warn", _("Getting worse"), detail, [link]))
    return findings


def load_caution(comparison: PlantComparison) -> list[str]:
    text = _("Below the mean only through a lighter load, which is no fault of the equipment: %(objects)s.")
    return [text % {"objects": listed(comparison, comparison.lightly_loaded)}] if comparison.lightly_loaded else []


def absence_notes(comparison: PlantComparison) -> list[str]:
    notes = {
        _("Did not run, and so took no part: %(objects)s."): comparison.idle,
        _("No data, and so took no part: %(objects)s."): comparison.absent,
    }
    return [note % {"objects": listed(comparison, names)} for note, names in notes.items() if names]


def listed(comparison: PlantComparison, names: Iterable[str]) -> str:
    return ", ".join(str(comparison.objects[name]) for name in names)


def named(indicators: Iterable[Indicator]) -> str:
    """For the inside of a sentence. An abbreviation keeps its capitals."""
    names = (each.name for each in indicators)
    return "; ".join(name[0].lower() + name[1:] if name[1:2].islower() else name for name in names)


def object_url(plant: Plant, item: Equipment, period: Period, indicator: str = "") -> str:
    query = {"period": Period(period.last).code} | ({"indicator": indicator} if indicator else {})
    return f"{reverse('tte_analysis:object', args=[plant.code, item.pk])}?{urlencode(query)}"


def trend_url(comparison: PlantComparison, name: str, indicator: str = "") -> str:
    return object_url(comparison.books.plant, comparison.objects[name], comparison.period, indicator)


def object_cell(comparison: PlantComparison, name: str) -> Cell:
    return Cell(str(comparison.objects[name]), trend_url(comparison, name))


def object_column() -> Column:
    return Column(pgettext("equipment compared", "Object"))


def tone_of(sign: float) -> Tone:
    return "good" if sign > 0 else "bad" if sign < 0 else ""


def grade_word(grade: int) -> str:
    words = (_("unsatisfactory"), _("satisfactory"), pgettext("grade", "good"), _("exemplary"))
    return words[max(grade, 2) - 2]


def matrix_tables(
    title: str,
    comparison: PlantComparison,
    names: Sequence[str],
    indicators: Sequence[Indicator],
    cell: Callable[[str, Indicator], Cell],
    *,
    signed: bool = False,
    units: bool = True,
    note: str = "",
) -> list[Table]:
    """Objects by indicators, laid out and cut so that each table fits an upright page."""
    if len(indicators) <= INDICATORS_ACROSS:
        columns = [Column(each.name, "number", each.unit_label if units else "", signed=signed) for each in indicators]
        rows = [[object_cell(comparison, name), *(cell(name, each) for each in indicators)] for name in names]
        return [Table(title, [object_column(), *columns], rows, note=note)]
    group = KIND_PLURALS[comparison.kind]
    return [
        Table(
            title,
            [Column(_("Indicator")), *(Column(name, "number", signed=signed, group=group) for name in some)],
            [[each.title if units else each.name, *(cell(name, each) for name in some)] for each in indicators],
            note=note,
        )
        for some in (names[start : start + OBJECTS_ACROSS] for start in range(0, len(names), OBJECTS_ACROSS))
    ]
