import csv
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from reliability.methods.distribution import compare_distributions, step_function
from tests.needs import PUBLISHED


def test_the_published_outages():
    with (PUBLISHED / "forced_outages.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    found = compare_distributions([float(row["hours"]) for row in rows], [int(row["unit"]) for row in rows])
    for name, values in {
        "largest": [0.127, 0.168, 0.414, 0.364, 0.386, 0.173, 0.205, 0.705],
        "mean": [0.062, 0.076, 0.250, 0.222, 0.284, 0.109, 0.116, 0.470],
        "range": [0.198, 0.277, 0.359, 0.364, 0.205, 0.286, 0.409, 0.485],
    }.items():
        assert [getattr(unit, name).value for unit in found] == pytest.approx(values, abs=0.0005)
    risks = [0.91, 0.82, 0.02, 0.31, 0.48, 0.81, 0.58, 0.03]
    assert [unit.largest.risk for unit in found] == pytest.approx(risks, abs=0.02)
    assert [(unit.group, unit.longer) for unit in found if unit.verdict == "differs"] == [(3, False), (8, False)]


def by_definition(pool, group):
    gaps = [sum(x <= v for x in pool) / len(pool) - sum(x <= v for x in group) / len(group) for v in group]
    return max(map(abs, gaps)), sum(map(abs, gaps)) / len(gaps), max(gaps) - min(gaps)


@settings(max_examples=20)
@given(st.lists(st.integers(1, 6), min_size=5, max_size=8))
def test_statistics_and_risks_agree_with_enumeration_also_with_ties(pool):
    assume(len(set(pool)) > 1)
    group = compare_distributions(pool, [0] * 3 + [1] * 2 + [-1] * (len(pool) - 5), draws=5000)[0]
    values = by_definition(pool, pool[:3])
    every = np.array([by_definition(pool, drawn) for drawn in product(pool, repeat=3)])
    found = (group.largest, group.mean, group.range)
    assert [one.value for one in found] == pytest.approx(values)
    assert [one.risk for one in found] == pytest.approx((every >= np.array(values) - 1e-9).mean(axis=0), abs=0.03)


def test_the_miss_risk_agrees_with_enumeration():
    pool = list(range(1, 21))
    own = [1, 2, 12]
    group = compare_distributions(pool, [0 if hours in own else -1 for hours in pool])[0]
    by_chance = np.array([by_definition(pool, drawn) for drawn in product(pool, repeat=3)])
    missed = np.array([(by_chance >= np.array(by_definition(pool, drawn)) - 1e-9).mean(axis=0) > 0.05
                       for drawn in product(own, repeat=3)])  # fmt: skip
    found = (group.largest.miss_risk, group.mean.miss_risk, group.range.miss_risk, group.miss_risk)
    assert found == pytest.approx((*missed.mean(axis=0), missed.all(axis=1).mean()), abs=0.02)


def test_a_group_with_the_usual_mean_but_no_spread_is_confirmed_among_many():
    hours = np.random.default_rng(1).uniform(0, 100, 1200)
    hours[:30] = np.linspace(49, 51, 30)
    found = compare_distributions(hours, np.arange(1200) // 30, draws=999)
    assert [group.group for group in found if group.confirmed] == [0]


@pytest.mark.parametrize(
    ("hours", "groups"),
    [([5], [0]), ([1, 2, 3], [0, 0, 0]), ([4, 4, 4, 4], [0, 0, 1, 1]), ([1, 2, 3], [0, 1, -1])],
    ids=["one event", "one unit", "all equal", "groups of one"],
)
def test_too_little_data(hours, groups):
    assert {(g.verdict, g.largest, g.family_risk) for g in compare_distributions(hours, groups)} == {
        ("too_few", None, None)
    }


def test_no_events_give_no_groups():
    assert compare_distributions([], []) == []


def test_a_step_function_keeps_its_ends_when_thinned():
    assert step_function([2, 1, 2, 5]) == ([1, 2, 5], [0.25, 0.75, 1])
    assert step_function(range(1, 102), most_steps=3) == ([1, 51, 101], [1 / 101, 51 / 101, 1])


def test_identical_groups_get_one_family_risk():
    first, second, *_ = compare_distributions([1] * 4 + [30] * 36, np.arange(40) // 2)
    # Some pair of the 20 holds two of the four short outages unless they all fall into different pairs.
    expected = 1 - (40 * 38 * 36 * 34) / (40 * 39 * 38 * 37)
    assert first.family_risk == second.family_risk == pytest.approx(expected, abs=0.01)
