"""Typed values as text in the reader's language, for pages, paper and chart labels alike."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import groupby
from typing import Any
from unicodedata import east_asian_width

from django.utils import timezone
from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Origin
from core.reports.description import Block, Cell, Column, Figure, Folded, Report, Row, Table

NUMERIC = ("number", "percent", "risk")
TEMPORAL = ("date", "datetime", "month")


def moment(value: Any) -> datetime | None:
    """A date, a time or their ISO spelling as a datetime; times in UTC move to the active zone."""
    if isinstance(value, str):
        try:
            value = datetime.fromisoformat(f"{value}-01" if re.fullmatch(r"\d{4}-\d\d", value) else value)
        except ValueError:
            return None
    if isinstance(value, datetime):
        return timezone.localtime(value) if value.utcoffset() == timedelta(0) else value
    return datetime.combine(value, time()) if isinstance(value, date) else None


def is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def show(value: Any, kind: str, digits: int | None = None, signed: bool = False) -> str:
    """A value without its unit."""
    if value is None:
        return formats.UNDEFINED
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if kind in TEMPORAL and (when := moment(value)):
        if kind == "datetime":
            return formats.moment(when)
        return formats.month(when) if kind == "month" else formats.date(when)
    if not is_number(value) or (kind == "text" and isinstance(value, int)):
        return str(value)
    if kind == "risk" and digits is None:
        return f"< {formats.number(0.001, 3)}" if value < 0.001 else formats.number(value, 3)
    if kind == "percent":
        value, digits = value * 100, 1 if digits is None else digits
    if digits is None:
        digits = 0 if isinstance(value, int) else 1
    return formats.number(value, digits, signed=signed)


def breadth(text: str) -> float:
    """In ordinary letters: a capital is wider than one, and a sign of an East Asian script nearly two."""
    return sum(1.9 if east_asian_width(letter) == "W" else 1.35 if letter.isupper() else 1 for letter in text)


def unit_of(part: Column | Figure) -> str:
    return str(part.unit) or ("%" if part.kind == "percent" else "")


def heading(column: Column) -> str:
    """A column's title and unit on one line."""
    return ", ".join(filter(None, [str(column.title), unit_of(column)]))


def as_cell(value: Any) -> Cell:
    return value if isinstance(value, Cell) else Cell(value)


def column_digits(table: Table) -> list[int | None]:
    """One precision for each column, so that its decimal marks line up."""
    rows = [*table.rows, *table.totals]
    return [
        1
        if column.digits is None
        and column.kind == "number"
        and any(isinstance(as_cell(row[index]).value, float) and as_cell(row[index]).digits is None for row in rows)
        else column.digits
        for index, column in enumerate(table.columns)
    ]


@dataclass(frozen=True)
class ShownCell:
    text: str
    numeric: bool
    nowrap: bool
    url: str
    tone: str
    strong: bool


def shown_rows(table: Table, rows: Sequence[Row]) -> list[list[ShownCell]]:
    def shown(cell: Cell, column: Column, digits: int | None) -> ShownCell:
        kind = cell.kind or column.kind
        own = cell.digits is not None or kind != column.kind
        text = show(cell.value, kind, cell.digits if own else digits, column.signed)
        if kind == "percent" != column.kind and is_number(cell.value):
            text += "\u00a0%"
        nowrap = is_number(cell.value) or (kind in TEMPORAL and moment(cell.value) is not None)
        return ShownCell(text, column.kind in NUMERIC, nowrap, cell.url, cell.tone, cell.strong)

    precision = column_digits(table)
    return [list(map(shown, map(as_cell, row), table.columns, precision)) for row in rows]


@dataclass(frozen=True)
class Head:
    text: str
    unit: str = ""
    numeric: bool = False
    columns: int = 1
    rows: int = 1


def head_rows(columns: Sequence[Column]) -> list[list[Head]]:
    """One row of headings, or two where columns are grouped."""
    depth = 2 if any(column.group for column in columns) else 1
    upper: list[Head] = []
    lower: list[Head] = []
    for group, members in groupby(columns, key=lambda column: str(column.group)):
        heads = [Head(str(c.title), unit_of(c), c.kind in NUMERIC, rows=1 if group else depth) for c in members]
        upper += [Head(group, columns=len(heads))] if group else heads
        lower += heads if group else []
    return [upper, lower][:depth]


def walk(blocks: Sequence[Block]) -> Iterator[Block]:
    """Every block in reading order, the folded ones too."""
    for block in blocks:
        yield block
        if isinstance(block, Folded):
            yield from walk(block.body)


def tables(report: Report) -> list[Table]:
    return [block for block in walk(report.body) if isinstance(block, Table)]


def origin_label(report: Report) -> str:
    return "" if report.origin == Origin.OWN else str(Origin(report.origin).label)
