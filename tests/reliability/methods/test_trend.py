import numpy as np
import pytest

from reliability.methods.timeline import Mode, build_timeline
from reliability.methods.trend import failure_times, laplace_trend
from tests.reliability.methods.test_indices import rows

GAPS = [104, 131, 1597, 59, 4, 503, 157, 6, 118, 173, 114, 62, 101, 216, 106, 140, 1, 102, 3, 393, 96, 232, 89, 61, 37,
        293, 7, 165, 87, 99]  # fmt: skip


def test_the_worked_example_worsens_but_rests_on_one_gap():
    trend = laplace_trend(np.cumsum(GAPS))
    assert (trend.u, trend.u_without_gap) == pytest.approx((2.409, 0.24), abs=0.005)
    assert (trend.verdict, trend.rests_on_one, trend.longest_gap, trend.longest_gap_hours) == (
        "worsening",
        True,
        2,
        1597,
    )


def test_time_run_since_the_last_failure_counts():
    trend = laplace_trend([10, 20, 30, 40], observed_hours=1000)
    assert trend.u == pytest.approx((25 - 500) / (1000 * (1 / 48) ** 0.5))
    assert (trend.verdict, trend.longest_gap) == ("improving", 4)


@pytest.mark.parametrize(("times", "observed"), [([], None), ([], 100), ([5], 100), ([1, 2, 3], 900), ([0] * 9, None)])
def test_too_little_data(times, observed):
    trend = laplace_trend(times, observed)
    assert (trend.verdict, trend.u, trend.family_risk(8)) == ("too_few", None, None)


def test_failures_are_timed_in_service_hours():
    log = rows((-5, 5, Mode.FORCED), (15, 40, Mode.RESERVE), (50, 60, Mode.FORCED), (60, 70, Mode.FORCED))
    times, first_rows, run = failure_times(build_timeline(log, 0, 100), already_down=True)
    assert (times.tolist(), first_rows.tolist(), run) == ([20], [2], 50)
