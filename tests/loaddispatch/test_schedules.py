import datetime as dt
from zoneinfo import ZoneInfo

import pytest
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from core.errors import UserError
from loaddispatch.reading.schedule import read_pasted, write_schedule
from loaddispatch.schedule import Period, steps_of

BERLIN = ZoneInfo("Europe/Berlin")
DAY, SPRING, AUTUMN = dt.date(2024, 7, 15), dt.date(2024, 3, 31), dt.date(2024, 10, 27)
MIDNIGHT_IN_UTC = {
    DAY: dt.datetime(2024, 7, 14, 22, tzinfo=dt.UTC),
    SPRING: dt.datetime(2024, 3, 30, 23, tzinfo=dt.UTC),
    AUTUMN: dt.datetime(2024, 10, 26, 22, tzinfo=dt.UTC),
}


def read(text, day=DAY):
    return read_pasted(text, day, BERLIN)[0]


def expected(day, count, minutes=60, first=0):
    step = dt.timedelta(minutes=minutes)
    start = MIDNIGHT_IN_UTC[day] + first * step
    return [Period(start + i * step, start + (i + 1) * step, 1000.5 + i) for i in range(count)]


def lines(labels, header="", between="\t", mark="."):
    rows = [f"{label}{between if label else ''}{1000 + i}{mark}5" for i, label in enumerate(labels)]
    return "\r\n".join(filter(None, [header, *rows]))


def each_hour(pattern, hours=range(24)):
    return [pattern.format(h=hour, next=hour + 1) for hour in hours]


WHOLE_DAYS = {
    "loads alone": lines([""] * 24),
    "loads alone, decimal commas": lines([""] * 24, mark=","),
    "loads alone under a header": lines([""] * 24, "Нагрузка, МВт", mark=","),
    "times": lines(each_hour("{h:02}:00")),
    "times typed with a space": lines(each_hour("{h}:00"), between=" ", mark=","),
    "times in a CSV": lines(each_hour("{h:02}:00"), "Time,Load (MW)", ","),
    "a CSV with no header": lines(each_hour("{h:02}:00"), between=","),
    "hours from 1": lines(each_hour("{next}"), "Час;Нагрузка", ";", ","),
    "hours from 1 typed with a space": lines(each_hour("{next}"), between=" "),
    "hours from 0": lines(each_hour("{h}"), "Saat\tYük, MVt"),
    "the ends of the hours": lines(each_hour("{next:02}:00")),
    "ranges": lines(each_hour("{h:02}:00 – {next:02}:00")),
    "bare ranges": lines(each_hour("{h}-{next}"), "Интервал\tМВт"),
    "start and end": lines(each_hour("{h}:00\t{next}:00"), "From\tTo\tMW"),
    "start and end with no header": lines(each_hour("{h}:00\t{next}:00")),
    "a closing 24:00": lines(each_hour("{h:02}:00", range(25))),
    "a title and a total": "График на сутки\n\n" + lines(each_hour("{h}:00"), "Время\tЗадание, МВт") + "\nИтого\t24288",
    "across": "\t".join(f"{1000.5 + i}" for i in range(24)),
    "across under hours": "Час\t"
    + "\t".join(each_hour("{next}"))
    + "\nМВт\t"
    + "\t".join(f"{1000.5 + i}" for i in range(24)),
}
DATED = {
    "moments": lines(each_hour("15.07.2024 {h:02}:00")),
    "moments under Date": lines(each_hour("2024-07-15 {h:02}:00"), "Date\tLoad"),
    "offsets": lines(each_hour("2024-07-15T{h:02}:00+02:00"), "timestamp,MW", ","),
    "date and hour": lines(each_hour("15.07.2024\t{next}"), "Дата\tЧас\tНагрузка"),
    "date and range": lines(each_hour("15.07.2024\t{h:02}:00-{next:02}:00")),
    "date in the range": lines(each_hour("15.07.2024 {h:02}:00 - {next:02}:00")),
    "dates under an unknown header": lines(each_hour("15.07.2024\t{h}:00"), "Operating day of the market\tTime\tMW"),
    "the date once": lines(["15.07.2024\t0:00", *each_hour("\t{h}:00", range(1, 24))], "Дата\tВремя\tМВт"),
}


@pytest.mark.parametrize("text", WHOLE_DAYS.values(), ids=WHOLE_DAYS)
def test_a_day_however_it_is_written(text):
    assert read(text) == expected(DAY, 24)


@pytest.mark.parametrize("text", DATED.values(), ids=DATED)
def test_dates_in_the_schedule_outrank_the_one_given(text):
    assert read(text, SPRING) == expected(DAY, 24)


@pytest.mark.parametrize(
    "labels", [[""] * 48, [str(i + 1) for i in range(48)], [f"{i // 2:02}-{i % 2 * 30:02}" for i in range(48)]]
)
def test_half_hours(labels):
    assert read(lines(labels)) == expected(DAY, 48, minutes=30)


def test_a_part_of_a_day_may_run_past_midnight():
    assert read(lines(["22:00", "23:00", "00:00", "01:00"])) == expected(DAY, 4, first=22)


def test_one_range_is_a_schedule():
    assert read("14:00–24:00\t900") == [Period(expected(DAY, 24)[14].start, expected(DAY, 24)[-1].end, 900)]


def test_a_unit_in_the_header_is_obeyed():
    assert read("Time;Load, kW\n10:00;900000\n11:00;950000")[1].plant_mw == 950


SHORT, LONG = [0, 1, *range(3, 24)], [0, 1, 2, *range(2, 24)]


@pytest.mark.parametrize(
    ("day", "labels"),
    [
        (SPRING, [""] * 23),
        (SPRING, each_hour("{next}", range(23))),
        (SPRING, each_hour("{h}:00", SHORT)),
        (SPRING, each_hour("{next}", SHORT)),
        (SPRING, each_hour("{h}:00-{next}:00", SHORT)),
        (AUTUMN, [""] * 25),
        (AUTUMN, each_hour("{next}", range(25))),
        (AUTUMN, each_hour("{h}:00", LONG)),
        (AUTUMN, each_hour("{h}:00-{next}:00", LONG)),
        (AUTUMN, each_hour("27.10.2024 {h}:00", LONG)),
    ],
)
def test_the_days_the_clocks_change(day, labels):
    assert read(lines(labels), day) == expected(day, len(labels))


@pytest.mark.parametrize("labels", [[""] * 24, each_hour("{h}:00"), each_hour("{next}")])
@pytest.mark.parametrize(("day", "hours"), [(SPRING, 23), (AUTUMN, 25)])
def test_24_hours_do_not_fit_a_day_on_which_the_clocks_change(labels, day, hours):
    with pytest.raises(UserError, match=f"The clocks change on {day}, so that day has {hours}"):
        read(lines(labels), day)


def test_a_range_over_the_repeated_hour_lasts_two_hours():
    schedule = read(lines(each_hour("{h}:00-{next}:00")), AUTUMN)
    assert [(period.end - period.start).seconds // 3600 for period in schedule] == [1, 1, 2, *[1] * 21]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lines([""] * 23), "needs 24 hourly loads or 48 half-hourly ones. Found: 23"),
        (lines(["0:00", "1:00", "3:00", "4:00"]), "row 3.*3:00.*120 min after the row before"),
        (lines(["0:00", "1:00", "1:00"]), "row 3.*not later than the row before"),
        (lines(["0-1", "1-2", "2-3", "4-5"]), "row 4.*does not begin where the one before ends"),
        (lines(each_hour("{next}", range(23))), "may be the start of its interval or the end"),
        (lines(["22:00", "23:00", "24:00"]), "may be the start of its interval or the end"),
        ("14:00\t900", "does not show how long"),
        ("Time;MW\n0:00;900\n1:00;\n2:00;900", "row 3.*a value is needed here"),
        ("Time;MW\n0:00;900\n1:00;9OO", "row 3.*9OO.*not a number"),
        ("Time;MW\n0:00;900\n1:00;-5", "row 3.*cannot be negative"),
        ("Time;MW\n0:00;900\n25:00;900", "row 3.*not a time of day"),
        ("Who;What\nme;this", "Looked for"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_place(text, words):
    with pytest.raises(UserError, match=words):
        read(text)


def test_the_user_is_told_when_times_are_taken_as_ends():
    assert "taken as the end of its interval" in read_pasted(WHOLE_DAYS["the ends of the hours"], DAY, BERLIN)[1][0]


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("minutes", [60, 30])
@pytest.mark.parametrize("days", [[DAY], [SPRING], [AUTUMN], [AUTUMN, AUTUMN + dt.timedelta(days=1)]])
def test_a_written_schedule_reads_back(days, minutes, language):
    schedule = [Period(*step, 1234.5) for day in days for step in steps_of(day, BERLIN, minutes)]
    with translation.override(language):
        assert read(write_schedule(schedule, BERLIN), days[0]) == schedule


@given(
    st.lists(
        st.sampled_from([*"0123456789:-.,; \t\n\n", "24:00", "15.07.2024", "MW", "Time", "To", "Date"]), max_size=40
    )
)
def test_any_text_gives_a_schedule_or_a_clean_refusal(parts):
    try:
        schedule = read("".join(parts))
    except UserError:
        return
    assert all(period.start < period.end and period.plant_mw >= 0 for period in schedule)
