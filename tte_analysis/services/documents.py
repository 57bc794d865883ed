"""Months and results as the plain JSON of the commands and of REST."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from core.errors import UserError
from core.intake.problems import shorten
from core.plants.equipment import Directory
from tte_analysis.indicators import AMOUNTS, FUEL, OUTPUT, Entry
from tte_analysis.methods.chance import standing_risks
from tte_analysis.methods.quality import Quality
from tte_analysis.periods import month_code
from tte_analysis.services.comparison import Comparison, PlantComparison
from tte_analysis.services.months import Sheet, closed_months
from tte_analysis.services.operation import condition_of, operation_of
from tte_analysis.services.works import Outcome


def ranking_document(comparison: Comparison) -> dict[str, Any]:
    ranking = comparison.ranking
    risks = standing_risks(ranking)
    return {
        "indicators": list(ranking.kept),
        "dependent": [asdict(each) for each in ranking.dependent],
        "flat": list(ranking.flat),
        "main_causes": list(comparison.main_causes),
        "units": [
            {
                "unit": each.key,
                "score": each.score,
                "place": each.place,
                "place_span": list(each.place_span),
                "risk": risks.get(each.key),
                "missing": list(each.missing),
                "weak_links": [asdict(link) for link in comparison.weak_links[each.key]],
            }
            for each in ranking.standings
        ],
    }


def quality_document(quality: Quality) -> dict[str, Any]:
    return {
        "meets": quality.meets,
        "improved": quality.improved,
        "worsened": quality.worsened,
        "grades": [asdict(each) for each in quality.grades],
        "ungraded": list(quality.ungraded),
    }


def plant_ranking_document(comparison: PlantComparison) -> dict[str, Any]:
    document = ranking_document(comparison)
    for each in document["units"]:
        each |= {"months": comparison.months[each["unit"]], "fuel_lost_tonnes": comparison.fuel_lost.get(each["unit"])}
    drifts = [{"unit": fields.pop("key"), **fields} for fields in map(asdict, comparison.drifts)]
    return {"kind": comparison.kind, "period": comparison.period.code, **document, "drifts": drifts}


def operation_document(comparison: PlantComparison) -> dict[str, Any]:
    operation, condition = operation_of(comparison), condition_of(comparison)
    marks = [
        {
            "unit": each.key,
            "mark": each.mark,
            "place": each.place,
            "grades": each.grades,
            "worsened": [change.indicator for change in each.worsened],
            "condition_score": known.score if (known := condition.get(each.key)) else None,
            "condition_place": known.place if known else None,
        }
        for each in operation.marks
    ]
    movements = [asdict(each) for each in operation.movements]
    return {"kind": comparison.kind, "month": comparison.period.code, "units": marks, "movements": movements}


def work_document(outcome: Outcome) -> dict[str, Any]:
    subject, stop = outcome.subject, outcome.stop
    return {
        "kind": subject.equipment.kind,
        "unit": subject.equipment.name,
        "work": subject.work,
        "start": stop.start.date(),
        "end": None if stop.open else stop.end.date(),
        "before": month_code(subject.before),
        "after": None if stop.open else month_code(subject.after),
        "missing": [month_code(month) for month in outcome.missing],
        "meets": outcome.quality and outcome.quality.meets,
    }


def sheet_document(sheet: Sheet, typed: Mapping[int, Entry | None] | None = None) -> dict[str, Any]:
    """As it is stored, or as it would be with these entries."""
    entries = {**sheet.entries, **sheet.completed(typed or {})}
    shown = {each.code for each in sheet.indicators}
    return {
        "kind": sheet.kind,
        "month": month_code(sheet.month),
        "closed": sheet.month in closed_months(sheet.plant),
        "version": sheet.version,
        "objects": [
            {
                "unit": item.name,
                "ran": entry.ran,
                "values": {code: value for code, value in entry.values.items() if code in shown},
                OUTPUT: entry.output_mwh,
                FUEL: entry.fuel_tonnes,
            }
            for item in sheet.objects
            if (entry := entries.get(item.pk))
        ],
        "slips": [
            {"unit": each.equipment.name, **asdict(each.slip), "reason": each.reason} for each in sheet.doubts(typed)
        ],
    }


def entries_in(sheet: Sheet, objects: Iterable[Mapping[str, Any]]) -> dict[int, Entry | None]:
    """The reverse of `sheet_document`'s `objects`."""
    directory, codes = Directory(sheet.plant), [each.code for each in sheet.indicators]
    entries: dict[int, Entry | None] = {}
    for given in objects:
        item, values = directory.find(given["unit"], [sheet.kind]), given.get("values", {})
        if item is None:
            raise UserError(_("The plant has no such object: “%(name)s”.") % {"name": given["unit"]})
        if item.pk in entries:
            raise UserError(_("%(object)s is given twice.") % {"object": item})
        if unknown := [code for code in values if code not in codes]:
            message = _("“%(code)s” is not an indicator of this kind of equipment. They are: %(codes)s.")
            raise UserError(message % {"code": shorten(unknown[0]), "codes": ", ".join(codes)})
        cells = values | {code: given.get(code) for code in AMOUNTS}
        entry = Entry.of(cells, sheet.indicators)
        if given.get("ran", entry.ran) != entry.ran:
            message = _("%(object)s: whether it ran does not agree with its values.")
            raise UserError(message % {"object": item})
        entries[item.pk] = entry
    return entries
