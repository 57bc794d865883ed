import pytest

from tests.reliability.published import FILE

MAY = ("--from", "2024-05-01", "--to", "2024-06-01")
NERC = [
    "unit,start,end,mw_available,capacity",
    "A,2024-05-18 09:45,2024-05-25 14:30,500,600",
    "A,2024-05-20 18:45,2024-05-24 02:42,0,600",
]


def test_nerc_example(run):
    answer = run("availability", NERC, *MAY)
    [unit] = answer["units"]
    assert (unit["unit"], unit["ph"], unit["foh"], unit["efdh"]) == pytest.approx(("A", 744, 79.95, 15.47), abs=0.005)
    expected = {"af": 0.8925, "eaf": 0.8718, "for": 0.1075, "efor": 0.1282}
    assert {key: answer["plant"][key] for key in expected} == pytest.approx(expected, abs=5e-5)
    assert run.said == ""
    assert "EAF = (AH − EDH) / PH" in run("availability", NERC, *MAY, as_json=False)


def test_the_period_is_what_the_file_is_said_to_cover_and_a_warning_says_so(run):
    year = ("--from", "2024-01-01", "--to", "2025-01-01")
    assert run("availability", NERC, *year)["plant"]["ph"] == 8784
    assert "2024-05-01 – 2024-05-31" in run.said
    assert run("availability", NERC, *year, "--within-log")["plant"]["ph"] == 744


def test_a_period_that_the_file_does_not_reach_is_no_data(run):
    plant = run("availability", NERC, "--from", "2020-01-01", "--to", "2021-01-01")["plant"]
    assert (plant["ph"], plant["af"]) == (0, None)
    assert "does not reach" in run.said


def test_an_outage_that_began_earlier_is_clipped_to_the_period(run):
    plant = run("availability", ["unit,start,end", "1,2024-03-09,2024-05-03"], *MAY)["plant"]
    assert (plant["ph"], plant["foh"], plant["mttr"]) == (744, 48, 48)


def test_an_open_event_counts_up_to_now_and_nothing_counts_after(run):
    plant = run("availability", ["unit,start,end", "1,2024-05-09,"], *MAY, "--as-of", "2024-05-11")["plant"]
    assert (plant["ph"], plant["foh"]) == (240, 48)


def test_the_clock_change_shortens_a_month(run):
    log = ["unit,start,end", "1,2024-03-31 00:00,2024-03-31 06:00"]
    plant = run("availability", log, "--from", "2024-03-01", "--to", "2024-04-01", "--timezone", "Europe/Berlin")[
        "plant"
    ]
    assert (plant["ph"], plant["foh"]) == (743, 5)


def test_a_derating_of_unknown_depth_is_reported_and_not_guessed(run):
    answer = run("availability", ["unit,start,end,mw_available", "1,2024-05-02,2024-05-04,200"], *MAY)
    assert (answer["plant"]["eaf"], answer["coverage"]["unsized_deratings"]) == (1, [2])
    assert "adds no equivalent hours" in run.said


def test_reserve_with_its_whole_capacity_available_is_still_reserve(run):
    log = ["unit,state,start,end,mw_available,capacity", "1,reserve,2024-05-02,2024-05-04,300,300"]
    assert run("availability", log, *MAY)["plant"]["rsh"] == 48


def test_weighting_by_capacity(run):
    log = ["unit,start,hours,capacity", "1,2024-05-02,74.4,100", "2,2024-05-02,148.8,300"]
    answer = run("availability", log, *MAY)
    assert (answer["plant"]["fof"], answer["weighted"]["fof"]) == pytest.approx((0.15, 0.175))


@pytest.mark.parametrize(
    ("command", "source", "arguments", "words"),
    [
        ("availability", FILE, MAY, "no dates"),
        ("availability", NERC, ("--from", "2024-06-01", "--to", "2024-05-01"), "ends before"),
        ("availability", NERC, ("--from", "soon", "--to", "2024-05-01"), "soon"),
        ("patterns", FILE, ("--by", "colour"), "colour"),
        ("patterns", FILE, ("--by", "unit", "--by", "device"), "one attribute"),
        ("patterns", FILE, ("--by", "device", "--merge", "boiler", "kettle"), "kettle"),
        ("patterns", FILE, ("--by", "unit", "--ordered", "--merge", "1", "3"), "neighbours"),
    ],
)
def test_refusals(run, command, source, arguments, words):
    with pytest.raises(SystemExit, match="2"):
        run(command, source, *arguments)
    assert words in run.said


def test_patterns_in_the_published_outages(run):
    answer = run("patterns", FILE, "--by", "unit")
    assert answer["counts"] == dict(zip("12345678", [7, 5, 10, 4, 2, 5, 8, 3], strict=True))
    assert (answer["statistic"], answer["risk"], answer["verdict"]) == pytest.approx(
        (0.193, 0.257, "chance"), abs=0.004
    )
    assert "More than expected: turbine (19 against 8.8)" in run("patterns", FILE, "--by", "device", as_json=False)


def test_numbers_are_ordered_by_value_and_a_variety_with_no_failures_counts(run):
    values = ["-1", "0.25", "0.5", "2", "3", "10", "11", "20"]
    rows = [
        f"1,forced,5,{value}"
        for value, count in zip(values, [4, 4, 2, 1, 8, 2, 6, 2], strict=True)
        for _ in range(count)
    ]
    answer = run("patterns", ["unit,state,hours,band", "1,planned,5,100", *rows[::-1]], "--by", "band", "--ordered")
    assert list(answer["counts"]) == [*values, "100"]
    assert (answer["statistic"], answer["risk"]) == pytest.approx((0.153, 0.266), abs=0.004)


def test_names_of_months_are_ordered_by_the_calendar(run):
    log = ["unit,hours,когда", "1,5,март", "1,5,январь", "1,5,февраль", "1,6,апрель"]
    assert list(run("patterns", log, "--by", "когда", "--ordered")["counts"]) == ["январь", "февраль", "март", "апрель"]


def test_months_go_by_their_days_and_extensions_are_one_failure(run):
    log = ["unit,start,end", "1,2023-01-05,2023-01-06", "1,2023-01-06,2023-01-07", "1,2023-03-05,2023-03-06"]
    answer = run("patterns", log, "--by", "month", "--ordered")
    assert answer["counts"] == {"1": 1, "2": 0, "3": 1}
    assert [variety["expected"] for variety in answer["varieties"]] == pytest.approx([62 / 90, 56 / 90, 62 / 90])


def test_a_merged_variety_is_expected_as_often_as_its_members(run):
    answer = run("patterns", FILE, "--by", "device", "--merge", "generator", "Transformer", "--leave-out", "turbine")
    assert answer["counts"] == {"auxiliaries": 6, "boiler": 14, "generator + transformer": 5}
    assert [variety["expected"] for variety in answer["varieties"]] == [6.25, 6.25, 12.5]


@pytest.mark.parametrize(
    "rows",
    [
        ["1,forced,5,"],
        ["1,forced,5,a", "1,forced,6,a"],
        ["1,planned,5,a", "2,planned,5,b"],
        ["1,forced,5,", "2,forced,5,"],
    ],
)
def test_too_little_data(run, rows):
    log = ["unit,state,hours,cause", *rows]
    answer = run("patterns", log, "--by", "cause")
    assert (answer["verdict"], answer["risk"], answer["statistic"]) == ("too_few", None, None)
    assert "at least two events" in run("patterns", log, "--by", "cause", as_json=False)
