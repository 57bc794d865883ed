"""Templates, and the rows that an import leaves out."""

from datetime import date, datetime
from typing import Any

from django.utils.translation import gettext as _

from core.intake.cells import text_of
from core.intake.choices import Choices
from core.intake.importing import ImportContext, Importer
from core.intake.models import Upload
from core.intake.reader import OUR_NOTE, find_table
from core.intake.table import Source
from core.plants.models import Plant
from core.reports import Column
from core.reports.values import Kind

# A title, columns and rows, as core.reports writes them.
Download = tuple[str, list[Column], list[list[Any]]]


def template(importer: Importer, plant: Plant) -> Download:
    sample = importer.template(plant)
    rows = [list(row) for row in sample.rows]
    columns = [Column(str(title), _kind([row[place] for row in rows])) for place, title in enumerate(sample.header)]
    return _("%(kind)s, template") % {"kind": importer.title}, columns, rows


def left_out(upload: Upload, which: str) -> Download:
    """The bad or the skipped rows with their reasons. Once mended, the list can be imported as it is."""
    title = (_("%(name)s, bad rows") if which == "bad" else _("%(name)s, skipped rows")) % {"name": upload.name}
    notes = [Column(f"{_('Row')} {OUR_NOTE}", "number"), Column(f"{_('What is wrong')} {OUR_NOTE}")]
    listed = upload.left_out.get(which, [])
    if not listed:
        return title, notes, []
    choices, context = Choices.load(upload.choices), ImportContext(upload, None)
    context.answers = choices.answers
    source = Source(upload.name, choices.options(upload.plant.timezone))
    table = find_table(upload.content(), upload.importer.fields(context), source, lambda share: None)
    cells = [source.sheet.columns[column.place] for column in table.columns]
    rows = [[row, reason, *(text_of(column[row - 1]) or None for column in cells)] for row, reason in listed]
    return title, [*notes, *(Column(column.written) for column in table.columns)], rows


def _kind(values: list[Any]) -> Kind:
    kinds: list[tuple[type, Kind]] = [(datetime, "datetime"), (date, "date"), (float, "number"), (int, "number")]
    return next((kind for sort, kind in kinds if any(isinstance(value, sort) for value in values)), "text")
