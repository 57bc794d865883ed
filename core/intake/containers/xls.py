"""Excel 97–2003 workbooks."""

import io
from datetime import timedelta
from functools import partial
from typing import Any

import xlrd

from core.intake.cells import Cell, percent
from core.intake.containers.sheet import Book, Merge, Sheet, build_sheet
from core.intake.containers.xlsx import is_percent_format

# A "date" in a calendar's first years is a duration shown as h:mm.
_LONGEST_DURATION_DAYS = 1000


def open_xls(data: bytes, encoding: str | None) -> Book:
    workbook = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        on_demand=True,
        encoding_override=encoding,
        logfile=io.StringIO(),
    )
    percents = {
        index
        for index, style in enumerate(workbook.xf_list)
        if is_percent_format(getattr(workbook.format_map.get(style.format_key), "format_str", "") or "")
    }

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype == xlrd.XL_CELL_DATE and abs(cell.value) < _LONGEST_DURATION_DAYS:
            return timedelta(seconds=round(cell.value * 86400))
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < cell.value < 2_900_000:
            return xlrd.xldate_as_datetime(cell.value, workbook.datemode)
        return percent(cell.value) if cell.ctype == xlrd.XL_CELL_NUMBER and cell.xf_index in percents else cell.value

    def load(name: str) -> Sheet:
        source = workbook.sheet_by_name(name)
        sheet = build_sheet(name, ([value(cell) for cell in row] for row in source.get_rows()))
        sheet.merges = [Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in source.merged_cells]
        workbook.unload_sheet(name)
        return sheet

    names = workbook.sheet_names()
    hidden = frozenset(name for name, state in zip(names, workbook._sheet_visibility, strict=False) if state)
    return Book("xls", {name: partial(load, name) for name in names}, hidden)
