import json
import re

import pytest
from django.core.management import call_command

from tests.needs import PUBLISHED, ROOT, real_file
from tests.tte_analysis.published import KEPT, SCORES, rows

ACROSS = """Показатели котлов за март 2024 г.;;;;;
Показатель;Ед. изм.;1;2;3;4
"КПД ""Нетто""\";%;83;84,5;85,1;-
Температура уходящих газов;°C;113;109;117;-
Коэффициент избытка воздуха;;1,94;1,16;1,17;-
"""
TWO_MONTHS = "unit,month,net_efficiency\n1,2024-01,80\n2,2024-01,84\n1,2024-03,85\n2,2024-03,83\n"


@pytest.fixture
def run(tmp_path, capsys):
    """The JSON document and the warnings, for a path or for a table's text."""

    def command(name, table, *arguments, encoding="utf-8"):
        if isinstance(table, str):
            (tmp_path / "table.csv").write_text(table, encoding=encoding)
            table = tmp_path / "table.csv"
        call_command(name, str(table), "--json", *arguments)
        printed = capsys.readouterr()
        return json.loads(printed.out), printed.err

    return command


def order(document):
    return [each["unit"] for each in document["units"]]


def test_rank_gives_the_published_month(run):
    document, warnings = run("rank", PUBLISHED / "boiler_month.csv")
    assert (document["indicators"], warnings) == (KEPT, "")
    assert {each["unit"]: each["score"] for each in document["units"]} == pytest.approx(SCORES, abs=0.0006)
    best, worst = document["units"][0], document["units"][-1]
    assert best["risk"] < 0.001 and worst["risk"] == pytest.approx(0.06, abs=0.005)
    assert (worst["place"], worst["place_span"]) == (8, [4, 8])
    expected = {"indicator": "excess_air", "deviation": -2.47, "actual": 1.94, "recommended": 1.25}
    assert worst["weak_links"][0] == pytest.approx(expected, abs=0.005)
    assert len(run("rank", PUBLISHED / "boiler_month.csv", "--all-indicators")[0]["indicators"]) == 12


def test_the_table_says_that_only_the_best_boiler_stands_out(capsys):
    call_command("rank", str(PUBLISHED / "boiler_month.csv"))
    assert "than chance would explain: 5. The other places are close" in capsys.readouterr().out


def test_objects_across(run):
    document, warnings = run("rank", ACROSS, encoding="cp1251")
    assert order(document) == ["2", "3", "1"]
    assert "Did not run, and so took no part: 4." in warnings


@pytest.mark.parametrize(
    "table",
    [
        "Котёл;КПД нетто, %\n1;83\n2;85\n3;резерв\nСреднее по станции;84\n",
        "unit,steam_output,net_efficiency\n1,700,83\n2,700,85\n3,0,#DIV/0!\n",
        "unit,output_mwh,net_efficiency\n1,5,83\n2,5,85\n3,0,12\n",
        "unit,net_efficiency\n1,83\n2,85\n3,0\n1.0,83\n",
        "Показатель;1;2\nКПД нетто, %;83,0;85,0\n",
        "Indicator,Unit,1,2,3,Plant mean\nNet efficiency,%,83,85,,84\n",
        "Месяц;Показатель;1;2\n02.2024;КПД нетто;90;80\n03.2024;КПД нетто;83;85\n",
        "ТЭП за 2024 год\nКотёл;Месяц;КПД нетто\n1;март;83\n2;март;85\n1;февраль;90\n2;февраль;80\n",
        "Qazan;İl;Ay;FİƏ netto\n1;2024;3;83\n2;2024;3;85\n1;2023;12;90\n2;2023;12;80\n",
    ],
)
def test_ways_of_writing_one_month(run, table):
    document, _ = run("rank", table)
    assert order(document) == ["2", "1"]
    assert document["units"][1]["weak_links"][0]["recommended"] == 84


@pytest.mark.parametrize(
    ("header", "value", "expected"),
    [("Heat rate, kcal/kWh", 2000, 8373.6), ("Flue gas temperature (K)", 423.15, 150), ("TTD (°F)", 18, 10)],
)
def test_a_unit_in_the_header_is_obeyed(run, header, value, expected):
    document, _ = run("rank", f"unit;{header}\n1;{value}\n2;{value - 5}\n")
    assert document["units"][1]["weak_links"][0]["actual"] == pytest.approx(expected)


def test_months_and_quarters(run):
    latest, warnings = run("rank", TWO_MONTHS)
    assert (order(latest), "the latest, 2024-03" in warnings) == (["1", "2"], True)
    assert order(run("rank", TWO_MONTHS, "--month", "2024-01")[0]) == ["2", "1"]
    assert run("rank", TWO_MONTHS, "--month", "2024-Q1")[0]["units"][1]["weak_links"][0]["actual"] == 82.5


def test_slips_and_unknown_columns_are_warned_of(run):
    _, warnings = run("rank", "unit,net_efficiency,vibration\n1,8.3,4\n2,85,5\n")
    assert "% is below the least possible value" in warnings and "“vibration”" in warnings


def test_own_needs_go_with_the_rest_of_the_table(run):
    document, _ = run("rank", "Турбина;Вакуум;Собственные нужды\n1;95;2\n2;96;3\n")
    assert document["indicators"] == ["condenser_vacuum", "turbine_aux_power_share"]


def test_a_row_of_a_table_with_its_objects_across_can_be_mapped_by_hand(run):
    document, _ = run(
        "rank", "Параметр;А;Б\nЭта;83;85\nВибрация;4;3\n", "--column=net_efficiency=Эта", "--lower=Вибрация"
    )
    assert (document["indicators"], order(document)) == (["Вибрация", "net_efficiency"], ["Б", "А"])


def test_the_korean_table(run):
    columns = ["unit=사업소", "unit=호기", "month=일자", "output_mwh=발전량(MWh)"]
    options = [*(f"--column={each}" for each in columns), "--only=발전원=석탄", "--higher=열효율(%)", "--month=2024-01"]
    ranked = order(run("rank", real_file("koen_monthly_unit_performance.csv"), *options)[0])
    assert (len(ranked), ranked[0], ranked[-1]) == (10, "영흥 3", "여수 2")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["rank", "unit,net_efficiency\n1,83\n2,8x5\n"], "row 3, column “net_efficiency”, cell “8x5”"),
        (["rank", "unit,net_efficiency\n1,83\n2,#DIV/0!\n3,84\n4,в норме\n"], "row 5"),
        (["rank", "unit,net_efficiency\n1,83\n2,#REF!\n3,84\n"], "spreadsheet error"),
        (["rank", "unit,net_efficiency\n1,83\n2,85\n1,84\n"], "row 2 gives other values"),
        (["rank", "unit,net_efficiency\n1,83\n,85\n"], "no object is named"),
        (["rank", "unit,net_efficiency\n1,83\n2,-\n"], "at least two objects"),
        (["rank", "unit,hours\n1,83\n2,85\n"], "Looked for"),
        (["rank", "Indicator,January,February\nNet efficiency,83,85\n"], "months run across"),
        (["rank", 'unit,"Vacuum, kPa"\n1,4\n2,5\n'], "cannot be turned into"),
        (["rank", TWO_MONTHS, "--month", "2024-02"], "covers 2024-01 – 2024-03"),
        (["rank", TWO_MONTHS, "--month", "March"], "not a period"),
        (["rank", TWO_MONTHS, "--column", "vibration=month"], "not a field"),
        (["rank", TWO_MONTHS, "--higher", "vibration"], "no column or row"),
        (["quality", TWO_MONTHS, "--unit=9", "--before=2024-01", "--after=2024-03"], "no object “9”"),
        (["quality", TWO_MONTHS, "--unit=1", "--before=2024-03", "--after=2024-01"], "must be later"),
        (["quality", TWO_MONTHS + "1,2024-04,-\n", "--unit=1", "--before=2024-03", "--after=2024-04"], "did not run"),
    ],
)
def test_bad_input_exits_2_with_one_message(run, capsys, arguments, cause):
    with pytest.raises(SystemExit) as stop:
        run(*arguments)
    printed = capsys.readouterr()
    assert (stop.value.code, printed.out, printed.err.count("\n")) == (2, "", 1)
    assert cause in printed.err and "table.csv" in printed.err


def test_quality_grades_the_published_repair(run):
    form = rows("repair_form.csv")
    # Two boilers whose values before have the published mean; no other plant's best was published.
    columns = {
        "1,2024-01": [row["before"] for row in form],
        "2,2024-01": [f"{2 * float(row['plant_mean_before']) - float(row['before']):.2f}" for row in form],
        "1,2024-04": [row["after"] for row in form],
    }
    lines = ["unit,month," + ",".join(row["indicator"] for row in form)]
    table = "\n".join(lines + [f"{key},{','.join(values)}" for key, values in columns.items()])
    document, _ = run("quality", table, "--unit", "1.0", "--before", "2024-01", "--after", "2024-04")
    grades = {each["indicator"]: min(each["grade"], 4) for each in document["grades"]}
    assert grades == {row["indicator"]: min(int(row["published_grade"]), 4) for row in form}
    assert (document["meets"], document["improved"], document["worsened"]) == (False, 6, 3)


def test_readable_tables(tmp_path, capsys):
    (path := tmp_path / "table.csv").write_text(TWO_MONTHS, encoding="utf-8")
    call_command("rank", str(PUBLISHED / "boiler_month.csv"))
    call_command("quality", str(path), "--unit=1", "--before=2024-01", "--after=2024-03")
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("+0.506", "4–8", "5 exemplary", "Meets the requirements"))


def test_the_manuals_tables_are_read(run):
    tables = re.findall(r"```csv\n(.*?)```", (ROOT / "docs" / "indicators.md").read_text(encoding="utf-8"), re.DOTALL)
    assert [order(run("rank", table)[0]) for table in tables] == [["2", "1"], ["2", "1"]]
