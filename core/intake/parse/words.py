"""Columns of free text and of names."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.intake.cells import label_of
from core.intake.parse.base import Unreadable, check_not_error, distinct, problems_at
from core.intake.problems import Problem, shorten
from core.intake.table import Column
from core.names import name_key

# A column with more values than this holds free text or serial numbers, where spellings are not worth comparing.
MOST_NAMES = 20_000


@dataclass(frozen=True)
class Names:
    """`labels[codes[i]]` is the name in row i, as first spelled. A blank, and a spreadsheet error, has the code -1."""

    codes: NDArray[np.int32]
    labels: list[str]
    bad: dict[int, Problem]


def texts(column: Column) -> list[str]:
    labels = {cell: label_of(cell) for cell in set(column.cells)}
    return list(map(labels.__getitem__, column.cells))


def names(column: Column, *, quiet: bool = False) -> Names:
    cells, codes = distinct(column.cells)
    folding = len(cells) <= MOST_NAMES
    places: dict[str, int] = {}
    labels: list[str] = []
    folded = np.full(len(cells), -1, dtype=np.int32)
    reasons: dict[int, str] = {}
    for code, cell in enumerate(cells):
        try:
            check_not_error(cell)
        except Unreadable as error:
            reasons[code] = str(error)
            continue
        if label := label_of(cell):
            key = name_key(label) if folding else label
            if key not in places:
                places[key] = len(labels)
                labels.append(key if key.isdecimal() else label)
            folded[code] = places[key]
    bad = problems_at(column, codes, reasons)
    if bad and not quiet:
        message = _("The column “%(header)s” has spreadsheet errors, the first in row %(row)s.")
        column.source.warn(message % {"header": shorten(column.header), "row": bad[min(bad)].row})
    return Names(folded[codes], labels, bad)
