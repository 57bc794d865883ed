"""A table pasted with its headers, matched to a month's grid by its names."""

from django.utils.translation import gettext as _

from core import formats
from core.errors import UserError
from core.intake.options import ReadOptions
from core.intake.reader import read_table
from core.intake.table import quoted
from core.plants.equipment import Directory
from tte_analysis.reading import bare_number, month_fields, read_months
from tte_analysis.services.months import Sheet

Cells = dict[int, dict[str, float | None] | None]


def read_pasted(sheet: Sheet, text: str) -> tuple[Cells, list[str]]:
    """Each object's cells by its id (None if it did not run), and the warnings."""
    options = ReadOptions(encoding="utf-8", separator="\t" if "\t" in text else None)
    found = read_months(read_table(text.encode(), month_fields(sheet.indicators), options), sheet.indicators)
    if problems := [*found.bad, *found.table.malformed]:
        raise UserError(_("The pasted table could not be read: %(problem)s.") % {"problem": problems[0]})
    lines = [line for line in found.lines if (line.month or found.titled_month) in (None, sheet.month)]
    if not lines:
        raise UserError(_("The pasted table has nothing for %(month)s.") % {"month": formats.month(sheet.month)})
    directory, kinds = Directory(sheet.plant), [sheet.kind]
    cells: Cells = {}
    unknown = []
    for line in lines:
        if item := directory.find(line.name, kinds) or directory.find(bare_number(line.name, sheet.kind), kinds):
            cells[item.pk] = line.cells if line.entry.ran else None
        else:
            unknown.append(line.name)
    if unknown:
        message = _("The plant has no such objects: %(names)s. Import the table instead: that offers to add them.")
        raise UserError(message % {"names": quoted(unknown)})
    return cells, found.table.warnings
