"""What the parsers share. Each distinct cell is parsed once, however often it occurs."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.intake.cells import UNCALCULATED, Cell, is_error, is_nothing
from core.intake.problems import Problem
from core.intake.table import Column

Key = TypeVar("Key", bound=Hashable)


class Unreadable(ValueError):
    """A cell that is not what its column should hold. The message is the worded reason."""


@dataclass(frozen=True)
class Parsed:
    """`values` holds NaN or NaT for a blank cell and for a bad one; `bad` is keyed by position."""

    values: NDArray[Any]
    bad: dict[int, Problem]


def distinct(items: Sequence[Key]) -> tuple[list[Key], NDArray[np.int32]]:
    """The distinct items in order of appearance, and for each item its place among them."""
    places = {item: place for place, item in enumerate(dict.fromkeys(items))}
    return list(places), np.fromiter(map(places.__getitem__, items), np.int32, len(items))


def parse_each(column: Column, parse: Callable[[Cell], Any], dtype: str = "float64") -> Parsed:
    cells, codes = distinct(column.cells)
    values: list[Any] = []
    reasons: dict[int, str] = {}
    for code, cell in enumerate(cells):
        try:
            check_not_error(cell)
            values.append(None if is_nothing(cell) else parse(cell))
        except Unreadable as error:
            values.append(None)
            reasons[code] = str(error)
    return Parsed(np.array(values, dtype=dtype)[codes], problems_at(column, codes, reasons))


def check_not_error(cell: Cell) -> None:
    if cell == UNCALCULATED:
        raise Unreadable(_("a formula that was never calculated; open the workbook and save it again"))
    if is_error(cell):
        raise Unreadable(_("a spreadsheet error, not a value"))


def problems_at(column: Column, codes: NDArray[np.int32], reasons: dict[int, str]) -> dict[int, Problem]:
    indexes = np.flatnonzero(np.isin(codes, list(reasons))).tolist() if reasons else []
    return {index: column.problem(index, reasons[int(codes[index])]) for index in indexes}


def sheet_texts(column: Column) -> Iterable[str]:
    """Every distinct text on the column's sheet, for when the column alone cannot settle a question."""
    for cells in column.source.sheet.columns:
        yield from (cell for cell in set(cells) if isinstance(cell, str) and cell[:1].isdigit())
