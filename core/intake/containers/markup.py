"""Tables in markup: OpenDocument, and the XML and HTML that reporting systems save under the name .xls."""

import re
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from functools import partial
from html.parser import HTMLParser
from typing import IO
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from core.intake import limits
from core.intake.cells import Cell, percent
from core.intake.containers.sheet import Book, Merge, Sheet, build_sheet

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_EXCEL = "{urn:schemas-microsoft-com:office:spreadsheet}"
_SPAN = re.compile(r"(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


class _Grid:
    """Cells put at places that the markup names, with the limits checked before each is stored."""

    def __init__(self) -> None:
        self.rows: list[list[Cell]] = []
        self.merges: list[Merge] = []
        self.width = 0

    def put(self, row: int, column: int, cell: Cell, down: int = 1, across: int = 1) -> None:
        if cell == "":
            return
        if row >= len(self.rows) or column >= self.width:
            self.width = max(self.width, column + 1)
            limits.check_extent(max(len(self.rows), row + 1), self.width)
            self.rows.extend([] for _ in range(row + 1 - len(self.rows)))
        cells = self.rows[row]
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = cell
        if down > 1 or across > 1:
            self.merges.append(Merge(row, column, row + down - 1, column + across - 1))

    def sheet(self, name: str) -> Sheet:
        sheet = build_sheet(name, self.rows)
        sheet.merges = self.merges
        return sheet


def _book(kind: str, grids: dict[str, _Grid]) -> Book:
    return Book(kind, {name: partial(grid.sheet, name) for name, grid in grids.items()})


def _sheet_rows(stream: IO[bytes], sheet_tag: str, name_key: str, row_tag: str) -> Iterator[tuple[str, Element]]:
    name = ""
    for event, element in ElementTree.iterparse(stream, ("start", "end")):
        if event == "start" and element.tag == sheet_tag:
            name = element.get(name_key, "")
        elif event == "end" and element.tag == row_tag:
            yield name, element
            element.clear()


def open_ods(stream: IO[bytes]) -> Book:
    grids: dict[str, _Grid] = {}
    row = earlier_cells = 0
    for name, line in _sheet_rows(stream, _TABLE + "table", _TABLE + "name", _TABLE + "table-row"):
        if name not in grids:
            earlier_cells = sum(len(grid.rows) * grid.width for grid in grids.values())
            grids[name], row = _Grid(), 0
        repeats, column = int(line.get(_TABLE + "number-rows-repeated", 1)), 0
        for cell in line:
            copies = int(cell.get(_TABLE + "number-columns-repeated", 1))
            if cell.tag == _TABLE + "table-cell" and (value := _ods_value(cell)) != "":
                limits.check_extent(row + repeats, column + copies, limits.MAX_WORKBOOK_CELLS - earlier_cells)
                down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
                for copy in range(repeats * copies):
                    grids[name].put(row + copy // copies, column + copy % copies, value, down, across)
            column += copies
        row += repeats
    return _book("ods", grids)


def _ods_value(cell: Element) -> Cell:
    kind = None if cell.get(_CALC + "value-type") == "error" else cell.get(_OFFICE + "value-type")
    shown = "\n".join(map(_ods_text, cell.iterfind(_TEXT + "p")))
    if kind in ("float", "currency", "percentage") and not shown.startswith(("#", "Err:")):
        number = float(cell.get(_OFFICE + "value", ""))
        return percent(number) if kind == "percentage" else number
    if kind == "date":
        return datetime.fromisoformat(cell.get(_OFFICE + "date-value", ""))
    if kind == "time" and (span := _SPAN.fullmatch(cell.get(_OFFICE + "time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in span.groups()[1:])
        return timedelta(days, seconds, hours=hours, minutes=minutes) * (-1 if span[1] else 1)
    return shown or cell.get(_OFFICE + "string-value", "")


def _ods_text(element: Element) -> str:
    if element.tag in (_TEXT + "s", _TEXT + "tab", _TEXT + "line-break"):
        return " "
    return (element.text or "") + "".join(_ods_text(child) + (child.tail or "") for child in element)


def open_excel_xml(stream: IO[bytes]) -> Book:
    grids: dict[str, _Grid] = {}
    row = 0
    for name, line in _sheet_rows(stream, _EXCEL + "Worksheet", _EXCEL + "Name", _EXCEL + "Row"):
        if name not in grids:
            grids[name], row = _Grid(), 0
        row, column = int(line.get(_EXCEL + "Index", row + 1)), 0
        for cell in line.iterfind(_EXCEL + "Cell"):
            column = int(cell.get(_EXCEL + "Index", column + 1))
            down, across = (int(cell.get(_EXCEL + way, 0)) for way in ("MergeDown", "MergeAcross"))
            grids[name].put(row - 1, column - 1, _excel_value(cell.find(_EXCEL + "Data")), down + 1, across + 1)
            column += across
        row += int(line.get(_EXCEL + "Span", 0))
    return _book("xml", grids)


def _excel_value(data: Element | None) -> Cell:
    if data is None or not (text := "".join(data.itertext())):
        return ""
    kind = data.get(_EXCEL + "Type")
    if kind == "DateTime":
        return time.fromisoformat(text[11:]) if text.startswith("1899") else datetime.fromisoformat(text)
    return float(text) if kind == "Number" else text


class _HtmlTables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.grids: dict[str, _Grid] = {}
        self.grid = _Grid()
        self.row = self.column = -1
        self.busy_until: dict[int, int] = {}  # column → the last row that a cell above covers
        self.span = (1, 1)
        self.words: list[str] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_endtag(tag)  # end tags are optional
        if tag == "table":
            self.grid = self.grids[str(len(self.grids) + 1)] = _Grid()
            self.row, self.busy_until = -1, {}
        elif tag == "tr":
            self.row, self.column = self.row + 1, 0
        elif tag in ("td", "th") and self.row >= 0:
            down, across = (dict(attrs).get(key) or "" for key in ("rowspan", "colspan"))
            self.span = (int(down) if down.isdecimal() else 1, int(across) if across.isdecimal() else 1)
            self.words = []
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag not in ("td", "th", "tr", "table") or self.words is None:
            return
        while self.busy_until.get(self.column, -1) >= self.row:
            self.column += 1
        down, across = self.span[0], min(max(self.span[1], 1), limits.MAX_COLUMNS)
        self.grid.put(self.row, self.column, " ".join("".join(self.words).split()), down, across)
        self.busy_until.update(dict.fromkeys(range(self.column, self.column + across), self.row + down - 1))
        self.column, self.words = self.column + across, None

    def handle_data(self, data: str) -> None:
        if self.words is not None:
            self.words.append(data)


def open_html(text: str) -> Book:
    parser = _HtmlTables()
    parser.feed(text)
    parser.handle_endtag("table")
    return _book("html", parser.grids)
