"""Tables that have their objects across, as printed forms do."""

from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _

from core.intake.body import names_no_object
from core.intake.cells import is_data, is_nothing, label_of
from core.intake.fields import Field, Vocabulary
from core.intake.headers import split_unit, words
from core.intake.matching import match_fields
from core.intake.problems import Problem
from core.intake.table import Column, Table

MEASURE_HEADERS = {
    words(text)
    for text in (
        *("ед. изм.", "ед.", "единица", "единица измерения", "размерность"),
        *("unit", "unit of measure", "unit of measurement", "uom", "measure", "ölçü vahidi", "vahid"),
    )
}
_ROW_NUMBERS = {words(text) for text in ("№", "№ п/п", "n", "п/п", "s/s")}


def transpose(table: Table, fields: Sequence[Field]) -> Table:
    """Each column of values becomes a row. The first column of the result holds the former headers.

    That column stands for the first required text field, unless a row of the file names that field.
    """
    vocabulary = Vocabulary(fields)
    columns = [column for column in table.columns if words(column.header) not in _ROW_NUMBERS] or table.columns
    units = next((column for column in columns[1:] if words(column.header) in MEASURE_HEADERS), None)
    wordy = [columns[0]]
    for column in columns[1:]:
        if column is not units and not _holds_words(column):
            break
        wordy.append(column)
    labels = max(
        (column for column in wordy if column is not units),
        key=lambda column: sum(bool(vocabulary.ranks(label_of(cell))) for cell in column.cells[:200]),
    )
    skipped = list(table.skipped)
    objects = []
    for column in columns:
        if column in wordy or column is units:
            continue
        if names_no_object(column.header):
            skipped.append(
                Problem(table.guess.header_row, _("not an object: a total, a norm or a note"), column.header)
            )
        else:
            objects.append(column)
    origins = [column.header for column in objects]
    header_rows = np.full(len(objects), table.guess.header_row, dtype=np.int64)
    names = [column.subheader or column.written for column in objects]
    turned = [Column(labels.header, list(names), header_rows, table.source, origins=origins)]
    for index, row in enumerate(table.rows.tolist()):
        header = label_of(labels.cells[index]) or _("Row %(row)s") % {"row": row}
        title, unit = split_unit(header)
        turned.append(
            Column(
                header,
                [column.cells[index] for column in objects],
                np.full(len(objects), row, dtype=np.int64),
                table.source,
                title=title,
                unit=(label_of(units.cells[index]) if units is not None else "") or unit,
                written=header,
                origins=origins,
            )
        )
    result = Table(table.source, fields, turned, header_rows, table.titles, skipped=skipped, malformed=table.malformed)
    match_fields(result, vocabulary, strict=False)
    key = next((field for field in fields if field.required and field.kind == "text"), None)
    if key and key.name not in result.mapping:
        result.mapping[key.name] = [turned[0]]
    return result


def _holds_words(column: Column) -> bool:
    cells = [cell for cell in column.cells if not is_nothing(cell)]
    numbered = any(char.isdigit() for char in column.header)
    return not numbered and sum(not is_data(cell) for cell in cells) > len(cells) / 2
