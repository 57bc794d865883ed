import csv
import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

from loaddispatch.methods.curves import Points, Quadratic
from loaddispatch.methods.fleet import CannotCarry, MissingCurves, Unit, carrying_range
from loaddispatch.methods.sharing import Mode, share
from tests.loaddispatch import rts
from tests.needs import PUBLISHED, real_file

TEXTBOOK = [
    Unit("1", 150, 600, curve=Quadratic(561, 7.92, 0.001562)),
    Unit("2", 100, 400, curve=Quadratic(310, 7.85, 0.00194)),
    Unit("3", 50, 200, curve=Quadratic(78, 7.97, 0.00482)),
]
UNEQUAL = [Unit("a", 90, 300, 0.3), Unit("b", 90, 300, -0.2), Unit("c", 60, 200, 0.1), Unit("d", 40, 110, -0.4)]
seeded = settings(max_examples=100, derandomize=True, deadline=None, database=None)


def published(name):
    with (PUBLISHED / name).open(encoding="utf-8") as file:
        return [[float(cell) for cell in row] for row in list(csv.reader(file))[1:]]


SEVEN = [Unit(f"{name:g}", *rest) for name, *rest in published("running_units.csv")]


@pytest.mark.parametrize("row", published("load_distribution.csv"), ids=lambda row: f"{row[0]:g}")
def test_condition_gives_the_published_table(row):
    assert share(SEVEN, row[0], Mode.CONDITION).setpoints_mw == pytest.approx(row[1:], abs=0.15)


def test_condition_full_worked_values():
    assert share(SEVEN, 1330, Mode.CONDITION_FULL).setpoints_mw == (226.9, 90, 141.8, 226.6, 199.5, 209.3, 235.9)


def test_condition_full_keeps_the_worst_unit_at_its_minimum_where_the_printed_formula_gives_14_mw():
    assert share(SEVEN, 1470, Mode.CONDITION_FULL).setpoints_mw[1] == 90


def test_unequal_units_worked_values():
    assert share(UNEQUAL, 600, Mode.CONDITION).setpoints_mw == (244.6, 161.6, 141.0, 52.8)
    assert share(UNEQUAL, 600, Mode.CONDITION_FULL).setpoints_mw == (271.6, 141.9, 146.5, 40)


def test_equal_gives_each_the_same_share_of_its_range():
    assert share(UNEQUAL, 595, Mode.EQUAL).setpoints_mw == (195, 195, 130, 75)


def test_least_fuel_textbook_case():
    sharing = share(TEXTBOOK, 850, Mode.LEAST_FUEL)
    assert sharing.setpoints_mw == (393.2, 334.6, 122.2)
    assert sharing.fuel == pytest.approx(8194.4, abs=0.05)


@pytest.mark.parametrize(("load", "least", "equal"), [(5000, 46068.4, 47425.4), (7000, 62818.7, 64318.0)])
def test_optima_of_the_test_system(load, least, equal):
    units = rts.thermal_units(real_file("rts_gmlc_gen.csv"))
    assert len(units) == 73
    # The reference figures are for unrounded setpoints; 73 roundings to 0.1 MW move the heat by under 0.005%.
    assert share(units, load, Mode.LEAST_FUEL).fuel == pytest.approx(least, rel=2e-5)
    assert share(units, load, Mode.EQUAL).fuel == pytest.approx(equal, rel=5e-5)


def test_a_trifling_difference_in_scores_moves_a_trifling_load():
    units = [Unit("1", 100, 300, 0.001), Unit("2", 100, 300, 0)]
    assert share(units, 400, Mode.CONDITION_FULL).setpoints_mw == (200.5, 199.5)


def test_a_pinned_unit_takes_no_part_in_the_scores():
    pinned = Unit("pinned", 150, 150, score=-50)
    assert share([*UNEQUAL, pinned], 750, Mode.CONDITION).setpoints_mw == (244.6, 161.6, 141.0, 52.8, 150)


def test_the_load_is_rounded_to_a_tenth():
    sharing = share(UNEQUAL, 595.04, Mode.EQUAL)
    assert (sharing.plant_mw, sharing.setpoints_mw) == (595, (195, 195, 130, 75))


def test_limits_finer_than_a_tenth_are_kept():
    units = [Unit("1", 10.25, 10.25), Unit("2", 20.04, 50.07)]
    assert share(units, 60.32, Mode.EQUAL).setpoints_mw == (10.25, 50.07)


def test_the_rule_goes_by_the_limits_as_given_and_not_as_rounded():
    # θ = 0.5 and c = (0.15, −0.1, −0.6) to within 0.0003, so the narrow unit sets k = 0.5 / 0.6.
    units = [Unit("1", 100, 240, 0.15), Unit("2", 100, 310, -0.1), Unit("narrow", 90.05, 90.19, -0.6)]
    assert share(units, 465.1, Mode.CONDITION_FULL).setpoints_mw == (187.5, 187.5, 90.1)


def test_least_fuel_names_the_units_without_a_curve():
    with pytest.raises(MissingCurves) as refused:
        share([*TEXTBOOK, Unit("4", 0, 100), Unit("pinned", 5, 5)], 850, Mode.LEAST_FUEL)
    assert refused.value.units == ("4",)


def test_points_are_continued_beyond_their_ends_and_one_point_is_a_proportion():
    assert list(map(Points(((100, 40), (200, 70), (300, 110))).fuel, [50, 150, 350])) == [25, 55, 130]
    assert Points(((200, 70),)).fuel(100) == 35


def test_convexity_is_judged_within_the_limits():
    bent = Points(((100, 40), (200, 80), (300, 110)))
    assert not bent.is_convex(100, 300)
    assert bent.is_convex(200, 300)
    assert Points(((0.1, 0.3), (0.2, 0.6), (0.7, 2.1))).is_convex(0, 1)
    assert not Quadratic(10, 0.3, -1e-5).is_convex(100, 300)


@pytest.mark.parametrize("seed", range(10))
def test_least_fuel_agrees_with_a_general_optimiser(seed):
    random = np.random.default_rng(seed)
    units = [Unit(str(i), 50, 300, curve=Quadratic(100, *random.uniform((7, 0.0005), (9, 0.005)))) for i in range(5)]
    load = round(random.uniform(250, 1500))
    peer = minimize(
        lambda x: sum(unit.curve.fuel(mw) for unit, mw in zip(units, x, strict=True)),
        np.full(5, load / 5),
        method="SLSQP",
        bounds=[(50, 300)] * 5,
        constraints={"type": "eq", "fun": lambda x: x.sum() - load},
        tol=1e-10,
    )
    assert share(units, load, Mode.LEAST_FUEL).setpoints_mw == pytest.approx(peer.x, abs=0.15)


@pytest.mark.parametrize("seed", range(10))
def test_least_fuel_on_bent_curves_agrees_with_trying_every_load(seed):
    random = np.random.default_rng(seed)
    fuels = [np.cumsum(random.uniform(1, 6, 5)) for _ in range(3)]
    units = [
        Unit(str(i), 0, 20, curve=Points(tuple(zip(range(0, 21, 5), y, strict=True)))) for i, y in enumerate(fuels)
    ]
    load = int(random.integers(1, 60))
    tried = (x for x in itertools.product(range(21), repeat=3) if sum(x) == load)
    least = min(sum(np.interp(mw, range(0, 21, 5), y) for mw, y in zip(x, fuels, strict=True)) for x in tried)
    assert share(units, load, Mode.LEAST_FUEL).fuel == pytest.approx(least)


def refused(units, load, standby=()):
    with pytest.raises(CannotCarry) as caught:
        share(units, load, Mode.CONDITION, standby)
    return caught.value


def test_too_much_load_names_the_range_and_the_best_units_to_start():
    standby = [Unit("poor", 90, 300, -0.5), Unit("best", 90, 300, 0.5), Unit("fair", 90, 300, 0.1)]
    refusal = refused(SEVEN, 2500, standby)
    assert (refusal.least_mw, refusal.most_mw, refusal.start, refusal.stop) == (630, 2100, ("best", "fair"), ())
    assert refused(SEVEN, 3000.1, standby).start == ()


def test_too_little_load_names_the_worst_units_to_stop():
    assert refused(SEVEN, 629.9).stop == ("2",)
    assert refused(SEVEN, 500).stop == ("2", "3")


def test_a_unit_is_not_advised_if_the_load_would_then_be_out_of_reach_on_the_other_side():
    assert refused([Unit("big", 200, 800, -1), Unit("small", 40, 100, 1)], 220).stop == ("small",)
    assert refused([Unit("1", 80, 100)], 110, [Unit("big", 200, 800, 1), Unit("small", 10, 50, -1)]).start == ("small",)


def test_no_units_carry_nothing():
    assert share([], 0, Mode.LEAST_FUEL).setpoints_mw == ()
    assert refused([], 100, [Unit("1", 90, 300)]).start == ("1",)


@st.composite
def fleets(draw, steps_per_mw=10):
    kinds = draw(st.lists(st.tuples(st.integers(0, 3000), st.just(0) | st.integers(0, 5000)), min_size=1, max_size=4))
    scores = st.sampled_from([0, 0.001, 0.3]) | st.floats(-1, 1)
    curves = st.builds(Quadratic, st.just(10), st.floats(0.2, 0.4), st.just(0) | st.floats(-1e-4, 1e-3))
    chosen = draw(st.lists(st.sampled_from(kinds), min_size=1, max_size=9))
    units = [
        Unit(str(i), low / steps_per_mw, (low + width) / steps_per_mw, draw(scores), draw(curves))
        for i, (low, width) in enumerate(chosen)
    ]
    least, most = (round(mw * steps_per_mw) for mw in carrying_range(units))
    return units, draw(st.sampled_from([least, most]) | st.integers(least, most)) / steps_per_mw


@seeded
@given(fleets())
def test_setpoints_are_tenths_that_add_up_exactly_within_limits(fleet):
    units, load = fleet
    for mode in Mode:
        setpoints = share(units, load, mode).setpoints_mw
        assert all(mw == round(mw, 1) for mw in setpoints)
        assert sum(round(mw * 10) for mw in setpoints) == round(load * 10)
        assert all(unit.min_mw <= mw <= unit.max_mw for unit, mw in zip(units, setpoints, strict=True))


@seeded
@given(fleets(steps_per_mw=1000))
def test_any_load_within_finer_limits_is_carried(fleet):
    units, load = fleet
    sharing = share(units, load, Mode.CONDITION_FULL)
    assert sum(sharing.setpoints_mw) == pytest.approx(sharing.plant_mw, abs=1e-9)
    assert sharing.plant_mw == pytest.approx(load, abs=0.0501)
    assert all(unit.min_mw <= mw <= unit.max_mw for unit, mw in zip(units, sharing.setpoints_mw, strict=True))


@seeded
@given(fleets())
def test_of_two_like_units_the_better_never_gets_less(fleet):
    units, load = fleet
    for mode in (Mode.CONDITION, Mode.CONDITION_FULL):
        loads = zip(units, share(units, load, mode).setpoints_mw, strict=True)
        for (one, one_mw), (other, other_mw) in itertools.permutations(loads, 2):
            if (one.min_mw, one.max_mw) == (other.min_mw, other.max_mw) and one.score > other.score:
                assert one_mw >= other_mw
