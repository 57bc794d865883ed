"""A plain table as CSV that Excel opens rightly in the reader's language."""

import csv
import math
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from io import StringIO
from typing import Any

from core.formats import is_russian
from core.reports.cells import TEMPORAL, as_cell, moment, show
from core.reports.description import Column, Row
from core.reports.workbook import full_heading

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the text; one that would be taken for ours is doubled."""
    return f"'{text}" if text.lstrip("'").startswith(FORMULA_STARTS) else text


def _field(value: Any, kind: str, decimal_mark: str) -> str:
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return ""
    if (kind in TEMPORAL or isinstance(value, date)) and (when := moment(value)):
        return {"date": f"{when:%Y-%m-%d}", "month": f"{when:%Y-%m}"}.get(kind) or when.isoformat(" ")
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):
        number = round(value * 100, 12) if kind == "percent" else value
        return format(Decimal(str(number)), "f").replace(".", decimal_mark)
    return _guarded(show(value, "text"))


def table_csv(columns: Sequence[Column], rows: Iterable[Row]) -> bytes:
    """UTF-8 with its mark, numbers in full, times in ISO 8601; semicolons where the decimal mark is a comma."""
    decimal_mark = "," if is_russian() else "."
    output = StringIO()
    writer = csv.writer(output, delimiter=";" if decimal_mark == "," else ",")
    writer.writerow(_guarded(full_heading(column)) for column in columns)
    for row in rows:
        cells = zip(map(as_cell, row), columns, strict=True)
        writer.writerow(_field(cell.value, cell.kind or column.kind, decimal_mark) for cell, column in cells)
    return output.getvalue().encode("utf-8-sig")
