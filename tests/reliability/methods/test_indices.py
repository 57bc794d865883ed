from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reliability.methods.indices import Hours, count_hours, demand_factor, indices, total
from reliability.methods.timeline import Mode, Rows, build_timeline, through_parts

FORCED, MAINTENANCE, PLANNED, RESERVE = Mode.FORCED, Mode.MAINTENANCE, Mode.PLANNED, Mode.RESERVE


def rows(*events):
    """Each event is (start, end, mode), with the share lost after them for a derating."""
    table = np.array([(*event, np.nan)[:4] for event in events], float).reshape(-1, 4)
    return Rows(np.arange(len(table)), table[:, 0], table[:, 1], table[:, 2].astype(int), table[:, 3])


def hours_of(log, since, until, bridge=0):
    return total(count_hours(build_timeline(log, since, until, bridge), np.array([since, until], float)))


def test_nerc_example_does_not_count_a_hidden_derating():
    def may(day, hour, minute):
        return (day - 1) * 24 + hour + minute / 60

    log = rows((may(18, 9, 45), may(25, 14, 30), FORCED, 100 / 600), (may(20, 18, 45), may(24, 2, 42), FORCED))
    hours = hours_of(log, 0, 744)
    found = indices(hours)
    assert (hours.foh, hours.efdh) == pytest.approx((79.95, 15.47), abs=0.005)
    assert (found.af, found.eaf, found.for_, found.efor) == pytest.approx((0.8925, 0.8718, 0.1075, 0.1282), abs=5e-5)


def test_a_month_with_every_kind_of_hours():
    log = rows(
        (10, 34, FORCED),
        (100, 124, FORCED),
        (124, 244, RESERVE),
        (300, 348, PLANNED),
        (400, 424, MAINTENANCE),
        (500, 548, FORCED, 0.25),
    )
    hours = hours_of(log, 0, 720)
    assert hours == Hours(sh=480, rsh=120, foh=48, moh=24, poh=48, edh=12, efdh=12, forced_outages=2, starts=4)
    assert demand_factor(hours) == pytest.approx(0.9)
    assert asdict(indices(hours)) == pytest.approx(
        {
            "af": 600 / 720, "sf": 480 / 720, "eaf": 0.8167, "fof": 48 / 720, "sof": 0.1, "for_": 0.0909,
            "efor": 0.1136,
            "eford": 0.1055, "mtbf": 240, "mttr": 24, "readiness": 480 / 528,
            "utilisation": 0.8,
        },
        abs=5e-5,
    )  # fmt: skip


def test_a_derating_in_reserve_counts_in_efor_but_not_in_eford():
    found = indices(hours_of(rows((0, 40, RESERVE), (20, 60, FORCED, 0.5)), 0, 100))
    assert (found.efor, found.eford) == pytest.approx((20 / 70, 10 / 60))


def test_a_zero_denominator_is_undefined():
    assert set(asdict(indices(Hours())).values()) == {None}
    idle = indices(hours_of(rows((0, 100, RESERVE)), 0, 100))
    assert (idle.af, idle.for_, idle.eford, idle.mtbf, idle.mttr, idle.readiness) == (1, None, None, None, None, None)
    assert indices(hours_of(rows((0, 50, RESERVE), (50, 100, FORCED)), 0, 100)).eford == 1


def test_a_plant_is_a_ratio_of_sums():
    edges = np.array([0.0, 100.0])
    small = count_hours(build_timeline(rows((0, 10, FORCED)), 0, 20), edges)[0]
    large = count_hours(build_timeline(rows(), 0, 100), edges)[0]
    assert indices(total([small, large])).af == pytest.approx(110 / 120)
    assert indices(total([small, large], [100, 300])).af == pytest.approx((1000 + 30000) / (2000 + 30000))


def test_a_bridged_gap_is_outage_time_and_no_start():
    log = rows((10, 20, FORCED), (20.5, 30, FORCED))
    assert hours_of(log, 0, 100) == Hours(sh=80.5, foh=19.5, forced_outages=2, starts=2)
    assert hours_of(log, 0, 100, bridge=0.5) == Hours(sh=80, foh=20, forced_outages=1, starts=1)


def test_one_of_two_boilers_derates_the_unit_and_both_stop_it():
    boilers = [rows((0, 30, PLANNED)), rows((20, 40, FORCED))]
    hours = hours_of(through_parts(rows(), [(boilers, 2), ([rows((50, 55, MAINTENANCE))], 1)]), 0, 100)
    assert hours == Hours(sh=85, foh=10, moh=5, edh=15, efdh=5, forced_outages=1, starts=2)


EVENTS = st.lists(
    st.tuples(
        st.integers(-5, 45),
        st.integers(1, 15),
        st.sampled_from(list(Mode)[1:]),
        st.sampled_from([np.nan, np.nan, 0.25, 0.5]),
    ).map(lambda drawn: (drawn[0], drawn[0] + drawn[1], *drawn[2:])),
    max_size=12,
)


def hour_by_hour(events, since, until):
    def mode(hour):
        return max((m for a, b, m, lost in events if a <= hour < b and np.isnan(lost)), default=Mode.SERVICE)

    def lost(hour, *modes):
        shares = (share for a, b, m, share in events if a <= hour < b and m in modes and not np.isnan(share))
        return max(shares, default=0) * (mode(hour) in (Mode.SERVICE, RESERVE))

    period = range(since, until)
    modes = [mode(hour) for hour in period]
    return Hours(
        sh=modes.count(Mode.SERVICE),
        rsh=modes.count(RESERVE),
        foh=modes.count(FORCED),
        moh=modes.count(MAINTENANCE),
        poh=modes.count(PLANNED) + modes.count(Mode.MODERNISATION),
        edh=sum(lost(hour, FORCED, MAINTENANCE, PLANNED, Mode.MODERNISATION) for hour in period),
        efdh=sum(lost(hour, FORCED) for hour in period),
        efdh_reserve=sum(lost(hour, FORCED) for hour in period if mode(hour) == RESERVE),
        forced_outages=sum(mode(h) == FORCED and (h == since or mode(h - 1) != FORCED) for h in period),
        starts=sum(mode(hour) == Mode.SERVICE != mode(hour - 1) for hour in period),
    )


@given(EVENTS, st.integers(1, 39))
def test_any_log_gives_what_counting_hour_by_hour_gives(events, cut):
    table = count_hours(build_timeline(rows(*events), 0, 40), np.array([0.0, cut, 40.0]))
    assert [total(row) for row in table] == [hour_by_hour(events, 0, cut), hour_by_hour(events, cut, 40)]
