"""The columnar log, and what it finds implausible."""

import datetime as dt
from itertools import combinations
from zoneinfo import ZoneInfo

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from reliability.columns import Column
from reliability.log import HOUR, YEAR, EventLog, UnitFacts
from reliability.methods.plausibility import Doubt, doubts, overlaps


def test_a_column_orders_its_varieties_naturally_and_keeps_them_when_cut():
    column = Column.of(["10", "2", "", None, "2"])
    assert (column.varieties, column.counts().tolist()) == (("2", "10"), [2, 1])
    assert column.mask("10", "").tolist() == [True, False, True, True, False]
    assert column.take(np.array([1])).counts().tolist() == [1, 0]
    assert column.take(np.array([0, 2])).compact().values() == ["10", ""]
    assert Column.of(["2,5", "x"]).numbers() is None
    np.testing.assert_array_equal(Column.of(["2,5", ""]).numbers(), [2.5, np.nan])


def test_an_end_that_has_not_come_leaves_the_event_open_until_now():
    log = EventLog.build(["1"] * 3, start=[0, 0, 9 * HOUR], end=[2 * HOUR, 8 * HOUR, None], as_of=5 * HOUR)
    assert log.open.tolist() == [False, True, True]
    np.testing.assert_array_equal(log.hours, [2, np.nan, np.nan])
    assert (log.stop / HOUR).tolist() == [2, 5, 9]
    assert log.expected_end[1] == 8 * HOUR


def test_month_year_and_age_follow_the_plants_clock():
    new_year = dt.datetime(2023, 12, 31, 21, tzinfo=dt.UTC).timestamp()
    log = EventLog.build(
        ["1"] * 3,
        start=[new_year, new_year - 2 * YEAR - 2 * HOUR - 24 * HOUR, None],
        hours=[1, 1, 1],
        zone=ZoneInfo("Asia/Baku"),
        units={"1": UnitFacts(in_service_from=new_year - 10.5 * YEAR)},
    )
    assert log.column("month").values() == ["1", "12", ""]
    assert log.column("year").varieties == ("2021", "2022", "2023", "2024")
    assert log.column("age").values() == ["10", "8", ""]


@given(st.lists(st.tuples(st.sampled_from("ab"), st.integers(0, 30), st.integers(1, 9)), max_size=10))
def test_overlaps_agree_with_trying_every_pair(rows):
    log = EventLog.build([row[0] for row in rows], start=[row[1] for row in rows], end=[sum(row[1:]) for row in rows])
    expected = {
        (i, j)
        for i, j in combinations(sorted(range(len(rows)), key=lambda index: rows[index][1]), 2)
        if rows[i][0] == rows[j][0] and rows[j][1] < sum(rows[i][1:])
    }
    found = set(map(tuple, overlaps(log).tolist()))
    assert found <= expected
    assert {later for _earlier, later in found} == {later for _earlier, later in expected}


def test_each_slip_of_the_pen_raises_its_own_doubt():
    now = 50 * YEAR
    usual = [("1", "forced", now - day * 24 * HOUR, 5) for day in range(1, 11)]
    odd = [
        ("1", "planned", now - HOUR, 3 * 8766),
        ("1", "forced", now + 90 * HOUR, 5),
        ("1", "forced", now - 1.5 * YEAR, 9000),
        ("1", "forced", now - 10 * YEAR, 5),
        ("2", "forced", now - 9 * HOUR, 5),
        ("1", "conservation", now - 2 * YEAR, 9000),
    ]
    unit, state, start, hours = zip(*odd, *usual, strict=True)
    log = EventLog.build(unit, state=state, start=start, hours=hours, as_of=now, units={"2": UnitFacts(retired_on=0)})
    assert {doubt: np.flatnonzero(events).tolist() for doubt, events in doubts(log).items()} == {
        Doubt.ENDS_FAR_AHEAD: [0],
        Doubt.FORCED_IN_FUTURE: [1],
        Doubt.VERY_LONG: [2],
        Doubt.FAR_FROM_OTHERS: [3],
        Doubt.OUTSIDE_SERVICE: [4],
    }
