"""Templates, the list of uploads, and the rows that an import leaves out."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime
from typing import Any

import numpy as np
from django.utils.timezone import localtime
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core.intake.cells import text_of
from core.intake.choices import Choices
from core.intake.importing import ImportContext, Importer
from core.intake.models import Upload, UploadState
from core.intake.reader import OUR_NOTE, arrange, find_table
from core.intake.table import Column as FileColumn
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


def upload_list(uploads: Iterable[Upload]) -> Download:
    columns = [Column(_("File")), Column(_("What it holds")), Column(_("Uploaded"), "datetime"), Column(_("User"))]
    columns.append(Column(pgettext("upload", "Outcome")))
    columns += [Column(title, "number") for title in (_("New rows"), _("Changed rows"), _("Bad rows"))]
    rows = [
        [
            *(upload.name, upload.importer.title, localtime(upload.uploaded_at)),
            *(upload.uploaded_by and upload.uploaded_by.get_username(), upload.get_state_display()),
            *([None] * 3 if upload.state == UploadState.DRAFT else [upload.new, upload.changed, upload.bad]),
        ]
        for upload in uploads
    ]
    return _("Uploaded files"), columns, rows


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
    columns = [replace(column) for column in table.columns]  # these keep the rows that are left out
    arrange(table)
    columns += [
        replace(part, written=part.header) for parts in table.mapping.values() for part in parts if part.place < 0
    ]
    numbers = [row for row, _reason in listed]
    rows = zip(listed, *(_texts_at(column, numbers) for column in columns), strict=True)
    return title, [*notes, *(Column(column.written) for column in columns)], [[*note, *cells] for note, *cells in rows]


def _texts_at(column: FileColumn, rows: list[int]) -> list[str | None]:
    indexes, present = np.searchsorted(column.rows, rows), np.isin(rows, column.rows)
    return [
        (text_of(column.cells[index]) or None) if there else None for index, there in zip(indexes, present, strict=True)
    ]


def _kind(values: list[Any]) -> Kind:
    kinds: list[tuple[type, Kind]] = [(datetime, "datetime"), (date, "date"), (float, "number"), (int, "number")]
    return next((kind for sort, kind in kinds if any(isinstance(value, sort) for value in values)), "text")
