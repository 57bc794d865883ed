"""Monthly tables of boilers, of turbines and of whole units, as the import pages take them."""

import datetime as dt
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from core import formats
from core.errors import UserError
from core.intake import parse
from core.intake.fields import Field
from core.intake.importing import Changes, ImportContext, Importer, Question, Reading, Sample
from core.intake.models import Upload
from core.intake.table import Table
from core.plants.access import Action
from core.plants.models import Plant
from core.results import to_json
from core.text import Text
from reliability.periods import add_months
from tte_analysis.indicators import AMOUNTS, Indicator
from tte_analysis.periods import month_code, parse_month
from tte_analysis.reading import Line, MonthTable, bare_number, month_fields, read_months
from tte_analysis.reports.tables import month_columns
from tte_analysis.services.books import Books, in_service
from tte_analysis.services.importing import plan_import, undo_import
from tte_analysis.services.months import save_entries

SAMPLE_ROWS = 10
SLIPS_QUOTED = 20


class MonthImporter(Importer):
    action = Action.EDIT_MONTHS
    any_kind_of_equipment = False
    keeps_other_columns = False
    description = gettext_lazy(
        "One month or many, with the objects down or across. An indicator of your own goes into the catalogue first."
    )

    def __init__(self, objects: str, title: Text, order: int) -> None:
        self.objects, self.kind, self.title, self.order = objects, f"{objects}-months", title, order

    def fields(self, context: ImportContext) -> Sequence[Field]:
        return month_fields(self._indicators(context.plant))

    def read(self, table: Table, context: ImportContext) -> Reading:
        found = read_months(table, self._indicators(context.plant))
        month, questions = None, []
        if found.lines and not found.dated:
            month = _chosen_month(found, context)
            answer = month_code(month) if month else ""
            questions = [Question("month", _("Which month is this table about?"), answer=answer, input="month")]
        names = {name: self._registered(name, context) for name in dict.fromkeys(line.name for line in found.lines)}
        lines = [replace(line, name=names[line.name], month=line.month or month) for line in found.lines]
        return Reading(
            records=[line for line in lines if line.month],
            skipped=found.skipped,
            bad=found.bad,
            questions=questions,
            equipment=dict.fromkeys(names.values(), self.objects),
            sample=_sample(found, lines),
            table=found.table,
        )

    def compare(self, reading: Reading, context: ImportContext) -> Changes:
        plan = plan_import(
            context.plant, self.objects, reading.records, lambda name: context.find(name, [self.objects])
        )
        warnings = [_("Probably a slip: %(slip)s") % {"slip": doubt} for doubt in plan.slips[:SLIPS_QUOTED]]
        if (more := len(plan.slips) - SLIPS_QUOTED) > 0:
            text = ngettext(
                "%(count)s more value looks like a slip. After the import, the page of probable slips lists them all.",
                "%(count)s more values look like slips. After the import, the page of probable slips lists them all.",
                more,
            )
            warnings.append(text % {"count": more})
        return Changes(plan.new, len(plan.changes), plan.same, plan.entries, plan.changes, warnings, plan.bad)

    def store(self, reading: Reading, changes: Changes, context: ImportContext) -> Any:
        return to_json(save_entries(context.plant, context.user, changes.plan, context.upload.name))

    def undo(self, upload: Upload, stored: Any, user: Any) -> None:
        undo_import(upload.plant, user, stored, _("The import of “%(file)s” was undone") % {"file": upload.name})

    def template(self, plant: Plant) -> Sample:
        month = add_months(plant.now().date(), -1)
        books = Books(plant, month, month)
        columns = month_columns(books, self.objects)
        names = [item.name for item in books.objects(self.objects) if in_service(item, month)] or ["1", "2"]
        blanks = [None] * (len(columns) - 2)
        return Sample([each.title for each in columns.values()], [[name, month_code(month), *blanks] for name in names])

    def result_url(self, upload: Upload) -> str:
        return reverse("tte_analysis:months", args=[upload.plant.code])

    def next_steps(self, upload: Upload) -> Iterable[tuple[Text, str]]:
        code = upload.plant.code
        yield _("See the ranking"), f"{reverse('tte_analysis:ranking', args=[code])}?kind={self.objects}"
        yield _("Probable slips"), reverse("tte_analysis:slips", args=[code])

    def _indicators(self, plant: Plant) -> list[Indicator]:
        return [item.indicator for item in plant.indicators.filter(kind=self.objects, in_use=True)]

    def _registered(self, name: str, context: ImportContext) -> str:
        number, kinds = bare_number(name, self.objects), [self.objects]
        return number if not context.find(name, kinds) and context.find(number, kinds) else name


def _chosen_month(found: MonthTable, context: ImportContext) -> dt.date | None:
    typed = context.answers.get("month", "").strip()
    if not typed:
        return found.titled_month or parse.month_in(context.upload.name)
    try:
        return parse.month_in(typed) or parse_month(typed)
    except UserError:
        return None


def _sample(found: MonthTable, lines: list[Line]) -> Sample:
    titles = {each.code: each.title for each in found.indicators}
    titles |= {code: str(label) for code, (label, _unit) in AMOUNTS.items() if code in found.table.mapping}
    rows = [
        [
            line.name,
            formats.month(line.month),
            _("ran") if line.entry.ran else _("did not run"),
            *(formats.number(line.entry.cells.get(code) if line.entry.ran else None, 6, trim=True) for code in titles),
        ]
        for line in lines[:SAMPLE_ROWS]
    ]
    return Sample([found.table.fields[0].label, _("Month"), _("In this month"), *titles.values()], rows)


IMPORTERS = [
    MonthImporter("boiler", gettext_lazy("Monthly indicators of boilers"), 20),
    MonthImporter("turbine", gettext_lazy("Monthly indicators of turbines"), 21),
    MonthImporter("unit", gettext_lazy("Monthly indicators of whole units"), 22),
]
