"""Choosing rows."""

from itertools import compress

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.intake import parse
from core.intake.matching import find_column, no_such_column
from core.intake.problems import shorten
from core.intake.table import Column, Table, quoted
from core.names import name_key

_DITTO = frozenset(
    [f"{dash}{mark}{dash}" for dash in ("", "-", "–", "—") for mark in ('"', "«", "»", "//", "〃")]
    + ["то же", "То же", "ditto", "Ditto"]
)


def keep_rows(table: Table, keep: NDArray[np.bool_]) -> None:
    if keep.all():
        return
    flags = keep.tolist()
    table.rows = table.rows[keep]
    for column in {*table.columns, *(part for parts in table.mapping.values() for part in parts)}:
        column.cells, column.rows = list(compress(column.cells, flags)), table.rows


def fill_down(table: Table) -> None:
    """Repeat the cell above for a ditto mark, and for a blank in the columns where the user says so."""
    chosen = [_named(table, header, "fill_down") for header in table.options.fill_down]
    for column in table.columns:
        cells, marks = column.cells, _DITTO | {""} if column in chosen else _DITTO
        if not marks.isdisjoint(cells):
            for index in range(1, len(cells)):
                if cells[index] in marks:
                    cells[index] = cells[index - 1]


def apply_only(table: Table) -> None:
    """Keep the rows that the user asked for. A value that occurs nowhere is probably mistyped, and is pointed out."""
    keep = np.ones(len(table), dtype=bool)
    wanted: dict[Column, list[str]] = {}
    for header, values in table.options.only.items():
        wanted.setdefault(_named(table, header, "only"), []).extend(values)
    for column, values in wanted.items():
        names = parse.names(column)
        codes = {name_key(label): code for code, label in enumerate(names.labels)} | {"": -1}
        absent = [value for value in values if name_key(value) not in codes]
        if absent:
            message = _("No row has %(values)s in the column “%(header)s”. It has: %(found)s.")
            message %= {"values": quoted(absent), "header": shorten(column.header), "found": quoted(names.labels)}
            if len(absent) == len(values):
                raise table.source.error(message, "only")
            table.source.warn(message)
        keep &= np.isin(names.codes, [codes[name_key(value)] for value in values if value not in absent])
    table.filtered_out = int((~keep).sum())
    keep_rows(table, keep)


def _named(table: Table, header: str, option: str) -> Column:
    column = find_column(table, header)
    if column is None and len(table.mapping.get(header, ())) == 1:
        column = table.mapping[header][0]
    if column is None:
        raise no_such_column(table, header, option)
    return column
