"""Small files made for the tests, and a plain log to read them as."""

import html
import io
import zipfile
from datetime import datetime, timedelta

import xlsxwriter
import xlwt

from core.intake import parse
from core.intake.fields import Field
from core.intake.options import ReadOptions
from core.intake.reader import read_table

FIELDS = [
    Field("unit", "Unit", ["блок", "ст. №", "blok", "оборудование"], required=True),
    Field("start", "Start", ["начало", "останов", "başlanğıc"], "moment", "time"),
    Field("end", "End", ["окончание", "пуск", "bitmə"], "moment"),
    Field("hours", "Duration", ["продолжительность", "длительность", "müddət"], "duration", "time"),
    Field("power", "Power", ["мощность"], "number"),
]


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_table(data, FIELDS, ReadOptions(**options), "log")


def column(header, *cells, separator="\t", **options):
    lines = [f"Unit{separator}{header}", *(f'1{separator}"{cell}"' for cell in cells)]
    return read("\n".join(lines), **options).columns[1]


def units(table):
    return parse.texts(table.column("unit"))


def hours(table):
    """From the start and end if there are any."""
    if table.column("start") is None:
        return parse.durations(table.column("hours")).values.tolist()
    start, end = parse.moments(table.column("start"), table.column("end"))
    assert not start.bad and not end.bad
    return ((end.values - start.values).astype(float) / 3600).tolist()


def xlsx(*sheets, finish=None, **settings):
    """Each sheet is a list of rows. `finish(workbook, last_sheet)` adds anything else."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_formulas": False, **settings}) as book:
        formats = {
            datetime: book.add_format({"num_format": "dd.mm.yyyy hh:mm"}),
            timedelta: book.add_format({"num_format": "[h]:mm"}),
        }
        for rows in sheets:
            sheet = book.add_worksheet()
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    value = cell / timedelta(1) if isinstance(cell, timedelta) else cell
                    sheet.write(r, c, value, formats.get(type(cell)))
        if finish:
            finish(book, sheet)
    return output.getvalue()


def xls(rows, finish=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1", cell_overwrite_ok=True)
    formats = {datetime: "DD.MM.YYYY hh:mm", timedelta: "[h]:mm"}
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            value = cell / timedelta(1) if isinstance(cell, timedelta) else cell
            sheet.write(r, c, value, xlwt.easyxf(num_format_str=formats.get(type(cell), "General")))
    if finish:
        finish(sheet)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _ods_cell(cell):
    if isinstance(cell, datetime):
        return f'<t:table-cell o:value-type="date" o:date-value="{cell.isoformat()}"/>'
    if isinstance(cell, timedelta):
        return f'<t:table-cell o:value-type="time" o:time-value="PT0H{cell // timedelta(minutes=1)}M00S"/>'
    if isinstance(cell, int | float):
        return f'<t:table-cell o:value-type="float" o:value="{cell}"/>'
    return f'<t:table-cell o:value-type="string"><x:p>{html.escape(cell)}</x:p></t:table-cell>'


def ods(rows, more=""):
    spaces = {"o": "office", "t": "table", "x": "text"}
    declared = " ".join(f'xmlns:{k}="urn:oasis:names:tc:opendocument:xmlns:{v}:1.0"' for k, v in spaces.items())
    body = "".join(f"<t:table-row>{''.join(map(_ods_cell, row))}</t:table-row>" for row in rows)
    content = f'<o:document-content {declared}><t:table t:name="Sheet1">{body}{more}</t:table></o:document-content>'
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def zipped(members):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return output.getvalue()
