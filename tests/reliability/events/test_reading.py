"""Which rows of a log are events, which are skipped, and which are bad."""

import datetime as dt

import numpy as np
import pytest

from core.errors import UserError
from core.intake.options import ReadOptions
from reliability.services.log_files import read_log_file

NOW = dt.datetime(2025, 1, 1)
DAY = "2024-03-01 10:00,2024-03-01 15:00"


def read(*lines, **options):
    return read_log_file("\n".join(lines).encode(), ReadOptions(**options), as_of=NOW)


def states(file):
    return file.log.derived("finer_state").values()


def warned(file, words):
    return any(words in warning for warning in file.warnings)


def test_start_and_end_outrank_the_duration_which_fills_in_either():
    file = read("Unit,Start,End,Hours", f"1,{DAY},9", "2,2024-03-01,,2", "3,,2024-03-01,3", "4,,,4", f"5,{DAY},#VALUE!")
    assert file.log.hours.tolist() == [5, 2, 3, 4, 5]
    assert file.log.moment(file.log.start[2]) == dt.datetime(2024, 2, 29, 21)
    assert file.log.dated.tolist() == [True, True, True, False, True]
    assert warned(file, "disagrees with the start and end, which were used: row 2.")


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (f",АР,{DAY},", "no unit"),
        (f"2,,{DAY},", "no state"),
        ("2,АР,31.02.2024,,", "31.02.2024"),
        ("2,АР,,2024-03-01,", "neither a start nor a duration"),
        (f"2,АР,{DAY},-5", "cannot be negative"),
        (f"2,АР,{DAY},half", "half"),
    ],
)
def test_a_bad_row_stops_the_reading_and_is_named(row, words):
    lines = ["Unit,State,Start,End,MW available", f"1,АР,{DAY},0", row, f"3,АР,{DAY},0"]
    with pytest.raises(UserError, match=f"row 3.*{words}"):
        read(*lines)
    assert read(*lines, skip_bad=True).log.ids.tolist() == [2, 4]


def test_a_skipped_row_is_never_bad():
    file = read(
        "ID,Rev,Unit,State,Start,End,Status",
        "1,1,A,ЗРР,never,,Closed",
        f"1,2,A,АР,{DAY},Closed",
        "2,1,,ЗРР,never,,Rejected",
        "3,1,A,ЗРР,2024-03-05,2024-03-05,Closed",
    )
    assert (file.log.ids.tolist(), [problem.row for problem in file.skipped]) == ([3], [2, 4, 5])


def test_a_request_whose_last_revision_is_cancelled_is_gone_whole():
    file = read(
        "ID,Version,Unit,Start,End,Status", f"7,v9,A,{DAY},Approved", f"7,v10,A,{DAY},Cancelled", f"8,v1,B,{DAY},"
    )
    assert file.log.unit.values() == ["B"]


def test_units_that_each_number_their_own_events_keep_them_all():
    file = read("Event ID,Revision,Unit,Start,End", f"1,0,A,{DAY}", f"1,0,B,{DAY}", f"1,1,B,{DAY}")
    assert file.log.ids.tolist() == [2, 4]


def test_only_a_dated_row_equal_in_everything_is_a_duplicate():
    assert read("Unit,Start,End,Cause", f"К-1,{DAY},leak", f"k-1,{DAY},Leak", f"К-1,{DAY},fire").log.ids.tolist() == [
        2,
        4,
    ]
    assert len(read("Unit,Hours", "1,5", "1,5").log) == 2


def test_deratings_by_figures_and_by_words():
    log = read("Unit,Start,End,Available MW,Capacity", f"1,{DAY},500,600", f"2,{DAY},0,600", f"3,{DAY},,600").log
    assert (log.derating.tolist(), log.mw_lost[0]) == ([True, False, False], 100)
    log = read("Unit,Start,End,Lost kW,Capacity", f"1,{DAY},100000,600", f"2,{DAY},600000,600").log
    assert (log.derating.tolist(), log.mw_lost[0], log.units["1"].capacity_mw) == ([True, False], 100, 600)
    file = read("Unit,Type,Start,End", f"1,D1,{DAY}", f"2,PD,{DAY}", f"3,U1,{DAY}")
    assert (file.log.derating.tolist(), states(file)) == ([True, True, False], ["forced", "planned", "forced"])
    assert warned(file, "cannot be counted in equivalent hours: rows 2, 3.")


def test_a_category_column_is_part_of_the_state_only_if_it_holds_state_words():
    lines = ["Блок;Вид ремонта;Категория заявки;Часы", "1;ТР;плановая;5", "1;ТР;неплановая;6", "2;ТР;аварийная;7"]
    assert states(read(*lines)) == ["current_repair", "maintenance", "forced"]
    assert states(read(*lines, columns={"state": ["Вид ремонта", "Категория заявки"]}))[1] == "maintenance"
    file = read("Unit,Type,Category,Hours", "1,PO,Boiler,5", "1,U1,Turbine,6")
    assert (states(file), file.log.column("Category").values()) == (["planned", "forced"], ["Boiler", "Turbine"])


@pytest.mark.parametrize("header", ["Status", "Reason", "Category"])
def test_states_under_a_misleading_header_are_not_all_taken_for_forced(header):
    file = read(f"Unit,{header},Hours", "1,Forced,5", "2,Planned,6")
    assert states(file) == ["forced", "planned"]
    assert warned(file, header)
    assert (
        states(read(f"Unit,{header},Hours", "1,Forced,5", "2,Planned,6", columns={"why": [header]})) == ["forced"] * 2
    )


def test_a_cause_that_sometimes_reads_like_a_state_stays_a_cause():
    assert states(read("Unit,Cause,Hours", "1,maintenance,5", "2,design,6", "3,operation,7")) == ["forced"] * 3


def test_words_for_an_event_that_has_not_ended():
    log = read("Блок;Начало;Окончание", "1;01.03.2024;по н.в.", "2;01.03.2024;В ремонте", "3;01.03.2024;—").log
    assert log.open.all()


def test_one_date_for_the_start_and_the_end():
    file = read(
        "Блок;Дата;Время начала;Время окончания",
        "1;01.03.2024;08:00;11:30",
        "1;02.03.2024;22:00;03:00",
        "2;03.03.2024;09:00;",
    )
    np.testing.assert_array_equal(file.log.hours, [3.5, 5, np.nan])
    assert warned(file, "next day: row 3.")


def test_months_follow_the_clock_that_the_times_were_written_on():
    log = read("Unit,Start,Hours", "1,2024-04-01T01:00+04:00,2").log
    assert (log.column("month").values(), log.moment(log.start[0]).isoformat()) == (["4"], "2024-04-01T01:00:00+04:00")


def test_one_name_at_two_stations_is_pointed_out():
    lines = ["Station,Unit,Hours", "North,1,5", "South,1,6"]
    assert warned(read(*lines), "“Station”")
    file = read(*lines, columns={"unit": ["Station", "Unit"]})
    assert (file.log.unit.values(), file.warnings) == (["North 1", "South 1"], [])


def test_overlaps_and_unlikely_events_are_pointed_out_and_kept():
    file = read(
        "Unit,Start,End",
        "1,2024-03-01,2024-03-05",
        "2,2024-03-01,2024-03-05",
        "1,2024-03-04,2024-03-06",
        "3,2024-03-01,2042-03-02",
    )
    assert len(file.log) == 4
    assert warned(file, "1 event overlaps another of its unit (see rows 2 and 4)")
    assert warned(file, "more than a year ahead: row 5.")


@pytest.mark.parametrize(
    "lines",
    [
        ["Блок;Дата;Время;Продолжительность, ч", "1;05.01.2024;06:00;5"],
        ["Unit,Date,Hours", "1,2024-01-05 06:00,5"],
        ["Блок;Начало;Часы", "1;05.01.2024 06:00;5"],
        ["Блок;Дата отказа;Время восстановления, ч", "1;05.01.2024 06:00;5"],
        ["Блок;Дата отказа;Дата восстановления", "1;05.01.2024 06:00;05.01.2024 11:00"],
        ["Enerji bloku;Dayanmanın başlanğıcı;Dayanmanın sonu", "1;05.01.2024 06:00;05.01.2024 11:00"],
    ],
    ids=lambda lines: lines[0],
)
def test_usual_ways_to_head_the_times(lines):
    log = read(*lines).log
    assert (log.moment(log.start[0]), log.hours[0]) == (dt.datetime(2024, 1, 5, 6), 5)


def test_running_hours_do_not_close_an_open_event():
    assert read("Unit,Start,End,Hours in service", "1,2024-01-02,,500").log.open.all()


def test_a_state_header_over_statuses_still_tells_cancelled_requests():
    assert states(read("Блок;Тип;Состояние;Часы", "1;КР;закрыта;5", "1;ТР;отменена;6")) == ["capital_repair"]
