"""A rectangle of cells, stored by column."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import Any, NamedTuple

from core.intake import limits
from core.intake.cells import Cell

_CHUNK_ROWS = 2000


class Merge(NamedTuple):
    """A merged range, counted from 0, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """`columns[c][r]` is the cell that a spreadsheet shows in row r + 1."""

    name: str = ""
    columns: list[list[Cell]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    # For text only: how many cells each line was split into.
    lengths: "array[int] | None" = None

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def row(self, index: int) -> list[Cell]:
        return [column[index] for column in self.columns]


@dataclass
class Book:
    """A file's sheets, each read only when it is asked for."""

    format: str
    sheets: dict[str, Callable[[], Sheet]]
    hidden: frozenset[str] = frozenset()
    encoding: str = ""
    separator: str = ""
    warnings: list[str] = field(default_factory=list)


def build_sheet(name: str, rows: Iterable[Sequence[Any]], *, text: bool = False) -> Sheet:
    """Gather rows into columns, trimming cells and leaving off the empty rows and columns at the far edges."""
    sheet = Sheet(name, lengths=array("I") if text else None)
    max_cells = limits.MAX_TEXT_CELLS if text else limits.MAX_WORKBOOK_CELLS
    seen = 0
    narrowed = map(_narrowed, rows)
    while chunk := list(islice(narrowed, _CHUNK_ROWS)):
        start, seen = seen, seen + len(chunk)
        # A spreadsheet may save empty rows down to its last, the 1,048,576th, but no further.
        limits.check_rows(seen // 2)
        if sheet.lengths is not None:
            sheet.lengths.extend(map(len, chunk))
        parts: list[list[Any]] = [_cleaned(part) for part in zip_longest(*chunk, fillvalue="")]
        while parts and parts[-1].count("") == len(chunk):
            parts.pop()
        if not parts:
            continue
        filled = len(chunk)
        while all(part[filled - 1] == "" for part in parts):
            filled -= 1
        limits.check_extent(start + filled, max(len(parts), len(sheet.columns)), max_cells)
        sheet.columns.extend([] for _ in range(len(parts) - len(sheet.columns)))
        for column, part in zip(sheet.columns, parts, strict=False):
            shared: dict[Cell, Cell] = {}  # a log repeats a few words: keep one copy of each
            column.extend([""] * (start - len(column)))
            column.extend(map(shared.setdefault, part[:filled], part))
    height = max(map(len, sheet.columns), default=0)
    for column in sheet.columns:
        column.extend([""] * (height - len(column)))
    return sheet


def _narrowed(row: Sequence[Any]) -> Sequence[Any]:
    if len(row) <= limits.MAX_COLUMNS:
        return row
    beyond = row[limits.MAX_COLUMNS :]
    if beyond.count("") != len(beyond):
        limits.check_extent(1, len(row))
    return row[: limits.MAX_COLUMNS]


def _cleaned(cells: Sequence[Any]) -> list[Cell]:
    kinds = set(map(type, cells))
    if kinds.isdisjoint((str, bool, int)):
        return list(cells)
    return list(map(str.strip if kinds == {str} else _clean, cells))


def _clean(cell: Any) -> Cell:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool):
        return str(cell).upper()
    return float(cell) if isinstance(cell, int) else cell
