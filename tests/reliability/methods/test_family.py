from itertools import permutations

import numpy as np
import pytest

from reliability.columns import Column
from reliability.methods.family import family_risks
from reliability.methods.far_tails import shuffled_tails
from reliability.methods.law import ticks
from reliability.methods.shuffling import holm


def chances_of_sums(values, n):
    """The chance of every sum of n whole values taken without replacement, by counting."""
    top = int(np.sort(values)[-n:].sum())
    ways = np.zeros((n + 1, top + 1))
    ways[0, 0] = 1
    for value in values.astype(int):
        ways[1:, value:] += ways[:-1, : top + 1 - value].copy()
    return ways[n] / ways[n].sum()


def test_shuffling_agrees_with_trying_every_order():
    hours = [1, 1, 2, 3, 5, 8, 30]
    sums = np.array([(sum(p[:2]), sum(p[2:5])) for p in permutations(hours)])
    tails = np.array(
        [np.minimum(np.searchsorted(np.sort(s), s, "right"), np.searchsorted(np.sort(-s), -s, "right")) for s in sums.T]
    )
    expected = [np.mean(tails.min(axis=0) <= real) for real in tails[:, 0]]
    assert family_risks(ticks(hours), [Column.of([*"aabbb", "", ""])], 0.05, seed=3) == pytest.approx(
        expected, abs=0.012
    )


@pytest.mark.parametrize(
    ("size", "n", "sigma", "outlier"),
    [(1500, 2, 1.5, False), (1500, 3, 1, True), (600, 8, 0.5, False), (600, 20, 1.5, True), (160, 70, 1, False)],
)
@pytest.mark.parametrize("median", [1, 30])
def test_far_tails_hold_within_a_fifth(size, n, sigma, outlier, median):
    values = np.ceil(np.random.default_rng(n).lognormal(np.log(median), sigma, size))
    if outlier:
        values[0] = 300 * median
    chances = chances_of_sums(values, n)
    at_most, at_least = np.cumsum(chances), np.cumsum(chances[::-1])[::-1]
    possible = np.flatnonzero(chances)
    sums = [possible[at_most[possible] >= tail][0] for tail in (1e-5, 1e-3, 0.1)]
    sums += [possible[at_least[possible] >= tail][-1] for tail in (1e-5, 1e-3, 0.1)]
    found = shuffled_tails(ticks(values), np.full(6, n), ticks(sums))
    assert found == pytest.approx(np.minimum(at_most, at_least)[sums], rel=0.2)


def test_holm():
    assert holm(np.array([0.04, 0.01, 0.03, 0.6])) == pytest.approx([0.09, 0.04, 0.09, 0.6])


def test_past_the_limits_holm_finds_the_one_slow_group_among_many():
    random = np.random.default_rng(1)
    codes = random.integers(0, 150, 6_000).astype(np.int32)
    hours = random.lognormal(2, 1, 6_000) * np.where(codes == 7, 4, 1)
    risks = family_risks(ticks(hours), [Column(codes, tuple(map(str, range(150))))], 0.05, seed=1)
    assert np.flatnonzero(risks <= 0.05).tolist() == [7]


def test_a_very_small_alpha_can_still_be_met():
    hours = np.concatenate([np.linspace(1, 2, 95), np.full(5, 50.0)])
    column = Column(np.repeat(np.arange(20, dtype=np.int32), 5), tuple(map(str, range(20))))
    assert family_risks(ticks(hours), [column], 0.001, seed=1)[-1] < 0.001


@pytest.mark.parametrize("seed", range(3))
def test_groups_of_one_size_share_their_ties_whatever_the_seed(seed):
    # Four of the 40 are long. A given pair holds two of them 6 times in 780; some pair of the 20 does unless the
    # four fall into different pairs.
    hours = [30] * 4 + [1] * 36
    risks = family_risks(ticks(hours), [Column.of([str(place // 2) for place in range(40)])], 0.05, seed)
    assert risks[0] == risks[1] == pytest.approx(1 - (40 * 38 * 36 * 34) / (40 * 39 * 38 * 37), abs=0.01)
