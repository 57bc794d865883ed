from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from reliability.methods.shares import JointState, Together, down_together, event_hours, joint_states, share_bound
from reliability.methods.timeline import Mode, build_timeline
from tests.reliability.methods.test_indices import EVENTS, FORCED, PLANNED, RESERVE, rows


def test_states_with_no_start_up_between_are_joint():
    log = rows(
        (0, 10, FORCED), (10, 30, RESERVE), (25, 40, PLANNED), (50, 55, FORCED), (55, 60, FORCED), (61, 70, RESERVE)
    )
    [joint] = joint_states(build_timeline(log, 0, 100))
    assert joint == JointState((FORCED, RESERVE, PLANNED), 0, 40, (0, 1, 2))
    assert joint.start_ups_saved == 2


def test_events_are_joined_clipped_and_not_counted_twice():
    log = rows((-10, 10, RESERVE), (5, 20, RESERVE), (12, 15, FORCED), (90, 120, RESERVE))
    timeline = build_timeline(log, 0, 100)
    events, hours = event_hours(timeline, timeline.mode == RESERVE)
    assert (events.tolist(), hours.tolist()) == ([0, 3], [17, 10])


def test_a_bound_on_the_mean_becomes_a_bound_on_the_share():
    assert share_bound(100, 4, 8000) == 0.05
    assert share_bound(100, 4, 8000, untested_hours=400) == 0.1
    assert share_bound(5000, 4, 8000) == 1


def test_one_unit_relieving_another_is_one_stretch():
    timelines = [build_timeline(rows((a, b, FORCED)), 0, 100) for a, b in [(0, 10), (10, 30), (25, 28)]]
    assert down_together(timelines, [FORCED]) == [Together(1, 27, (0, 25)), Together(2, 3, (25, 28))]


@given(st.lists(EVENTS, max_size=4))
def test_units_down_at_once_agree_with_counting_hour_by_hour(logs):
    def down(log, hour):
        return any(a <= hour < b and mode != RESERVE and np.isnan(lost) for a, b, mode, lost in log)

    expected = Counter(sum(down(log, hour) for log in logs) for hour in range(40))
    found = down_together([build_timeline(rows(*log), 0, 40) for log in logs], list(Mode)[2:])
    assert {one.units: one.hours for one in found} == {units: hours for units, hours in expected.items() if units}
