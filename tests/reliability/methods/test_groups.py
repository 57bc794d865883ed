import numpy as np
import pytest

from reliability.columns import Column
from reliability.methods.bands import band_count, band_of, cut, equal_edges
from reliability.methods.groups import compare_groups
from reliability.methods.rules import Criterion, shortcut_bounds
from tests.reliability.published import COLUMNS, HOURS, pool_of

# n, mean, lower, upper, risk, miss risk, family risk, verdict
UNITS = {
    "1": (7, 69.66, 35.6, 130.4, 0.499, 0.96, 1.00, "typical"),
    "2": (5, 112.12, 31.0, 141.1, 0.150, 0.66, 0.90, "typical"),
    "3": (10, 31.55, 40.1, 120.0, 0.0094, 0.17, 0.06, "shorter"),
    "4": (4, 194.85, 27.8, 148.2, 0.0099, 0.21, 0.05, "longer"),
    "5": (2, 50.79, 16.3, 198.1, 0.415, 1.00, 1.00, "typical"),
    "6": (5, 82.44, 31.0, 141.1, 0.352, 1.00, 1.00, "typical"),
    "7": (8, 58.04, 37.3, 126.1, 0.321, 0.97, 1.00, "typical"),
    "8": (3, 19.21, 23.2, 162.4, 0.030, 0.33, 0.33, "shorter"),
}


def groups_of(column="unit", hours=HOURS, **criterion):
    column = COLUMNS[column] if isinstance(column, str) else Column.of(column)
    return {group.variety: group for group in compare_groups(pool_of(hours, **criterion), column).groups}


def flagged(groups):
    return {variety: group.verdict for variety, group in groups.items() if group.verdict.differs}


@pytest.mark.parametrize(
    ("engine", "bound_error", "risk_error"), [("exact", 0.002, 0.001), ("simulation", 0.015, 0.005)]
)
def test_the_published_units(engine, bound_error, risk_error):
    groups = groups_of(engine=engine)
    for unit, (n, mean, lower, upper, risk, miss_risk, family_risk, verdict) in UNITS.items():
        group = groups[unit]
        assert (group.n, group.verdict, group.confirmed) == (n, verdict, False)
        assert group.mean_hours == pytest.approx(mean, abs=0.006)
        assert (group.lower, group.upper) == pytest.approx((lower, upper), rel=bound_error)
        assert group.risk == pytest.approx(risk, abs=risk_error)
        assert group.miss_risk == pytest.approx(miss_risk, abs=0.005 + risk_error)
        assert group.family_risk == pytest.approx(family_risk, abs=0.01)
    assert [unit for unit, group in groups.items() if group.rests_on_one] == ["8"]
    assert HOURS[groups["8"].extreme] == 6.23


def test_the_published_devices():
    groups = groups_of("device")
    risks = {"auxiliaries": 0.012, "boiler": 0.133, "generator": 0.003, "transformer": 0.113, "turbine": 0.481}
    assert {name: group.risk for name, group in groups.items()} == pytest.approx(risks, abs=0.001)
    confirmed = {name: group.family_risk for name, group in groups.items() if group.confirmed}
    assert confirmed == pytest.approx({"auxiliaries": 0.03, "generator": 0.015}, abs=0.01)


def test_the_shortcut_rule_and_its_levels():
    groups = groups_of(rule="shortcut")
    assert flagged(groups) == {"2": "longer", "4": "longer", "3": "shorter", "8": "shorter"}
    recommended = [72.2, 148.9, 28.7, 148.9, 72.2, 72.2, 72.2, 28.7]
    assert [group.recommended for group in groups.values()] == pytest.approx(recommended, abs=0.05)
    assert flagged(groups_of("device", rule="shortcut")) == {"auxiliaries": "longer", "generator": "shorter"}


@pytest.mark.parametrize(("alpha", "factor"), [(0.05, 1.13), (0.01, 1.42), (0.1, 1.6449 / 3**0.5)])
def test_the_shortcut_bounds(alpha, factor):
    assert shortcut_bounds(100, 4, alpha) == pytest.approx((100 - 50 * factor, 100 + 50 * factor), abs=0.01)


def test_the_strict_rule_flags_only_what_is_confirmed():
    units, devices = groups_of(rule="strict"), groups_of("device", rule="strict")
    assert flagged(units) == {}
    assert flagged(devices) == {"auxiliaries": "longer", "generator": "shorter"}
    assert units["4"].shows_above > units["4"].mean_hours > units["4"].upper


@pytest.mark.parametrize("rule", ["fiducial", "shortcut", "strict"])
def test_a_finding_that_needs_no_single_event_does_not_rest_on_one(rule):
    hours = np.concatenate([np.linspace(1, 20, 60), np.linspace(100, 120, 8)])
    slow = groups_of(["a", "b", "c"] * 20 + ["slow"] * 8, hours, rule=rule)["slow"]
    assert (slow.verdict, slow.confirmed, slow.rests_on_one) == ("longer", True, False)
    assert slow.excess_hours == pytest.approx(8 * (110 - 10.5))


def test_one_mistyped_date_makes_a_finding_that_rests_on_it():
    hours = np.tile([2.0, 5, 9, 14], 30)
    hours[0] = 8_760
    group = groups_of(["x"] * 3 + ["y"] * 117, hours)["x"]
    assert (group.verdict, group.rests_on_one, group.extreme) == ("longer", True, 0)


@pytest.mark.parametrize("huge", [[1e6], [1e6, 2e6]])
def test_huge_outages_elsewhere_do_not_make_a_slow_group_shorter(huge):
    hours = np.concatenate([[50, 60, 70], np.linspace(1, 5, 997 - len(huge)), huge])
    slow = groups_of(["slow"] * 3 + [""] * 997, hours, rule="strict")["slow"]
    assert slow.family_risk < 0.05
    assert slow.verdict == "typical"


def test_the_strict_rule_flags_a_quick_majority_that_holds_the_longest_outage():
    # The other two outages are the second and third longest: only 100 of the 4,950 pairs add up to as much.
    hours = np.concatenate([[50, 60, 200], np.linspace(1, 5, 97)])
    assert flagged(groups_of(["few"] * 2 + ["most"] * 98, hours, rule="strict")) == {"few": "longer", "most": "shorter"}


def test_a_borderline_mean_gets_a_second_opinion():
    hours = np.concatenate([HOURS, [140, 145, 150, 155]])
    group = groups_of([""] * 44 + ["near"] * 4, hours)["near"]
    assert group.borderline
    assert 140 < group.own_lower < group.own_upper < 155
    assert group.second_opinion_differs is True
    assert groups_of()["1"].second_opinion_differs is None


def test_empty_attributes_stay_in_the_pool_and_form_no_group():
    column = COLUMNS["unit"].renamed(lambda unit: unit if unit == "4" else None)
    comparison = compare_groups(pool_of(), column)
    assert comparison.unassigned == 40
    assert [group.risk for group in comparison.groups] == pytest.approx([0.0099], abs=0.001)


@pytest.mark.parametrize("rule", ["fiducial", "shortcut", "strict"])
@pytest.mark.parametrize(
    ("varieties", "hours"),
    [(["a"], [5]), (["a"] * 3, [1, 5, 9]), (["a", "a", "b", "b"], [4] * 4), (["a", "b", "c"], [1, 5, 900])],
)
def test_too_little_data_gives_no_numbers(varieties, hours, rule):
    groups = groups_of(varieties, hours, rule=rule).values()
    assert {(group.verdict, group.risk, group.lower, group.family_risk) for group in groups} == {
        ("too_few", None, None, None)
    }


def test_a_level_splits_again_as_a_pool_of_its_own():
    spread = np.linspace(0.9, 1.1, 10)
    hours = np.concatenate([np.tile(spread, 10), 100 * spread, 200 * spread])
    column = Column.of([*"abcde" * 20, *["slow"] * 10, *["slower"] * 10])
    longer = compare_groups(pool_of(hours), column).levels[0]
    assert (longer.varieties, longer.recommended) == (("slow", "slower"), pytest.approx(150))
    assert [(level.varieties, round(level.recommended)) for level in longer.further] == [
        (("slower",), 200),
        (("slow",), 100),
    ]


def test_the_order_of_the_log_changes_nothing():
    order = np.random.default_rng(0).permutation(44)
    mixed = groups_of(COLUMNS["unit"].take(order).values(), HOURS[order])
    assert [(g.risk, g.family_risk) for g in mixed.values()] == [(g.risk, g.family_risk) for g in groups_of().values()]


@pytest.mark.parametrize("alpha", [0, 0.5, float("nan")])
def test_alpha_must_be_a_small_chance(alpha):
    with pytest.raises(ValueError, match="alpha"):
        Criterion(alpha=alpha)


def test_numbers_are_cut_into_equal_bands():
    numbers = np.append(np.linspace(0, 30, 44), np.nan)
    bands = cut(numbers, equal_edges(numbers))
    assert band_count(44) == 6
    assert bands.varieties == ("0…5", "5…10", "10…15", "15…20", "20…25", "25…30")
    assert (bands.variety(0), bands.variety(43), bands.variety(44)) == ("0…5", "25…30", "")
    assert [band_of(number, bands) for number in (5, 30, 31)] == ["5…10", "25…30", None]


def test_given_edges_are_obeyed_and_a_few_values_need_no_bands():
    assert cut(np.array([1.0, 10, 12, 40]), [10, 40, 99]).values() == ["1…10", "10…40", "10…40", "40"]
    assert equal_edges(np.tile([110.0, 220, 500], 10)) == ()
