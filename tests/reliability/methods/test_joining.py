import numpy as np
import pytest

from reliability.log import HOUR, EventLog
from reliability.methods.joining import Slices, join_rows, notice_slices


def log_of(*spells, **more):
    units, starts, ends = zip(*spells, strict=True)
    return EventLog.build(units, start=np.array(starts) * HOUR, end=np.array(ends) * HOUR, as_of=1_000 * HOUR, **more)


def test_rows_that_overlap_or_touch_become_one_event_with_the_first_rows_attributes():
    causes = ["later", "first", "tied", "apart", "other"]
    log = log_of(("1", 5, 9), ("1", 0, 5), ("1", 0, 2), ("1", 9.5, 10), ("2", 1, 3), attributes={"cause": causes})
    joined = join_rows(log)
    assert joined.events.hours.tolist() == [9, 0.5, 2]
    assert joined.events.column("cause").values() == ["first", "apart", "other"]
    assert joined.event_of_row.tolist() == [0, 0, 0, 1, 2]
    assert join_rows(log, 30).events.hours.tolist() == [10, 2]
    assert len(join_rows(log, 29).events) == 3


def test_families_and_deratings_are_kept_apart():
    states = ["automatic_trip", "emergency_request", "reserve", "forced"]
    log = log_of(("1", 0, 1), ("1", 1, 2), ("1", 2, 3), ("1", 0, 8), state=states, derating=[0, 0, 0, 1])
    assert join_rows(log).events.hours.tolist() == [2, 1, 8]


def test_an_open_extension_leaves_the_event_open():
    events = join_rows(log_of(("1", 0, 4), ("1", 4, 2_000), ("1", 50, 60), ("2", 0, 4))).events
    assert events.open.tolist() == [True, False]
    assert np.isnan(events.hours[0])
    assert events.expected_end[0] == 2_000 * HOUR


@pytest.mark.parametrize("hours", [[], [3, 3]])
def test_undated_rows_join_nothing(hours):
    log = EventLog.build(["1"] * len(hours), hours=hours)
    assert join_rows(log, 60).events.hours.tolist() == hours
    assert notice_slices(log) is None


def test_joined_events_cover_just_the_hours_that_the_rows_do():
    random = np.random.default_rng(0)
    starts = random.integers(0, 300, 120)
    spells = list(zip(random.choice(["1", "2", "3"], 120), starts, starts + random.integers(1, 8, 120), strict=True))
    covered = {(unit, hour) for unit, start, end in spells for hour in range(start, end)}
    events = join_rows(log_of(*spells)).events
    assert events.hours.sum() == len(covered)
    assert len(events) == sum((unit, hour - 1) not in covered for unit, hour in covered)


def test_slices_are_noticed_where_many_events_follow_closely():
    assert notice_slices(log_of(*[("1", 24 * day, 24 * day + 23.5) for day in range(6)])) == Slices(5, 30)
    assert notice_slices(log_of(*[("1", 24 * day, 24 * day + 3) for day in range(6)])) is None
