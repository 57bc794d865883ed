import json

import pytest
from django.core.management import call_command

from tests.needs import PUBLISHED

TEXTBOOK = """unit,min_mw,max_mw,fuel_a,fuel_b,fuel_c
1,150,600,561,7.92,0.001562
2,100,400,310,7.85,0.00194
3,50,200,78,7.97,0.00482
"""


@pytest.fixture
def dispatch(tmp_path, capsys):
    def run(text, *arguments, encoding="utf-8"):
        (tmp_path / "units.csv").write_text(text, encoding=encoding)
        call_command("dispatch", str(tmp_path / "units.csv"), *arguments)
        return capsys.readouterr()

    return run


def loads(output):
    return {each["unit"]: each["mw"] for each in json.loads(output.out)["setpoints"]}


def test_the_published_units_in_the_default_mode(dispatch):
    output = dispatch((PUBLISHED / "running_units.csv").read_text(encoding="utf-8"), "--load", "1330", "--json")
    printed = {"1": 214.9, "2": 122.5, "3": 157.5, "4": 214.7, "6": 196.4, "7": 203, "8": 220.9}
    assert loads(output) == pytest.approx(printed, abs=0.15)
    assert (json.loads(output.out)["fuel"], json.loads(output.out)["fuel_equal"], output.err) == (None, None, "")


def test_the_textbook_case(dispatch):
    output = dispatch(TEXTBOOK, "--load", "850", "--mode", "least-fuel", "--json")
    assert loads(output) == {"1": 393.2, "2": 334.6, "3": 122.2}
    assert json.loads(output.out)["fuel"] == pytest.approx(8194.4, abs=0.05)
    assert "counted as average" in output.err


def test_the_table_shows_fuel_against_equal_shares(dispatch):
    shown = dispatch(TEXTBOOK, "--load", "850", "--mode", "least-fuel").out
    assert "393.2" in shown
    assert "less than equal shares" in shown


def test_a_russian_table_with_a_total(dispatch):
    text = "Блок;Минимум, МВт;Максимум, МВт;Оценка\n"
    text += "А;90;300;0,3\nБ;90;300;-0,2\nВ;60;200;0,1\nГ;40;110;-0,4\nИтого;280;910;\n"
    assert list(loads(dispatch(text, "--load", "600", "--json", encoding="cp1251")).values()) == [
        244.6,
        161.6,
        141,
        52.8,
    ]


def test_curves_by_points_are_scaled_and_a_bent_one_is_pointed_out(dispatch):
    text = "unit,min_mw,max_mw,fuel_points,fuel_factor\n"
    text += "1,100,300,100: 40; 300: 100,1.2\n2,100,300,100: 40; 200: 75; 300: 105,\n"
    output = dispatch(text, "--load", "400", "--mode", "least-fuel", "--json")
    assert (loads(output), json.loads(output.out)["fuel"]) == ({"1": 100, "2": 300}, pytest.approx(48 + 105))
    assert "not convex; check its figures: Unit 2." in output.err


@pytest.mark.parametrize(
    ("rows", "arguments", "words"),
    [
        ("1,90,300,0,yes\n2,90,300,.1,no\n3,90,300,.2,no", ["--load", "400"], "started, the best first: Unit 3."),
        ("1,90,300,0,\n2,90,300,-.1,", ["--load", "100"], "stopped, the worst first: Unit 2."),
        ("1,90,300,0,", ["--load", "100", "--mode", "least-fuel"], "needs a fuel curve"),
        ("1,90,300,0,", ["--load", "nan"], "--load needs megawatts"),
        ("1,90,300,0,", ["--load", "1,330"], "--load needs megawatts"),
        ("1,90,300,0,\n2,310,300,0,", ["--load", "400"], "row 3, column “min_mw”, cell “310”: the minimum is above"),
        ("1,90,300,0,\n1.0,90,300,0,", ["--load", "400"], "already in row 2"),
        ("1,90,,0,", ["--load", "100"], "row 2, column “max_mw”: a value is needed here"),
        ("1,-5,300,0,", ["--load", "100"], "cannot be negative"),
        ("1,90,300,good,", ["--load", "100"], "cell “good”: not a number"),
        ("1,90,300,0,perhaps", ["--load", "100"], "neither yes nor no"),
    ],
)
def test_bad_input_exits_2_with_one_plain_message(dispatch, capsys, rows, arguments, words):
    with pytest.raises(SystemExit) as stopped:
        dispatch(f"unit,min_mw,max_mw,score,running\n{rows}\n", *arguments, "--json")
    output = capsys.readouterr()
    assert (stopped.value.code, output.out, output.err.count("\n")) == (2, "", 1)
    assert "units.csv" in output.err
    assert words in output.err
