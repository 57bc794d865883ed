"""Workbooks, CSV and the responses that carry them."""

from datetime import datetime
from io import BytesIO
from zoneinfo import ZoneInfo

import pytest
from django.http import Http404
from django.utils import translation
from openpyxl import load_workbook

from core.reports import Column, Report, Table
from core.reports.delimited import table_csv
from core.reports.responses import download, report_response
from core.reports.workbook import render_workbook, table_workbook
from tests.core.reports.samples import MARKUP, REPORT


def cells(content, sheet=0):
    return list(load_workbook(BytesIO(content)).worksheets[sheet].iter_rows())


def test_numbers_and_dates_keep_their_types_and_full_precision():
    header, first, second = cells(render_workbook(REPORT), 1)[3:6]
    assert [cell.value for cell in header][:3] == ["Unit", "Events", "Duration: Mean, h"]
    assert [cell.value for cell in first] == ["Блок 4", 4, 1194.86, 0.089, 0.0099, datetime(2024, 3, 9)]
    assert first[3].number_format == "0.0%"
    assert [cell.value for cell in second][:4] == [MARKUP, 0, None, None]


def test_the_first_sheet_holds_the_words_of_the_form():
    values = {cell.value for row in cells(render_workbook(REPORT)) for cell in row}
    assert {"Repair unit 4 first.", "Made data: not a real plant", 72.245, "Form 4Ф-КУ"} <= values


@pytest.mark.parametrize("text", ["=1+1", "+7", "-2", "@a", "{=A1}", "http://a", "<r><t>x</t></r>", "007"])
def test_text_stays_text_in_a_workbook(text):
    table = Table(text, [Column(text)], [[text]])
    for content in (table_workbook(text, table.columns, table.rows), render_workbook(Report(text, body=[table]))):
        found = [cell for sheet in load_workbook(BytesIO(content)) for row in sheet for cell in row if cell.value]
        assert {(cell.value, cell.data_type, cell.hyperlink) for cell in found} == {(text, "s", None)}


def test_sheet_names_are_made_legal_and_distinct():
    body = [Table(title, [Column("a")], []) for title in ("a/b: [c]" * 9, "A/B: [C]" * 9, "", "History")]
    names = load_workbook(BytesIO(render_workbook(Report("'", body=body)))).sheetnames
    assert len({name.lower() for name in names}) == 5
    assert max(map(len, names)) <= 31


def test_the_repeated_hour_of_a_clock_change_keeps_its_offset():
    times = [[datetime(2023, 10, 29, hour, 30, fold=1, tzinfo=ZoneInfo("Europe/Berlin"))] for hour in (2, 4)]
    rows = cells(table_workbook("t", [Column("Start", "datetime")], iter(times)))
    assert [row[0].value for row in rows[1:]] == ["2023-10-29 02:30:00+01:00", datetime(2023, 10, 29, 4, 30)]


def test_csv_suits_the_readers_excel_and_runs_no_formula():
    columns = [Column("a"), Column("b", "number"), Column("c", "percent")]
    rows = [["=A1", -0.00001, 0.07], ["'=A1", None, 1]]
    assert table_csv(columns, rows).decode("utf-8-sig").split() == ['a,b,"c,', '%"', "'=A1,-0.00001,7.0", "''=A1,,100"]
    with translation.override("ru"):
        assert "'=A1;-0,00001;7,0" in table_csv(columns, rows).decode("utf-8-sig")


def test_a_download_name_cannot_break_its_header_or_leave_its_folder():
    response = download(b"", '../a"\r\nSet-Cookie: b\u202e.pdf')
    assert response["Content-Disposition"] == 'attachment; filename="a Set-Cookie b.pdf"'


def test_the_format_parameter_chooses_the_file(rf):
    assert report_response(rf.get("/?format=pdf"), REPORT).content.startswith(b"%PDF")
    assert cells(report_response(rf.get("/?format=xlsx&table=2"), REPORT).content)[1][0].value == "Блок 4"
    with pytest.raises(Http404):
        report_response(rf.get("/?format=xlsx&table=3"), REPORT)
