import contextlib
import random
from datetime import date

import numpy as np
import pytest

from core.intake import parse
from core.intake.problems import FileError
from tests.core.intake.files import column, read

NUMBERS = {
    "12,5": 12.5, "1 234,5": 1234.5, "1\u00a0234\u202f567": 1234567, "1,234.5": 1234.5, "1.234,5": 1234.5,
    "1'234.5": 1234.5, "−0,675": -0.675, "+3": 3, ",5": 0.5, "1,5E+03": 1500, "85 %": 85, "300 МВт": 300,
    "0,249": 0.249, "1.234": 1.234, "１２．５": 12.5,
}  # fmt: skip
DURATIONS = {
    "36:30": 36.5, "1:30:36": 1.51, "12,5 ч": 12.5, "90 мин.": 1.5, "2 сут 3 ч 15 мин": 51.25, "1d 2h": 26,
    "1 day, 12:30:00": 36.5, "PT36H30M": 36.5, "3 gün": 72, "1 234,5": 1234.5, "5ч30м": 5.5,
}  # fmt: skip
SAME_MOMENT = [
    "2024-01-15 14:30", "2024-01-15T14:30:00.000", "15.01.2024 14:30", "15.1.24 14.30", "15.01.2024г. 14-30",
    "15/01/2024 14:30", "01/15/2024 2:30 PM", "15 января 2024 г. в 14:30", "15 янв. 2024, 14 ч 30 мин",
    "Jan 15, 2024 2:30pm", "15-Jan-24 14:30", "Mon, 15 Jan 2024 14:30:00", "15 yanvar 2024 14:30", "14:30 15.01.2024",
    "2024/01/15 14:30", "45306.6041666667", "45306,60417", "20240115T143000", "202401151430", "15.01.2024\n14:30",
]  # fmt: skip


def moments(*cells, header="Start", **options):
    (parsed,) = parse.moments(column(header, *cells, **options))
    return [str(value)[:16] for value in parsed.values]


@pytest.mark.parametrize("text", NUMBERS)
def test_numbers(text):
    assert parse.numbers(column("X", text)).values.tolist() == [NUMBERS[text]]


@pytest.mark.parametrize("text", DURATIONS)
def test_durations(text):
    assert parse.durations(column("Duration", text)).values.tolist() == [pytest.approx(DURATIONS[text])]


@pytest.mark.parametrize("text", SAME_MOMENT)
def test_spellings_of_a_moment(text):
    assert moments(text) == ["2024-01-15T14:30"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("31.12.2023 24:00", "2024-01-01T00:00"),
        ("2024-01-15 12:05 AM", "2024-01-15T00:05"),
        ("2024-01-15 12:05 PM", "2024-01-15T12:05"),
        ("03.04.98", "1998-04-03T00:00"),
        ("2024-01-15T10:00-05:00", "2024-01-15T15:00"),
        ("15.01.2024 10:00 МСК", "2024-01-15T07:00"),
    ],
)
def test_edges_of_the_clock(text, expected):
    assert moments(text) == [expected]


@pytest.mark.parametrize(
    ("parser", "texts"),
    [
        (parse.numbers, ["12 5", "1,2,3", "1.2.2024", "5 abc", "inf", "1e999", "<5", "5-7", "#N/A", "1_000", "5²"]),
        (parse.durations, ["-5", "36:75", "5 MW", "3 ч 2 сут", "13.01.2024", "12.май", "5:30 PM"]),
        (parse.months, ["2024-13", "март", "2024", "2024.1"]),
        (parse.clock_times, ["25:00", "10:60", "утром"]),
        (
            lambda cells: parse.moments(cells)[0],
            ["31.02.2024", "15.01", "2024", "10:30", "15.01.2024 24:01", "15.01.0224", "15.01.2024 10:00-12:00", "0"],
        ),
    ],
)
def test_what_is_not_a_value_is_bad_and_quoted(parser, texts):
    bad = parser(column("X", *texts)).bad
    assert [(problem.row, problem.column, problem.cell) for _, problem in sorted(bad.items())] == [
        (row, "X", text) for row, text in enumerate(texts, 2)
    ]


def test_dashes_mean_none_and_never_zero():
    parsed = parse.numbers(column("X", "-", "—", "н/д", "NA", ""))
    assert np.isnan(parsed.values).all() and not parsed.bad


class TestThousandsOrFraction:
    @pytest.mark.parametrize(
        ("cells", "options", "first"),
        [
            (["1,234", "5,5"], {}, 1.234),
            (["1,234", "1,234,567"], {}, 1234),
            (["1,234", "5.5"], {"separator": ","}, 1234),
            (["1.234", "2.000,5"], {}, 1234),
            (["1,234"], {"decimal": "point"}, 1234),
            (["1,234"], {"decimal": "comma"}, 1.234),
        ],
    )
    def test_other_cells_or_the_user_decide(self, cells, options, first):
        assert parse.numbers(column("X", *cells, **options)).values[0] == first

    def test_another_column_decides(self):
        assert parse.numbers(read("Unit\tX\tY\n1\t1,234\t0,5").columns[1]).values[0] == 1.234

    @pytest.mark.parametrize("cells", [["1,234"], ["1.234", "5,5"]])
    def test_otherwise_it_is_asked(self, cells):
        with pytest.raises(FileError, match=r"row 2.*--decimal"):
            parse.numbers(column("X", *cells))


def test_the_unit_of_the_header_and_of_the_cell_are_obeyed():
    parsed = parse.numbers(column("Мощность, кВт", "1500", "2 МВт", "5 %"), "MW")
    assert (parsed.values[:2].tolist(), list(parsed.bad)) == ([1.5, 2], [2])
    assert parse.durations(column("Duration, min", "90", "2 h")).values.tolist() == [1.5, 2]
    assert parse.durations(column("Длительность, ч.мин", "36.30")).values.tolist() == [36.5]
    assert moments("2024-01-15 10:00", header="Start (UTC)", timezone="Asia/Baku") == ["2024-01-15T10:00"]


class TestDayAndMonth:
    def test_one_cell_decides_for_all(self):
        assert moments("03/04/2024", "13/04/2024")[0] == "2024-04-03T00:00"
        assert moments("03/04/2024", "04/13/2024")[0] == "2024-03-04T00:00"

    def test_even_one_that_is_filtered_out(self):
        table = read("Unit,Start\n1,03/04/2024\n2,13/04/2024", only={"Unit": ["1"]})
        assert parse.moments(table.column("start"))[0].values[0] == np.datetime64("2024-04-03")

    def test_the_header_or_the_user_decides(self):
        assert moments("03/04/2024", header="Start (MM/DD/YYYY)") == ["2024-03-04T00:00"]
        assert moments("03/04/2024", "03.04.2024", "13/04/2024", dates="mdy") == [
            "2024-03-04T00:00",
            "2024-04-03T00:00",
            "NaT",
        ]

    @pytest.mark.parametrize(
        "cells", [["03/04/2024"], ["03/04/2024", "13.04.2024"], ["13/04/24", "04/13/24"], ["24-01-15"]]
    )
    def test_otherwise_it_is_asked(self, cells):
        with pytest.raises(FileError, match=r"row 2.*--dates"):
            moments(*cells)


@pytest.mark.parametrize(
    ("start", "end", "length", "warned"),
    [
        ("2024-10-27 00:00", "2024-10-27 04:00", 300, False),
        ("2024-03-31 00:00", "2024-03-31 04:00", 180, False),
        ("2024-10-27 02:40", "2024-10-27 02:10", 30, True),
        ("2024-03-31 00:00", "2024-03-31 02:30", 150, True),
        ("2024-07-01 00:00", "2024-07-01T00:00Z", 120, False),
    ],
)
def test_the_clock_change(start, end, length, warned):
    table = read(f"Unit,Start,End\n1,{start},{end}", timezone="Europe/Berlin")
    first, last = parse.moments(table.column("start"), table.column("end"))
    assert (last.values - first.values)[0] == np.timedelta64(length, "m")
    assert (first.local[0], bool(table.warnings)) == (np.datetime64(start), warned)


def test_times_with_and_without_offsets_need_a_zone():
    with pytest.raises(FileError, match="--timezone"):
        moments("2024-01-15 10:00+01:00", "2024-07-15 10:00+02:00", "2024-07-16 10:00")


def test_months():
    cells = ["2024-03", "202403", "03.2024", "3/2024", "Март 2024 г.", "мар.24", "Mar-24", "2024 mart", "31.03.2024"]
    assert parse.months(column("Month", *cells)).values.tolist() == [date(2024, 3, 1)] * len(cells)
    assert parse.month_in("Показатели котлов за март 2024 г.") == parse.month_in("tep_2024-03.xlsx") == date(2024, 3, 1)
    assert parse.month_in("за январь–март 2024") is None


def test_names_fold_to_their_first_spelling():
    names = parse.names(column("X", "К-1", "1.0", "k – 1", "1", "-", "#REF!"))
    assert (names.codes.tolist(), names.labels, list(names.bad)) == ([0, 1, 0, 1, -1, -1], ["К-1", "1"], [5])


@pytest.mark.parametrize("seed", range(12))
def test_fuzz_gives_only_values_or_clean_errors(seed):
    rng = random.Random(seed)
    bits = [
        *"0123456789.,:-/+ eTZ%'٣²",
        "24",
        "00",
        "2024",
        "9" * 30,
        "мая",
        "pm",
        "ч",
        "min",
        "P",
        "UTC",
        "1e308",
        "İ",
    ]

    def mutant():
        chars = list(rng.choice([*NUMBERS, *DURATIONS, *SAME_MOMENT, "2024-03", ""]))
        for _ in range(rng.randint(1, 3)):
            place = rng.randint(0, len(chars))
            chars[place : place + rng.randint(0, 2)] = [rng.choice(bits)]
        return "".join(chars)

    settled = {"dates": rng.choice(["dmy", "mdy", "ymd"]), "decimal": "comma", "timezone": "America/Sao_Paulo"}
    cells = column(rng.choice(["X", "X, min", "X, h.mm"]), *(mutant() for _ in range(400)), **settled)
    parsers = [parse.numbers, parse.durations, parse.clock_times, parse.months, lambda each: parse.moments(each)[0]]
    for parser in parsers:
        parsed = parser(cells)
        assert 0 < len(parsed.bad) < len(cells)
        assert np.isnan(parsed.values[list(parsed.bad)]).all()
        assert not np.isinf(parsed.values).any()
        with contextlib.suppress(FileError):
            parser(column("X", *(mutant() for _ in range(20))))
