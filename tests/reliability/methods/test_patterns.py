from itertools import permutations, product
from math import factorial, prod

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.methods.patterns import find_pattern, statistic


@pytest.mark.parametrize(
    ("counts", "ordered", "value", "risk", "verdict"),
    [
        ([7, 5, 10, 4, 2, 5, 8, 3], False, 0.193, 0.257, "chance"),
        ([6, 14, 3, 2, 19], False, 0.350, 0.0, "pattern"),
        ([1, 2, 2, 4, 5, 7, 9, 10], True, 0.275, 0.002, "pattern"),
        ([4, 4, 2, 1, 8, 2, 6, 2, 0], True, 0.153, 0.266, "chance"),
        ([4, 4, 2, 1, 8, 2, 6, 2, 0], False, 0.314, 0.048, "pattern"),
    ],
)
def test_worked_values(counts, ordered, value, risk, verdict):
    pattern = find_pattern(counts, ordered=ordered)
    assert pattern.statistic == pytest.approx(value, abs=0.0005)
    assert pattern.risk == pytest.approx(risk, abs=0.004 if risk > 0.01 else 0.001)
    assert pattern.verdict == verdict


def enumerated(n, source, shares, ordered):
    """Every way for n failures to fall: its statistic and its chance."""
    for counts in product(range(n + 1), repeat=len(shares)):
        if sum(counts) == n:
            gaps = [count / n - share for count, share in zip(counts, shares, strict=True)]
            value = max(abs(sum(gaps[: k + 1])) for k in range(len(gaps))) if ordered else sum(map(abs, gaps)) / 2
            yield value, factorial(n) * prod(p**k / factorial(k) for p, k in zip(source, counts, strict=True))


@settings(max_examples=20)
@given(st.lists(st.tuples(st.integers(0, 4), st.integers(1, 3)), min_size=2, max_size=3), st.booleans())
def test_both_risks_agree_with_enumeration(varieties, ordered):
    counts, exposure = np.array(varieties).T
    counts[0] += 2
    n, shares = int(counts.sum()), exposure / exposure.sum()
    pattern = find_pattern(counts, exposure, ordered=ordered, draws=20_000)
    risk = sum(chance for value, chance in enumerated(n, shares, shares, ordered) if value > pattern.statistic - 1e-9)
    miss = sum(
        chance for value, chance in enumerated(n, counts / n, shares, ordered) if value < pattern.critical + 1e-9
    )
    assert (pattern.risk, pattern.miss_risk) == pytest.approx((risk, miss), abs=0.025)
    assert (pattern.verdict == "pattern") == (pattern.statistic > pattern.critical + 1e-9)


def test_the_least_risk_threshold_agrees_with_enumeration():
    pattern = find_pattern([8, 2])
    # From 7 of 10 on either side: α = 352/1024, β = P(4..6 | 0.8) = .1200. From 8: α = 112/1024, β = .3221.
    assert pattern.least_risk_threshold == pytest.approx(0.3)
    assert pattern.least_risk == pytest.approx((112 / 1024 + 0.3221) / 2, abs=0.005)


@given(st.lists(st.integers(1, 9), min_size=2, max_size=5))
def test_the_named_statistic_is_the_largest_gap_under_any_order(counts):
    shares = np.full(len(counts), 1 / len(counts))
    largest = statistic(np.array(list(permutations(counts))), shares, ordered=True).max()
    assert statistic(np.array(counts), shares, ordered=False) == pytest.approx(largest)


def test_exposure_explains_a_difference_in_counts():
    assert find_pattern([30, 10], draws=2000).verdict == "pattern"
    assert find_pattern([30, 10], [6000, 2000], draws=2000).risk == 1


def test_the_varieties_behind_a_pattern_are_named():
    found = find_pattern([6, 14, 3, 2, 19], draws=2000).varieties
    assert [variety.behind for variety in found] == [False, True, True, True, True]
    assert [variety.confirmed for variety in found] == [False, False, False, True, True]
    assert found[3].risk == pytest.approx(0.8**44 + 44 * 0.2 * 0.8**43 + 946 * 0.04 * 0.8**42)


def test_one_variety_may_stand_out_while_the_whole_passes_as_chance():
    pattern = find_pattern([27] * 7 + [47], draws=2000)
    assert (pattern.verdict, [variety.stands_out for variety in pattern.varieties]) == ("chance", [False] * 7 + [True])


def test_what_could_have_been_noticed():
    # Of 20 failures in two varieties, 15 make a pattern; P(15 or more) is 0.8 at a share of .799, or odds of 3.97.
    assert find_pattern([10, 10]).noticeable_ratio == pytest.approx(3.97, rel=0.06)


@pytest.mark.parametrize("counts", [[], [9], [0, 0, 0], [1, 0, 0]])
def test_too_little_data_gives_no_number(counts):
    pattern = find_pattern(counts)
    assert (pattern.verdict, pattern.statistic, pattern.risk) == ("too_few", None, None)


def test_under_two_failures_to_a_variety_is_too_few_unless_the_pattern_is_plain():
    assert find_pattern([2, 1, 1, 0, 1], draws=2000).verdict == "too_few"
    assert find_pattern([7, 0, 0, 0, 0], draws=2000).verdict == "pattern"


def test_a_variety_needs_exposure():
    with pytest.raises(ValueError, match="exposure"):
        find_pattern([3, 4], [10, 0])
