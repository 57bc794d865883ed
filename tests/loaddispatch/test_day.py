from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, linprog, minimize

from loaddispatch.methods.curves import Quadratic
from loaddispatch.methods.day import DayCannotBeMet, Interval, plan_day
from loaddispatch.methods.fleet import Unit
from loaddispatch.methods.sharing import Mode, fuel_per_hour, share
from tests.loaddispatch import rts
from tests.needs import real_file

SLOW, QUICK = Unit("slow", 100, 300, -0.1, ramp_mw_per_min=0.5), Unit("quick", 100, 300, 0.1)


def hours(units, *loads, standby=()):
    return [Interval(load, 60, tuple(units), tuple(standby)) for load in loads]


def assert_sound(intervals, plan):
    for interval, setpoints in zip(intervals, plan.setpoints_mw, strict=True):
        assert all(mw == round(mw, 1) for mw in setpoints)
        assert sum(round(mw * 10) for mw in setpoints) == round(interval.plant_mw * 10)
        assert all(unit.min_mw <= mw <= unit.max_mw for unit, mw in zip(interval.units, setpoints, strict=True))
    for earlier, later in pairwise(plan.setpoints_mw):
        for unit, one, other in zip(intervals[0].units, earlier, later, strict=True):
            assert (
                unit.ramp_mw_per_min is None or abs(one - other) <= unit.ramp_mw_per_min * intervals[0].minutes + 1e-9
            )


def failure(intervals):
    with pytest.raises(DayCannotBeMet) as caught:
        plan_day(intervals, Mode.EQUAL)
    return caught.value


@pytest.mark.parametrize("mode", Mode)
@pytest.mark.parametrize("ramp_share", [1, 0.1], ids=["its own ramps", "a tenth of them"])
def test_15_july_of_the_test_system(mode, ramp_share):
    units = rts.thermal_units(real_file("rts_gmlc_gen.csv"))
    loads = rts.loads_of_15_july(real_file("rts_gmlc_DAY_AHEAD_regional_Load.csv"))
    assert (len(loads), round(min(loads)), round(max(loads))) == (24, 3832, 7272)
    intervals = hours([replace(unit, ramp_mw_per_min=unit.ramp_mw_per_min * ramp_share) for unit in units], *loads)
    plan = plan_day(intervals, mode)
    assert_sound(intervals, plan)
    if ramp_share == 1:
        assert not any(plan.moved)
    elif mode is Mode.LEAST_FUEL:
        assert any(plan.moved)


def test_a_blank_ramp_rate_is_no_limit():
    plan = plan_day(hours([QUICK], 100, 300, 100), Mode.CONDITION)
    assert (plan.setpoints_mw, plan.moved) == (((100,), (300,), (100,)), (False, False, False))


def test_a_slow_unit_is_loaded_ahead_of_the_peak():
    plan = plan_day(hours([SLOW, QUICK], 400, 400, 400, 560), Mode.EQUAL)
    assert plan.setpoints_mw[0] == (200, 200)
    assert plan.setpoints_mw[2:] == ((230, 170), (260, 300))
    assert plan.moved == (False, False, True, True)


def test_a_correction_is_spread_over_the_other_units():
    others = [replace(QUICK, name=name) for name in "abc"]
    plan = plan_day(hours([SLOW, *others], 400, 800), Mode.EQUAL)
    assert plan.setpoints_mw[1][0] == 130
    assert all(215 <= mw <= 250 for mw in plan.setpoints_mw[1][1:])


def test_the_first_interval_is_reached_from_the_loads_before_it():
    assert plan_day(hours([SLOW, QUICK], 400), Mode.EQUAL, {"slow": 120}).setpoints_mw == ((150, 250),)


def test_a_unit_starts_from_its_minimum_and_stops_from_it():
    intervals = hours([QUICK], 200) + hours([QUICK, SLOW], 400, 400, 400) + hours([QUICK], 200)
    assert plan_day(intervals, Mode.EQUAL).setpoints_mw[1:4] == ((270, 130), (240, 160), (270, 130))


def test_a_start_or_a_first_step_that_must_be_quicker_is_reported():
    quick_start = plan_day(hours([QUICK], 200) + hours([QUICK, SLOW], 500), Mode.EQUAL)
    assert (quick_start.setpoints_mw[1], quick_start.abrupt, quick_start.jump) == ((250, 250), True, False)
    quick_step = plan_day(hours([SLOW], 100), Mode.EQUAL, {"slow": 400})
    assert (quick_step.abrupt, quick_step.jump) == (False, True)


def test_an_hour_with_no_units_and_no_load_is_planned():
    assert plan_day(hours([], 0) + hours([SLOW], 120), Mode.EQUAL).setpoints_mw == ((), (120,))


def test_a_load_beyond_the_limits_names_its_interval_and_the_unit_to_start():
    found = failure(hours([QUICK], 200, 250, 350, 50, standby=[SLOW]))
    assert (found.interval, found.because_of_ramps, found.reach.most_mw) == (2, False, 300)
    assert found.reach.start == ("slow",)


def test_too_steep_a_rise_is_named_before_a_later_load_beyond_the_limits():
    found = failure(hours([SLOW, QUICK], 200, 200, 500, 900, standby=[Unit("spare", 50, 100)]))
    assert (found.interval, found.because_of_ramps) == (2, True)
    assert (found.reach.least_mw, found.reach.most_mw, found.reach.start) == (200, 430, ("spare",))


def test_too_steep_a_fall_names_the_unit_to_stop():
    found = failure(hours([SLOW, QUICK], 600, 280))
    assert (found.interval, found.reach.least_mw, found.reach.stop) == (1, 370, ("slow",))


def test_a_limit_that_moves_faster_than_its_unit_names_the_unit():
    found = failure(hours([SLOW, QUICK], 600) + hours([replace(SLOW, max_mw=150), QUICK], 400))
    assert (found.interval, found.reach, found.units) == (1, None, ("slow",))


def random_day(seed, size=4, length=8):
    """A day that can be met, for it is made from a walk of each unit at its full ramp rate."""
    random = np.random.default_rng(seed)
    steps = random.integers(50, 600, size)
    units = [
        Unit(
            str(i),
            100,
            300,
            random.uniform(-1, 1),
            Quadratic(9, *random.uniform((0.28, 5e-5), (0.32, 2e-4))),
            step / 600,
        )
        for i, step in enumerate(steps)
    ]
    walk = [random.integers(1000, 3000, size)]
    for _ in range(length - 1):
        walk.append(np.clip(walk[-1] + steps * random.choice([-1, 1], size), 1000, 3000))
    ramps = np.kron(np.diff(np.eye(length), axis=0), np.eye(size))
    sums = np.kron(np.eye(length), np.ones(size))
    return hours(units, *(np.sum(walk, axis=1) / 10)), np.ravel(walk) / 10, sums, ramps, np.tile(steps / 10, length - 1)


@pytest.mark.parametrize("seed", range(12))
def test_condition_stays_as_near_as_a_plain_linear_programme_can(seed):
    intervals, _, sums, ramps, change = random_day(seed)
    plan = plan_day(intervals, Mode.CONDITION)
    assert_sound(intervals, plan)
    own = np.ravel([share(each.units, each.plant_mw, Mode.CONDITION).setpoints_mw for each in intervals])
    up_and_down = np.hstack([np.eye(len(own)), -np.eye(len(own))])
    peer = linprog(
        np.ones(2 * len(own)),
        A_ub=np.vstack([ramps, -ramps]) @ up_and_down,
        b_ub=np.concatenate([change - ramps @ own, change + ramps @ own]),
        A_eq=sums @ up_and_down,
        b_eq=np.zeros(len(intervals)),
        bounds=[(0, room) for room in (*(300 - own), *(own - 100))],
    )
    assert np.abs(np.ravel(plan.setpoints_mw) - own).sum() == pytest.approx(peer.fun, abs=0.5)


@pytest.mark.parametrize("seed", range(4))
def test_least_fuel_over_a_day_agrees_with_a_general_optimiser(seed):
    intervals, walk, sums, ramps, change = random_day(seed)
    plan = plan_day(intervals, Mode.LEAST_FUEL)
    assert_sound(intervals, plan)
    units = intervals[0].units
    a, b, c = np.tile([(unit.curve.a, unit.curve.b, unit.curve.c) for unit in units], (len(intervals), 1)).T
    peer = minimize(
        lambda x: (a + b * x + c * x * x).sum(),
        walk,
        jac=lambda x: b + 2 * c * x,
        hess=lambda x: np.diag(2 * c),
        method="trust-constr",
        bounds=[(100, 300)] * len(walk),
        constraints=[LinearConstraint(sums, sums @ walk, sums @ walk), LinearConstraint(ramps, -change, change)],
    )
    assert peer.success
    assert sum(fuel_per_hour(units, setpoints) for setpoints in plan.setpoints_mw) == pytest.approx(peer.fun, rel=1e-4)
