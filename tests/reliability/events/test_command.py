"""The `events` command, on made files as people save them and on a real log."""

import json
from collections import Counter
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import call_command

from tests.needs import real_file

FILES = Path(__file__).parent / "files"
CASES = json.loads((FILES / "cases.json").read_text(encoding="utf-8"))


def run(*args):
    out, err = StringIO(), StringIO()
    try:
        call_command("events", *map(str, args), stdout=out, stderr=err)
    except SystemExit as stop:
        return stop.code, out.getvalue(), err.getvalue()
    return 0, out.getvalue(), err.getvalue()


def read(*args):
    code, out, err = run(*args, "--json")
    assert code == 0, err
    return json.loads(out)


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "log.csv").write_text(text, encoding="utf-8")
        return tmp_path / "log.csv"

    return write


@pytest.mark.parametrize("case", [case for case in CASES if "events" in case], ids=lambda case: case["file"])
def test_an_ordinary_file_gives_its_events(case):
    events = read(FILES / case["file"], *case["args"])["events"]
    letters = {}
    found = [[letters.setdefault(e["unit"], "abc"[len(letters) % 3]), e["state"], e["hours"]] for e in events]
    assert found == case["events"]


@pytest.mark.parametrize("case", [case for case in CASES if "refused" in case], ids=lambda case: case["file"])
def test_a_doubtful_file_is_refused_in_one_line_that_names_it(case):
    code, out, err = run(FILES / case["file"], "--json")
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert all(word in err.replace(str(FILES), "") for word in [*case["refused"], case["file"]])


def test_the_document_has_rows_times_attributes_and_reasons():
    document = read(FILES / "journal_cp1251.csv", "--timezone", "Asia/Baku")
    expected = {
        "row": 4,
        "unit": "К-1",
        "start": "2024-01-13T06:30:00+04:00",
        "end": "2024-01-15T00:00:00+04:00",
        "attributes": {"Причина": "свищ пароперегревателя"},
    }
    assert expected.items() <= document["events"][0].items()
    assert [event["finer_state"] for event in document["events"][2:]] == ["current_repair", "cold_reserve"]
    assert [entry["row"] for entry in document["skipped"]] == [8]


def test_the_table_shows_open_events_and_why_rows_are_skipped():
    _code, out, _err = run(FILES / "same_minute.csv")
    assert "still open" in out
    assert "an exact duplicate of row 3" in out
    assert "Events: 3. Rows skipped: 2. Bad rows: 0." in out


def test_a_word_can_be_given_its_meaning():
    for meaning, family in [("planned", "planned"), ("cold reserve", "reserve"), ("automatic_trip", "forced")]:
        assert read(FILES / "unknown_state.csv", "--means", f"зpp={meaning}")["events"][1]["state"] == family
    assert len(read(FILES / "unknown_state.csv", "--means", "ЗРР=skip")["events"]) == 1


def test_bad_rows_are_listed_when_the_user_goes_on_past_them():
    code, out, err = run(FILES / "end_before_start.csv", "--skip-bad", "--json")
    document = json.loads(out)
    assert (code, len(document["events"])) == (0, 1)
    assert [(entry["row"], entry["bad"]) for entry in document["skipped"]] == [(3, True)]
    assert "2024-03-09 00:00" in err


@pytest.mark.parametrize(("as_of", "hours"), [("2024-03-01", None), ("01.03.2024 15:00", 5), ("2024-03-02", 5)])
def test_an_end_after_the_given_moment_is_only_a_forecast(as_of, hours):
    event = read(FILES / "same_minute.csv", "--as-of", as_of)["events"][0]
    assert (event["hours"], event["end"] is None) == (hours, hours is None)


@pytest.mark.parametrize(
    ("args", "words"),
    [
        (["--means", "АР"], "VALUE=STATE"),
        (["--means", "АР=broken"], "“broken” is not a state"),
        (["--state", "sleepy"], "“sleepy” is not a state"),
        (["--join", "-5"], "--join"),
        (["--join", "nan"], "--join"),
        (["--as-of", "03/04/2024"], "--as-of"),
        (["--as-of", "soon"], "--as-of"),
    ],
)
def test_a_wrong_option_is_named(args, words):
    code, _out, err = run(FILES / "same_minute.csv", *args)
    assert code == 2
    assert words in err


def test_a_file_with_no_usable_row_is_refused(file):
    code, _out, err = run(file("Unit,Hours\n1,0\n,5\n"), "--skip-bad")
    assert code == 2
    assert "no usable row" in err


def test_the_real_log_reads_alike_from_both_formats():
    args = ["--only", "Reason=Forced", "--column", "unit=Facility_Code", "--column", "state=Reason"]
    text, workbook = (read(real_file(f"wem_aemr_outages_2016_2017.{kind}"), *args) for kind in ("csv", "xlsx"))
    assert len(text["events"]) == 987
    assert [[e[key] for key in ("row", "unit", "start", "end")] for e in text["events"]] == [
        [e[key] for key in ("row", "unit", "start", "end")] for e in workbook["events"]
    ]
    assert any("cannot be told from deratings" in warning for warning in text["warnings"])


def test_the_real_log_has_one_word_to_ask_about():
    path = real_file("wem_aemr_outages_2016_2017.csv")
    code, _out, err = run(path)
    assert (code, "Consequential" in err, "not known either" in err) == (2, True, False)
    document = read(path, "--means", "Consequential=forced")
    assert Counter(entry["reason"] for entry in document["skipped"])["an event of zero length"] == 2141
    assert len(document["events"]) + len(document["skipped"]) == 4655


def test_a_printed_report_is_not_taken_for_a_log():
    code, _out, err = run(real_file("india_cea_dgr2-2022-10-20.xls"))
    assert code == 2
    assert all(words in err for words in ("Looked for", "POWER STATION", "template"))
