"""Journals as plants keep them: in sections, on several sheets, and under headers of their own."""

import datetime as dt
import io
import json

import openpyxl
import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.urls import reverse

from core.errors import UserError
from core.intake.choices import Choices
from core.intake.options import ReadOptions
from core.intake.progress import counted
from core.intake.services import downloads, uploads
from core.intake.services.confirming import import_now
from reliability.services import health
from reliability.services.log_files import read_log_file
from tests.core.intake.files import FIELDS, read, xlsx

ALL = ReadOptions(sheet="*")
SPAN = "01.03.2024 10:00;01.03.2024 15:00"


def book(sheets):
    def fill(workbook, _last):
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)

    return xlsx([["Cover"]], finish=fill)


def events(content, options=None):
    data = content.replace("|", "\n").encode() if isinstance(content, str) else content
    log = read_log_file(data, options, as_of=dt.datetime(2025, 1, 1)).log
    listed = zip(log.unit.values(), log.derived("state").values(), log.hours.tolist(), strict=True)
    return "|".join(f"{unit} {family[0]} {hours:g}" for unit, family, hours in listed)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("Начало;Часы|Блок 1;|01.03.2024;5|Итого;5|Блок 2 (300 МВт);|02.03.2024;6", "Блок 1 f 5|Блок 2 f 6"),
        ("Начало;Часы|К-1;|Март 2024;|01.03.2024;5|Апрель 2024;|02.04.2024;6", "К-1 f 5|К-1 f 6"),
        ("Блок №1|Начало;Часы|01.03.2024;5||Блок №2|Начало;Часы|01.03.2024;6", "Блок №1 f 5|Блок №2 f 6"),
        ("Блок;Часы|Аварийные остановы;|1;5|Плановые ремонты;|2;7", "1 f 5|2 p 7"),
        ("Блок;Часы|1;5|И Т О Г О;5|Bceгo;5|---;---|2;6|Станция;11", "1 f 5|2 f 6"),
        ("Unit;Days;Hours|1;2;3|2;0;5", "1 f 51|2 f 5"),
        ("Unit;Days;Hours|1;2;48", "1 f 48"),
        ("Блок;Начало;Часы работы;Часы простоя|1;01.01.2024;700;5", "1 f 5"),
        ("Блок;Время восстановления, ч|1;5", "1 f 5"),
        ("№ котла;Продолж., ч|1;5", "1 f 5"),
        (f"Блок;Дата нач.;Дата оконч.|1;{SPAN}", "1 f 5"),
        (f'Блок;"Нача-|ло";"Оконча-|ние"|1;{SPAN}', "1 f 5"),
        (f"Блок;Начало (план);Конец (план);Начало (факт);Конец (факт)|1;01.03.2024;09.03.2024;{SPAN}", "1 f 5"),
        ("Блок;Начало;Конец|1;13,03,2024 10:00;13.03.2024 (15:00)|2;13.03.2024/10:00;9999-12-31", "1 f 5|2 f nan"),
        ("Blok;Növ;Saat|1;planli temir;5|2;ав. ремонт;6|3;ВП;7", "1 p 5|2 f 6|3 f 7"),
        ("Блок;Часы|1;5|Итого;5|в том числе аварийные;5", "1 f 5"),
        ("Простои (в сутках)|Блок;Простой|1;2", "1 f 48"),
        ("Блок;Отказ;Пуск;Часы|1;свищ;холодный пуск котла;5", "1 f 5"),
        ("Блок;Часы;Решение|1;5;снят ротор|2;6;замена|3;7;сварка", "1 f 5|2 f 6|3 f 7"),
        ("Блок;Узел;Часы|1;котёл;5|Начальник ПТО;;ФИО|2;котёл;6", "1 f 5|2 f 6"),
        ("Blok;MÜDDƏT, DƏQİQƏ|1;120", "1 f 2"),
        ("Блок;Продолжительность, к.д.|1;2", "1 f 48"),
        ("Блок;Длительность, тыс. ч|1;1,5", "1 f 1500"),
        ("Блок;Длительность;Ед. изм.|1;5;ч|2;2;сут", "1 f 5|2 f 48"),
        ("Unit;Outage time, min;Service hours|1;90;700", "1 f 1.5"),
        (f"Unit;Stopped;Started|1;{SPAN}", "1 f 5"),
        (f"Unit;Started;Stopped|1;{SPAN}", "1 f 5"),
        ("Unit;Hours;Approval status|1;5;Approved|2;6;Rejected", "1 f 5"),
        ("Блок;Часы;Решение|1;5;разрешена|2;6;отклонена", "1 f 5"),
        ("Unit;Hours;Status|1;5;Cancellation rejected|2;6;Cancellation approved|3;7;в отмене отказано", "1 f 5|3 f 7"),
        ("Equipment;Duration;Unit|G1;5;h|G2;2;days", "G1 f 5|G2 f 48"),
        ("Unit;State;Hours|1;Closed;5|2;Cancelled;6", "1 f 5"),
        ("Message ID;Version;Unit;Hours|7;1;1;5|7;2;1;6", "1 f 6"),
        ("ID;Revision;Unit;Hours|7;1E+00;1;5|7;2E+00;1;6", "1 f 6"),
    ],
)
def test_an_ordinary_journal_reads_as_a_clean_one(lines, expected):
    assert events(lines) == expected


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("Начало;Часы|Блок 8;|01.03.2024;5|Прочее оборудование;|02.03.2024;5", "row 5.*no unit"),
        (f"Unit;Time off;Time on|1;{SPAN}", "Is it “Time on”"),
        ("Unit;Reason;Hours|1;Forced;5|2;Planned;6|3;Consequential;7", "row 4.*Consequential"),
        ("Блок;Начало;Аварийный ремонт, ч;Резерв, ч|1;01.01.2024;5;|2;01.01.2024;;6", "--column hours="),
        ("Unit;Service hours|1;700", "Looked for"),
    ],
)
def test_what_is_unclear_is_asked_about(lines, words):
    with pytest.raises(UserError, match=words):
        events(lines)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("Unit;Planned;Hours|1;yes;5", "“Planned” was read as an attribute only"),
        ("Unit;Cancelled;Hours|1;yes;5", "“Cancelled” was read as an attribute only"),
        ("Unit;Revision;Hours|1;1;5|1;2;6", "no column of request numbers"),
        ("Unit;Start;Hours|1;01.03.2024;5|1;09.03.2024;6|1;;11", "if they are a summary: row 4"),
        ("Unit;Hours|К-1;5|К-01;6|К-10;7", "differ only in leading zeros"),
        ("Блок;Длительность, смен|1;2", "read as being in hours"),
    ],
)
def test_what_is_not_understood_is_pointed_out(lines, words):
    assert words in " ".join(read_log_file(lines.replace("|", "\n").encode()).warnings)


def test_one_header_in_two_spellings_still_means_either_value():
    assert events("Unit;Hours|1;5|2;6|3;7", ReadOptions(only={"unit": ["1"], "UNIT": ["3"]})) == "1 f 5|3 f 7"


def by_unit(last):
    first = [["Начало", "Часы"], ["01.03.2024", 5]]
    return book({"Блок 1": first, "Блок 2": [["Журнал"], ["Часы", "Начало"], [6, "02.03.2024"], last]})


def test_like_sheets_are_asked_about_and_can_be_read_as_one():
    data = by_unit([7, "03.03.2024"])
    with pytest.raises(UserError, match=r"“Блок 1”, “Блок 2”.*take them all"):
        events(data)
    assert events(data, ALL) == "Блок 1 f 5|Блок 2 f 6|Блок 2 f 7"
    assert events(data, ReadOptions(sheet="Блок 1")) == "Блок 1 f 5"
    with pytest.raises(UserError, match=r"row 2004.*2007 is row 7 of “Блок 2”"):
        events(by_unit([7, "вчера"]), ALL)


def test_a_bad_row_of_a_later_sheet_is_downloaded_with_its_unit(plant, person):
    file = ContentFile(by_unit([7, "вчера"]), "log.xlsx")
    upload = uploads.receive(plant, person("engineer"), "events", file, Choices(sheet="*"))
    uploads.save_preview(uploads.examine(upload, None))
    upload.refresh_from_db()
    _title, columns, [row] = downloads.left_out(upload, "bad")
    assert (len(columns), row[0], row[2:]) == (5, 2004, ["вчера", "7", "Блок 2"])


def down(title, first, second):
    return [[title], ["", "К.П.Д. нетто", "Выработка"], [1, first, 9], [2, second, 9], ["Норма", 90]]


def across(title, first, second):
    return [[title], ["Показатель", "Котлы", "", "Станция"], ["", 1, 2], ["КПД нетто", first, second, 85]]


@pytest.mark.parametrize("sheet", [down, across])
@pytest.mark.parametrize(("month", "order"), [("2024-01", ["2", "1"]), ("2024-02", ["1", "2"])])
def test_a_sheet_for_each_month_is_ranked_by_month(tmp_path, capsys, sheet, month, order):
    path = tmp_path / "year.xlsx"
    path.write_bytes(book({"Январь": sheet("ТЭП, 2024", 83, 85), "Февраль": sheet("ТЭП, 2024", 86, 84)}))
    call_command("rank", str(path), "--sheet", "*", "--month", month, "--json")
    assert [unit["unit"] for unit in json.loads(capsys.readouterr().out)["units"]] == order


@pytest.mark.parametrize(
    "lines",
    [
        "Блок;Мин;Макс;Состояние|1;100;300;в работе|2;50;150;работа|3;50;150;резерв",
        "Блок;1;2|Мин, МВт;100;50|Макс, МВт;300;150",
        "Блок;Нагрузка, МВт;|;мин;макс|1;100;300|2;50;150",
    ],
)
def test_running_units_down_or_across(tmp_path, capsys, lines):
    path = tmp_path / "units.csv"
    path.write_text(lines.replace("|", "\n"), encoding="utf-8")
    call_command("dispatch", str(path), "--load", "300", "--json")
    assert [unit["mw"] for unit in json.loads(capsys.readouterr().out)["setpoints"]] == [200, 100]


def test_a_turned_table_still_lists_what_was_skipped():
    table = read("Name;1;2;Total\nPower;5;6;11").transposed(FIELDS)
    assert [problem.column for problem in table.skipped] == ["Total"]


def test_a_share_is_not_taken_for_megawatts():
    assert not read_log_file(b"Unit;Hours;Lost, %;Capacity\n1;5;100;300").log.derating.any()
    with pytest.raises(UserError, match="cannot be read in MW"):
        events("Unit;Hours;Lost, %|1;5;100", ReadOptions(columns={"mw_lost": ["Lost"]}))


def test_the_badges_of_a_big_log_are_counted_again_only_when_it_changes(plant, person, monkeypatch):
    def send(row):
        import_now(plant, person("engineer"), "events", "log.csv", f"Unit;Start;Hours\n{row}".encode())

    read, counts = [], health.log_health
    monkeypatch.setattr(health, "log_health", lambda plant: read.append(plant) or counts(plant))
    send("1;01.03.2024;50")
    assert [health.quick_health(plant, 10**6).overlapping for _ in range(2)] == [0, 0]
    send("1;02.03.2024;500")
    assert (health.quick_health(plant, 10**6).overlapping, len(read)) == (2, 2)


def test_progress_is_told_on_the_way():
    shares = []
    assert list(counted(range(50_000), 40_000, shares.append)) == list(range(50_000))
    assert shares == [0.5, 1, 1]


@pytest.mark.parametrize(
    ("route", "cells"),
    [
        ("intake:list", {"log.csv", "Outage log", 1}),
        ("reliability:state-words", {"ЗРР"}),
        ("reliability:spellings", {"=leak", 1}),
    ],
)
def test_the_lists_around_the_log_download_as_workbooks(plant, person, signed_in, route, cells):
    data = "Unit;State;Hours;Cause\n1;ЗРР;5;=leak".encode()
    import_now(plant, person("engineer"), "events", "log.csv", data, answers={"word:ЗРР": "planned"})
    response = signed_in("engineer").get(reverse(route, args=[plant.code]), {"format": "xlsx"})
    sheet = openpyxl.load_workbook(io.BytesIO(response.content)).active
    assert cells <= {cell for row in sheet.values for cell in row}


def test_the_attribute_state_is_the_family_as_events_lists_it():
    log = read_log_file("Блок;Состояние;Часы\n1;ТР;5\n2;КР;6\n".encode()).log
    assert log.column("state").values() == ["planned", "planned"]
    assert len(log.column("finer_state").varieties) == 2
