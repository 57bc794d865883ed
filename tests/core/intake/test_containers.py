import gzip
import io
import random
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest
import xlwt

from core.intake import limits, parse
from core.intake.problems import FileError
from core.intake.reader import read_table
from tests.core.intake.files import FIELDS, hours, ods, read, units, xls, xlsx, zipped

ROWS = [["Блок", "Длительность"], [1, timedelta(hours=36.5)], ["К-2", 7.25]]
TEXT = "Блок;Длительность\n1;36:30\nК-2;7,25\n"
EXCEL_XML = """<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="A"><Table>
<Row><Cell ss:Index="2"><Data ss:Type="String">Блок</Data></Cell>
<Cell><Data ss:Type="String">Duration</Data></Cell></Row>
<Row><Cell ss:Index="2"><Data ss:Type="Number">1</Data></Cell><Cell><Data ss:Type="Number">36.5</Data></Cell></Row>
<Row><Cell/><Cell><Data ss:Type="String">К-2</Data></Cell><Cell><Data ss:Type="Number">7.25</Data></Cell></Row>
</Table></Worksheet></Workbook>"""
HTML = (
    '<html><meta charset="windows-1251"><table><tr><th>Блок<th>Длительность<tr><td>1<td>36:30<tr><td><b>К-2</b><td>7,25'
)
CONTAINERS = {
    "xlsx": xlsx(ROWS),
    "xlsx of 1904": xlsx(ROWS, date_1904=True),
    "xls": xls(ROWS),
    "ods": ods(ROWS),
    "Excel's XML": EXCEL_XML.encode(),
    "HTML": HTML.encode("cp1251"),
    "gzip": gzip.compress(TEXT.encode(), mtime=0),
    "zip": zipped({"log.csv": TEXT}),
    "a sep= line": ("sep=^\r\n" + TEXT.replace(";", "^")).encode(),
    "old Mac lines": TEXT.replace("\n", "\r").encode(),
    "doubled returns": TEXT.replace("\n", "\r\r\n").encode(),
    "aligned with spaces": TEXT.replace(";", "     ").encode(),
    "padded with zeros": TEXT.replace(";", "\0\0;").encode() + b"\0" * 9 + b"\x1a",
}


@pytest.mark.parametrize("name", CONTAINERS)
def test_every_container_gives_the_same_table(name):
    table = read(CONTAINERS[name])
    assert (units(table), hours(table), table.rows.tolist()) == (["1", "К-2"], [36.5, 7.25], [2, 3])


def test_the_content_decides_and_not_the_name(tmp_path):
    (tmp_path / "log.csv").write_bytes(xlsx(ROWS))
    assert read_table(tmp_path / "log.csv", FIELDS).guess.format == "xlsx"
    with pytest.raises(FileError, match=r"absent\.csv: There is no such file"):
        read_table(tmp_path / "absent.csv", FIELDS)


@pytest.mark.parametrize(
    ("word", "encodings"),
    [
        ("свищ котла", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]),
        ("свищ котла", ["cp1251", "cp866", "koi8-r"]),
        ("ОТКАЗ ГЕНЕРАТОРА", ["cp1251", "cp866", "koi8-r"]),
        ("Течь №2", ["cp1251", "cp866"]),
        ("Überhitzer défaillant", ["cp1252"]),
        ("Kazan arızası, sızıntı", ["cp1254"]),
    ],
)
def test_encodings_are_told_apart_even_in_a_few_words(word, encodings):
    for encoding in encodings:
        table = read(f"Unit;Duration;Cause\n1;5;{word}\n".encode(encoding))
        assert table.attributes["Cause"].cells == [word], encoding


def test_a_doubtful_encoding_is_pointed_out_and_can_be_chosen():
    data = "Unit;Duration;Cause\n1;5;锅炉泄漏\n".encode("gbk")
    assert "--encoding" in read(data).warnings[0]
    chosen = read(data, encoding="gbk")
    assert (chosen.attributes["Cause"].cells, chosen.warnings) == (["锅炉泄漏"], [])


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (b"", {}, "empty"),
        (b"%PDF-1.7", {}, "cannot be read as a table"),
        (b'[{"unit": 1}]', {}, "cannot be read as a table"),
        (bytes(range(256)), {}, "neither text nor a workbook"),
        (xlsx(ROWS)[:900], {}, "damaged"),
        (TEXT.encode() + b"3;\xe9\n", {}, "Line 4 is not in the encoding utf-8"),
        ('Unit,Cause,Duration\n1,"leak,5\n2,wear,6\n3,"x",7\n', {}, "Row 2 has a quotation mark"),
        (TEXT, {"encoding": "zlib"}, "not an encoding"),
        (TEXT, {"separator": "ab"}, "cannot separate"),
        (TEXT, {"timezone": "../x"}, "not a time zone"),
        (TEXT, {"header_row": 9}, "Row 9 is empty"),
        (xlsx(ROWS), {"sheet": "Other"}, "The sheets are: “Sheet1”"),
        (xlsx(ROWS, ROWS), {}, "Several sheets .* --sheet"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(content, options, words):
    with pytest.raises(FileError, match=f"^log: .*{words}"):
        read(content, **options)


def test_a_cover_sheet_and_a_hidden_copy_are_passed_over():
    data = xlsx([["Журнал простоев"], ["Блок", "1"]], ROWS, ROWS, finish=lambda book, sheet: sheet.hide())
    assert read(data).guess.sheet == "Sheet2"
    assert read(data, sheet="sheet3").guess.sheet == "Sheet3"


def uncalculated():
    book = openpyxl.Workbook()
    for row in (["Unit", "Duration"], [1, 5], [2, "=1/0"]):
        book.active.append(row)
    book.save(output := io.BytesIO())
    return output.getvalue()


FINE = [["Unit", "Duration"], [1, 5], [2]]
ODS_ERROR = """<t:table-row><t:table-cell o:value-type="float" o:value="2"/>
<t:table-cell o:value-type="float" o:value="0"><x:p>#DIV/0!</x:p></t:table-cell></t:table-row>"""


@pytest.mark.parametrize(
    "data",
    [
        xlsx(FINE, finish=lambda book, sheet: sheet.write_formula(2, 1, "=1/0", None, "#DIV/0!")),
        xls(FINE, lambda sheet: sheet.row(2).set_cell_error(1, "#DIV/0!")),
        ods(FINE[:2], ODS_ERROR),
        "Unit;Duration\n1;5\n2;#ДЕЛ/0!",
        uncalculated(),
    ],
    ids=["xlsx", "xls", "ods", "csv", "uncalculated"],
)
def test_a_spreadsheet_error_is_not_a_blank(data):
    assert [problem.row for problem in parse.durations(read(data).column("hours")).bad.values()] == [3]


@pytest.mark.parametrize(("code", "value", "shown"), [("0.0%", 0.915, 91.5), ('0.0"%"', 91.5, 91.5), ("0%", 1, 100)])
def test_a_percentage_is_what_the_screen_shows(code, value, shown):
    rows = [["Unit", "Efficiency"], [1]]
    for data in (
        xlsx(rows, finish=lambda book, sheet: sheet.write(1, 1, value, book.add_format({"num_format": code}))),
        xls(rows, lambda sheet: sheet.write(1, 1, value, xlwt.easyxf(num_format_str=code))),
    ):
        assert parse.numbers(read(data).columns[1]).values.tolist() == [shown]


@pytest.mark.parametrize("calendar", [{}, {"date_1904": True}])
@pytest.mark.parametrize("length", [0.5, 24, 36.5, 1400, 1500.25])
def test_a_long_duration_shown_as_a_time_of_day(length, calendar):
    def finish(book, sheet):
        sheet.write(1, 1, length / 24, book.add_format({"num_format": "h:mm"}))

    assert hours(read(xlsx([["Unit", "Duration"], [1]], finish=finish, **calendar))) == [length]


def test_dates_that_a_spreadsheet_may_have_swapped_are_pointed_out():
    table = read(xlsx([["Unit", "Start"], [1, datetime(2024, 3, 4)], [1, "13/04/2024"]]))
    parse.moments(table.column("start"))
    assert "swapped" in table.warnings[0]


@pytest.mark.parametrize("name", ["xlsx", "xls", "ods", "Excel's XML", "HTML", "gzip", "zip"])
def test_a_damaged_file_is_read_or_refused_but_never_crashes(name):
    rng, whole, refused = random.Random(1), CONTAINERS[name], 0
    for _ in range(25):
        data = bytearray(whole)
        for _ in range(4):
            data[rng.randrange(len(data))] = rng.randrange(256)
        try:
            read(bytes(data[: rng.choice([len(data), len(data) // 2])])).require()
        except FileError:
            refused += 1
    assert refused


class TestLimits:
    def test_they_are_the_published_ones(self):
        assert (limits.MAX_BYTES, limits.MAX_ROWS, limits.MAX_COLUMNS) == (200 * 2**20, 1_000_000, 500)

    def test_a_file_too_large_is_not_read(self, tmp_path):
        with (tmp_path / "big").open("wb") as file:
            file.truncate(limits.MAX_BYTES + 1)
        with pytest.raises(FileError, match="limit is 200 MB"):
            read_table(tmp_path / "big", FIELDS)

    @pytest.mark.parametrize(
        "pack", [gzip.compress, lambda data: zipped({"a": data}), lambda data: ods([[data.decode()]])]
    )
    def test_the_unpacked_size_counts(self, pack, monkeypatch):
        monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
        with pytest.raises(FileError, match="limit is 1 MB"):
            read(pack(b"1" * (2**20 + 1)))

    def test_one_long_text_in_many_cells_counts_each_time(self):
        with pytest.raises(FileError, match="limit is 200 MB"):
            read(xlsx([["x" * 32_000] * 100] * 70))

    def test_an_archive_that_understates_its_size(self):
        output = io.BytesIO()
        with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/workbook.xml", b" " * 10**6)
            archive.writestr("other", b"")
            archive.filelist[0].file_size = 10
        with pytest.raises(FileError, match="damaged"):
            read(output.getvalue())

    def test_rows_are_counted_without_the_header(self, monkeypatch):
        monkeypatch.setattr(limits, "MAX_ROWS", 3000)
        assert len(read("Title\nUnit,Duration\n" + "1,5\n" * 3000 + ",\n" * 100)) == 3000
        for rows in (3001, 9000):
            with pytest.raises(FileError, match="limit is 3,000"):
                read("Unit,Duration\n" + "1,5\n" * rows)

    def test_columns(self):
        def wide(count):
            return "Unit," + ",".join(f"c{n}" for n in range(count - 1)) + "," * 900 + "\n" + "1," * count

        assert len(read(wide(500)).columns) == 500
        with pytest.raises(FileError, match="limit is 500"):
            read(wide(501))

    @pytest.mark.parametrize(
        ("row", "column", "words"),
        [(1_048_575, 0, "1,000,000"), (1, 16_383, "500"), (900_000, 400, "20,000,000 cells")],
    )
    def test_a_stray_cell_far_away(self, row, column, words):
        with pytest.raises(FileError, match=f"limit is {words}"):
            read(xlsx(ROWS, finish=lambda book, sheet: sheet.write(row, column, "x")))

    def test_formatting_far_away_is_no_cell(self):
        def finish(book, sheet):
            sheet.write_blank(1_048_575, 16_383, None, book.add_format({"bold": True}))

        assert len(read(xlsx(ROWS, finish=finish))) == 2

    def test_repeated_rows_of_a_document(self):
        more = '<t:table-row t:number-rows-repeated="999999999"><t:table-cell>%s</t:table-cell></t:table-row>'
        assert len(read(ods(ROWS, more % ""))) == 2
        with pytest.raises(FileError, match="too many rows"):
            read(ods(ROWS, more % "<x:p>x</x:p>"))
