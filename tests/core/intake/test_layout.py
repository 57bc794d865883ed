import pytest

from core.intake import parse
from core.intake.fields import Field
from core.intake.options import from_arguments
from core.intake.problems import FileError, Problem, stop_at_bad
from tests.core.intake.files import hours, read, units, xlsx

JOURNALS = {
    "titles and a preamble": "ГРЭС;;\nБлок:;все\n\nБлок;Длительность;Узел\n1;5;котёл\n2;7;турбина",
    "away from the corner": ";;;\n;;Unit;Duration\n;;1;5\n;;2;7",
    "any case, units attached": "БЛОК №;продолжительность (мин.)\n1;300\n2;420",
    "days": "unit_name,DurationDays\n1,0.20833333333333334\n2,0.2916666666666667",
    "a unit in words": "Блок;Длительность в минутах\n1;300\n2;420",
    "Azerbaijani": "Blokun adı;BLOK;Müddət, dəq\nx;1;300\ny;2;420",
    "a row of units": "Блок;Длительность\n;мин\n1;300\n2;420",
    "numbered columns": "№;Блок;Длительность;Узел\n1;2;3;4\n1;1;5;котёл\n2;2;7;турбина",
    "a header on every page": "Блок;Длительность\n1;5\n\nСтраница 2;\nБЛОК;Длительность\n2;7",
    "subtotals": (
        "Блок;Узел;Длительность\n1;котёл;5\n1 Итог;;5\n2;ПТУ;7\n2;Итого по блоку;7\nСреднее по станции;;6\nTotal:;;12"
    ),
    "a sum with no label": "Блок;Длительность\n1;5\n2;7\n;12",
    "headings and notes": "Блок;Длительность;Узел\nЯнварь;;\n1;5;\n2;7;\n* по данным ПТО;;\n\nИнженер ПТО;;подпись",
    "two rows of headers": (
        "Блок;Останов;;Пуск;\n;дата;время;дата;время\n1;13.01.24;6:30;13.01.24;11:30\n2;13.01.24;17.00;13.01.24;24:00"
    ),
    "groups over the names": (
        ";Останов;;Пуск;\nБлок;Дата;Время;Дата;Время\n1;13.01.24;6;13.01.24;1100\n2;13.01.24;;13.01.24;7-00"
    ),
    "a bare time beside each date": (
        "Блок;Дата останова;Время;Дата пуска;Время\n1;45304;0,25;45304;0,458333\n2;45304;0,5;45304;0,791667"
    ),
    "one date for both times": "Дата;Блок;Начало;Окончание\n13.01.2024;1;06:30;11:30\n14.01.2024;2;10:00;17:00",
    "actual rather than planned": (
        "Unit,Planned start,Actual start,Planned end,Actual end\n"
        "1,2024-01-01,2024-01-02,2024-01-09,2024-01-02 05:00\n2,2024-01-01,2024-01-02,2024-01-09,2024-01-02 07:00"
    ),
    "a cause is no date": (
        "Блок;Причина останова;Дата и время останова;Дата и время пуска\n"
        "1;течь;13.01.2024 00:00;13.01.2024 05:00\n2;износ;13.01.2024 00:00;13.01.2024 07:00"
    ),
    "a table from a chat": "```\n| Unit | Duration |\n|---|---|\n| 1 | 5 |\n| 2 | 7 |\n```",
    "loose quotes": 'Блок;Узел;Длительность\n1;"ТГ" ротор;5\n2;труба 2";7',
    "whole lines in quotes": '"Unit,Cause,Duration"\n"1,""a, b"",5"\n"2,c,7"',
    "other summaries": "Unit,Duration\n1,5\n2,7\nTotal hours,12\nСредняя длительность,6\nМаксимум,7\nCount,2",
    "a dated signature": "№;Блок;Длительность;Узел\n1;1;5;\n2;2;7;\n\nНачальник смены;;подпись;20.01.2024",
    "guarded cells": 'Unit,Duration\n="1",5\n2,7',
}


@pytest.mark.parametrize("name", JOURNALS)
def test_journals_as_people_keep_them(name):
    table = read(JOURNALS[name])
    table.require()
    assert (units(table), hours(table)) == (["1", "2"], pytest.approx([5, 7]))


@pytest.mark.parametrize("header", ["Часы", "Hours", "Saat", "Время, ч", "Время останова, ч", ""])
def test_hours_beside_a_date_are_not_its_time_of_day(header):
    table = read(f"Блок;Дата останова;{header}\n1;01.03.2024;5\n2;02.03.2024;7")
    assert table.column("start").header == "Дата останова"


def test_repeated_headers_do_not_hide_a_column_of_times():
    table = read("Блок;Дата начала;Время начала\n1;01.03.2024;05:00\n" + "Блок;Дата начала;Время начала\n" * 2)
    assert table.column("start").header == "Дата начала + Время начала"


def test_what_is_not_a_record_is_listed_by_its_row():
    table = read('Журнал за март;;\nБлок;Длительность;Узел\n1;5;"две\nстроки"\n\nИтого;5;\nПримечание: черновик;;')
    assert (table.titles, table.rows.tolist()) == (["Журнал за март"], [3])
    assert [(problem.row, problem.reason) for problem in table.skipped] == [
        (5, "a total or a mean"),
        (6, "a heading or a note"),
    ]


@pytest.mark.parametrize("word", ["Средний ремонт", "средний", "Total loss of flame", "Summer trip", "Meander"])
def test_words_that_only_begin_like_a_total(word):
    assert len(read(f"Cause;Unit;Duration\n{word};1;5")) == 1


def test_a_row_with_only_its_unit_is_not_mistaken_for_a_note():
    assert units(read("Блок;Длительность\nБлок 1;5\nБлок 1;\n3;")) == ["Блок 1", "Блок 1", "3"]


def test_merged_cells_repeat_downwards_without_doubling_a_record():
    def finish(book, sheet):
        sheet.merge_range("A1:A2", "Блок")
        sheet.merge_range("B1:C1", "Простой")
        sheet.merge_range("A3:A5", "К-1")
        sheet.merge_range("B4:B5", 7)

    rows = [[], ["", "длительность, ч", "причина"], ["", 5, "течь"], ["", "", "износ"], ["", "", "течь"]]
    table = read(xlsx(rows, finish=finish))
    assert (units(table), hours(table), [problem.row for problem in table.skipped]) == (["К-1", "К-1"], [5, 7], [5])


def test_a_row_pushed_aside_by_an_unquoted_separator_is_bad():
    text = "Unit,Duration\n1,5\n2,12,5\n3,4,,"
    with pytest.raises(FileError, match=r"row 3.*do not line up"):
        read(text).require()
    assert units(read(text, skip_bad=True)) == ["1", "3"]


def test_glued_files_with_their_columns_in_another_order_are_refused():
    with pytest.raises(FileError, match="Row 3 repeats the header"):
        read("Unit,Duration\n1,5\nDuration,Unit\n7,2")


def test_two_equally_good_columns_are_asked_about():
    text = "Unit,Duration,Duration\n1,5,6"
    with pytest.raises(FileError, match="--column hours=HEADER"):
        read(text).require()
    assert hours(read(text, columns={"hours": ["C"]})) == [6]


def test_the_user_maps_joins_filters_and_drops_columns():
    text = "사업소| 호기 | 시간| 연료| 비고\n영흥| 3| 5| 석탄| a\n| 4| 6| 석탄| b\n"
    text += "여수| 2| 7| 중유| c\n분당| 1| 8| 복합| d"
    options = from_arguments(
        {
            "column": ["unit=사업소", "unit=호기", "hours=시간", "fuel=연료"],
            "only": ["연료=석탄", "연료=중유"],
            "ignore": ["비고"],
            "fill_down": ["사업소"],
        }
    )
    table = read(text, **vars(options))
    assert (units(table), list(table.attributes), table.filtered_out) == (["영흥 3", "영흥 4", "여수 2"], ["fuel"], 1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"columns": {"unit": ["Plant"]}}, "no column “Plant”. The columns are: “Unit”, “Duration”"),
        ({"only": {"Unit": ["9"]}}, "No row has “9” in the column “Unit”. It has: “1”"),
        ({"columns": {"hours": []}}, "Looked for columns with: “Start” or “Duration”.*template"),
    ],
)
def test_a_choice_that_does_not_fit_says_what_is_there(options, words):
    with pytest.raises(FileError, match=words):
        read("Unit,Duration\n1,5", **options).require()


def test_commas_in_the_labels_of_rows_do_not_separate_columns():
    table = read("Показатель;1;2\nМощность, МВт;83,1;84,5\nГазы, °C;113;109\nВоздух;1,94;1,16")
    assert (table.guess.separator, table.guess.header_row) == (";", 1)


def test_a_single_column_may_hold_commas_and_spaces():
    assert units(read("Оборудование\nБлок 1\nНасос 2, левый\nБлок 3")) == ["Блок 1", "Насос 2, левый", "Блок 3"]


def test_the_user_says_what_a_row_means_in_a_table_with_objects_across():
    table = read("Показатель;1;2\nНагрузка, МВт;83;84\nГазы;113;109", columns={"power": ["Нагрузка"]})
    assert parse.numbers(table.transposed(table.fields).column("power")).values.tolist() == [83, 84]


@pytest.mark.parametrize(
    ("header", "row"),
    [("Длительность;\n;ч;мин", "5;30"), ("Длительность, ч;Минуты", "5;30"), ("Длительность, ч;Минуты", "5,5;330")],
)
def test_hours_and_odd_minutes_add_up_but_the_same_time_twice_does_not(header, row):
    assert hours(read(f"Блок;{header}\n1;{row}")) == [5.5]


def test_ditto_marks():
    assert units(read('Блок;Длительность\n1;5\n-"-;6\n2;7\nто же;8')) == ["1", "1", "2", "2"]


def test_a_record_crammed_into_one_cell_is_not_a_note():
    assert read('Unit;Cause;Duration\n1;a b;5\n"2;a b;7"').rows.tolist() == [2, 3]


def test_a_file_with_no_headers_loses_no_row():
    dated = read("1;13.01.2024;14.01.2024\n2;13.01.2024;15.01.2024", columns={"unit": "A", "start": "B", "end": "C"})
    assert hours(dated) == [24, 48]
    letters = {"unit": ["A"], "hours": ["B"]}
    assert "--header-row 0" in read("1;5\n2;7", columns=letters).warnings[0]
    assert hours(read("1;5\n2;7", columns=letters, header_row=0)) == [5, 7]


def test_the_first_bad_row_stops_a_command():
    problems = [Problem(9, "late"), Problem(3, "wrong", "End", "x\ny")]
    with pytest.raises(FileError, match=r"row 3, column “End”, cell “x y”: wrong\. 1 more row is bad"):
        stop_at_bad(read("Unit,Duration\n1,5"), problems)


@pytest.mark.parametrize(
    "header", ["№;Показатель;Ед. изм.;1;2;Среднее", "№;Показатель;Ед. изм.;Котлы;;Среднее\n;;;1;2;"]
)
def test_objects_across(header):
    fields = [Field("unit", "Boiler", required=True), Field("net", "Net", ["КПД нетто"], "number")]
    table = read(f"За март\n{header}\n1;Давление;МПа;24;25;24,5\n2;КПД «нетто»;%;83;брак;83").transposed(fields)
    parsed = parse.numbers(table.column("net"))
    assert (units(table), table.column("net").unit, parsed.values[0]) == (["1", "2"], "%", 83)
    assert (parsed.bad[1].row, parsed.bad[1].column[-1]) == (header.count("\n") + 4, "2")
