"""Reports and plain tables as workbooks. Numbers and dates keep their types, and text is never a formula."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from io import BytesIO
from typing import Any

from django.utils.translation import gettext as _

from core.reports.cells import TEMPORAL, column_digits, heading, moment, origin_label, show, unit_of, walk
from core.reports.description import Bullets, Cell, Column, Finding, Heading, Paragraph, Report, Row, Table
from core.reports.drawing.colours import TONES, tint
from core.reports.values import plain
from core.text import Text

HEAD = {"bold": True, "text_wrap": True, "valign": "vcenter", "align": "center", "bg_color": "#e9eef4", "border": 1}
TIME_FORMATS = {"date": "dd.mm.yyyy", "datetime": "dd.mm.yyyy hh:mm", "month": "mmmm yyyy"}
SUMMARY_WIDTHS = (52, 16, 14, 40)


def _number_format(kind: str, digits: int | None, signed: bool = False) -> str:
    if digits is None:
        digits = {"percent": 1, "risk": 3}.get(kind)
    if digits is None:
        return "General"
    pattern = f"0.{'0' * digits}".rstrip(".") + ("%" if kind == "percent" else "")
    return f"+{pattern};-{pattern};{pattern}" if signed else pattern


def full_heading(column: Column) -> str:
    return f"{column.group}: {heading(column)}" if column.group else heading(column)


class _Book:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.styles: dict[tuple[Any, ...], Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self.styles:
            self.styles[key] = self.book.add_format(properties)
        return self.styles[key]

    def sheet(self, title: Text) -> Any:
        words = " ".join(re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", str(title)).split()) or _("Table")
        taken = {sheet.name.lower() for sheet in self.book.worksheets()} | {"history"}  # Excel keeps that name
        names = [words[:31].strip(), *(f"{words[:26]} {number}" for number in range(2, len(taken) + 3))]
        sheet = self.book.add_worksheet(next(name for name in names if name.lower() not in taken))
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        return sheet

    def text(self, sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take this for its own XML
            sheet.write_rich_string(row, column, "<", "r", text[2:], *([style] if style else []))
        else:
            sheet.write_string(row, column, text, style)

    def value(
        self, sheet: Any, row: int, column: int, value: Any, kind: str, number: str, look: dict[str, Any]
    ) -> None:
        if value and isinstance(value, str) and kind not in TEMPORAL:  # most cells of a large table
            self.text(sheet, row, column, value, self.style(**look) if look else None)
            return
        when = moment(value) if kind in TEMPORAL or isinstance(value, date) else None
        if when and when.year > 1900 and when.utcoffset() == when.replace(fold=1 - when.fold).utcoffset():
            pattern = TIME_FORMATS.get(kind, TIME_FORMATS["datetime"])
            sheet.write_datetime(row, column, when.replace(tzinfo=None), self.style(num_format=pattern, **look))
        elif when:  # a spreadsheet's dates cannot tell the two hours of the clock change apart
            self.text(sheet, row, column, when.isoformat(" "), self.style(**look))
        elif value is None or value == "" or (isinstance(value, float) and not math.isfinite(value)):
            sheet.write_blank(row, column, None, self.style(**look) if look else None)
        elif isinstance(value, int | float | Decimal) and not isinstance(value, bool):
            sheet.write_number(row, column, value, self.style(num_format=number, **look))
        else:
            self.text(sheet, row, column, show(value, "text"), self.style(**look) if look else None)

    def grid(self, sheet: Any, top: int, columns: Sequence[Column], rows: Iterable[Row], look: dict[str, Any]) -> int:
        """Writes a header and rows, and returns the first free row."""
        sheet.set_row(top, 48 if any(len(full_heading(column)) > 28 for column in columns) else 32)
        for index, column in enumerate(columns):
            self.text(sheet, top, index, full_heading(column), self.style(**HEAD))
        sheet.freeze_panes(top + 1, 1)
        sheet.repeat_rows(top)
        if len(columns) > 7:
            sheet.set_landscape()
        widths = [max(11, min(len(full_heading(column)) * 0.6 + 4, 24)) for column in columns]
        numbers = [_number_format(column.kind, column.digits, column.signed) for column in columns]
        at = top
        for at, row in enumerate(rows, top + 1):
            for index, (column, value) in enumerate(zip(columns, row, strict=True)):
                kind, number, own = column.kind, numbers[index], look
                if isinstance(value, Cell):
                    if value.kind or value.digits is not None:
                        kind = value.kind or kind
                        number = _number_format(kind, value.digits, column.signed)
                    own = look | {"bold": value.strong}
                    own |= {"bg_color": tint(TONES[value.tone], 0.16)} if value.tone in ("bad", "warn", "good") else {}
                    value = value.value
                self.value(sheet, at, index, value, kind, number, own)
                if at < top + 200 and (kind in TEMPORAL or isinstance(value, str)):
                    widths[index] = max(widths[index], 17 if kind in TEMPORAL else min(len(str(value)) + 2, 60))
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        return at + 1

    def table(self, report: Report, table: Table) -> None:
        sheet = self.sheet(table.title)
        self.text(sheet, 0, 0, str(table.title or report.title), self.style(bold=True, font_size=13))
        about = " · ".join(str(line) for line in (report.plant, report.period, origin_label(report)) if line)
        self.text(sheet, 1, 0, about)
        columns = [
            Column(column.title, column.kind, column.unit, digits, column.signed, column.group)
            for column, digits in zip(table.columns, column_digits(table), strict=True)
        ]
        totals = [
            [
                Cell(c.value, digits=c.digits, kind=c.kind, strong=True)
                if isinstance(c, Cell)
                else Cell(c, strong=True)
                for c in row
            ]
            for row in table.totals
        ]
        look = {"border": 1, "border_color": "#b8c2cc", "valign": "top", "text_wrap": True}
        end = self.grid(sheet, 3, columns, [*table.rows, *totals], look)
        self.text(sheet, end + 1, 0, str(table.note))

    def summary(self, report: Report) -> None:
        sheet = self.sheet(report.code or report.title)
        sheet.hide_gridlines(2)
        for index, width in enumerate(SUMMARY_WIDTHS):
            sheet.set_column(index, index, width)
        row = 0

        def line(text: Text, **look: Any) -> None:
            nonlocal row
            if text:
                style, size = self.style(text_wrap=True, valign="top", **look), look.get("font_size", 11)
                sheet.merge_range(row, 0, row, len(SUMMARY_WIDTHS) - 1, "", style)
                self.text(sheet, row, 0, str(text), style)
                sheet.set_row(row, (size + 4) * math.ceil(len(str(text)) * size / 10 / sum(SUMMARY_WIDTHS)) + 3)
                row += 1

        line(report.title, bold=True, font_size=15)
        code = _("Form %(code)s") % {"code": report.code} if report.code else ""
        for text in (report.subtitle, code, report.plant, report.period, origin_label(report)):
            line(text)
        row += 1
        for figure in report.figures:
            self.text(sheet, row, 0, str(figure.label), self.style(text_wrap=True))
            self.value(
                sheet, row, 1, figure.value, figure.kind, _number_format(figure.kind, figure.digits), {"bold": True}
            )
            self.text(sheet, row, 2, "" if figure.kind == "percent" else unit_of(figure))
            self.text(sheet, row, 3, str(figure.note))
            row += 1
        row += bool(report.figures)
        for block in [*report.findings, *walk(report.body)]:
            if isinstance(block, Finding):
                line(f"{block.label}: {block.text}" if block.label else block.text)
                line(block.detail, italic=True)
            elif isinstance(block, Heading | Paragraph):
                line(block.text, bold=isinstance(block, Heading))
            elif isinstance(block, Bullets):
                line(block.title, bold=True)
                for item in block.items:
                    line(f"• {item}")
        signatures = [f"{title}  ____________________" for title in report.signatures]
        for title, lines in ((_("Notes"), report.notes), (_("CONCLUSION"), report.conclusion), ("", signatures)):
            row += bool(lines)
            line(title if lines else "", bold=True)
            for text in lines:
                line(text)
        line(report.stamp, font_size=8)


@contextmanager
def _book(output: BytesIO, *, streamed: bool = False) -> Iterator[_Book]:
    import xlsxwriter

    with xlsxwriter.Workbook(output, {"constant_memory": streamed, "in_memory": not streamed}) as book:
        yield _Book(book)


def render_workbook(*reports: Report) -> bytes:
    """For each report, a sheet with its words and then a sheet for each of its tables."""
    output = BytesIO()
    with _book(output) as book:
        for report in map(plain, reports):
            book.summary(report)
            for block in walk(report.body):
                if isinstance(block, Table):
                    book.table(report, block)
    return output.getvalue()


def table_workbook(title: Text, columns: Sequence[Column], rows: Iterable[Row]) -> bytes:
    """One sheet with its header in the first row. Rows are written as they come, so memory stays flat."""
    output = BytesIO()
    with _book(output, streamed=True) as book:
        sheet = book.sheet(title)
        end = book.grid(sheet, 0, columns, rows, {})
        sheet.autofilter(0, 0, end - 1, len(columns) - 1)
    return output.getvalue()
