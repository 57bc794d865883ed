from itertools import pairwise, product

import numpy as np
import pytest
from scipy import stats

from reliability.methods.exact import ExactMean
from reliability.methods.law import TICKS, Law, ticks
from reliability.methods.simulation import SimulatedMean

KINDS = ["smooth", "half hours", "few values", "near ties", "ties on no lattice"]


def made_pool(kind, random, size):
    hours = random.lognormal(1, 1.2, size)
    return {
        "smooth": hours,
        "half hours": np.ceil(hours * 2) / 2,
        "few values": random.choice(hours[:3].round(2) + 0.01, size),
        "near ties": random.choice([8, 24, 48], size) + random.integers(0, 3, size) / 60,
        "ties on no lattice": random.choice(hours[:4], size),
    }[kind]


def test_a_draw_interpolates_over_the_knots():
    law = Law.of([5, 1, 3])
    draws = law.draw(np.array([0, 0.2, 0.375, 0.5, 0.625, 0.8, 0.999]))
    assert [law.mean_of(draw, 1) for draw in draws] == pytest.approx([1, 1, 2, 3, 4, 5, 5])


@pytest.mark.parametrize("values", [[], [1, np.nan], [1, np.inf]])
def test_a_law_needs_finite_values(values):
    with pytest.raises(ValueError, match="finite"):
        Law.of(values)


def test_ties_are_point_masses():
    law = Law.of([1, 1, 1, 1, 1, 1, 2, 5, 9, 30])
    assert ExactMean(law, 2).tails(1) == pytest.approx(((6 / 11) ** 2, 1))
    assert ExactMean(law, 2).tails(30) == pytest.approx((1, 1 / 121))
    assert SimulatedMean(law, 2, 0.05, seed=1).tails(1)[0] == pytest.approx(0.298, abs=0.005)


def by_theory(values, n, total):
    """The two tails, over every choice of n intervals, by inclusion and exclusion on their corners."""
    knots = [min(values), *sorted(values), max(values)]
    below = tied = 0.0
    for chosen in product(pairwise(knots), repeat=n):
        room = total - sum(low for low, _ in chosen)
        widths = [high - low for low, high in chosen if high > low]
        if not widths:
            below, tied = below + (room > 1e-9), tied + (abs(room) <= 1e-9)
        elif room >= sum(widths):
            below += 1
        else:
            corners = product((0, 1), repeat=len(widths))
            volume = sum((-1) ** sum(c) * max(room - np.dot(c, widths), 0) ** len(widths) for c in corners)
            below += volume / np.prod(widths) / np.prod(range(1, len(widths) + 1))
    choices = (len(values) + 1) ** n
    return (below + tied) / choices, 1 - below / choices


@pytest.mark.parametrize(
    ("values", "group"),
    [
        ([1, 1, 1, 2, 2, 2, 2, 3.5, 3.5], [1, 2, 2]),
        ([0.5, 1, 2, 2, 3, 7, 20_000], [1, 2]),
        ([0.5, 1, 2, 2, 3, 7, 20_000], [1, 2, 20_000]),
        ([1.01, 1.01, 2.37, 2.37, 2.37, 23_700.5], [2.37, 23_700.5]),
        ([24, 24, 24.02, 24.02, 24.05, 48, 48.02, 100], [24.02, 48]),
        ([1, 2, 3, 4, 30_000, 30_001], [2, 30_000]),
    ],
)
def test_the_exact_engine_is_right_to_a_thousandth(values, group):
    found = ExactMean(Law.of(values), len(group)).tails(np.mean(group))
    assert found == pytest.approx(by_theory(values, len(group), sum(group)), abs=0.001)


@pytest.mark.parametrize("outlier", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_the_engines_agree(kind, outlier):
    random = np.random.default_rng([KINDS.index(kind), outlier])
    for size, n in [(6, 2), (30, 5), (200, 12)]:
        hours = made_pool(kind, random, size)
        if outlier:
            hours[0] = 10_000 * np.median(hours)
        law = Law.of(hours)
        exact, simulated = ExactMean(law, n), SimulatedMean(law, n, 0.05, seed=7)
        for group in (hours[:n], hours[-n:]):
            mean = ticks(group).mean() / TICKS
            assert exact.tails(mean) == pytest.approx(simulated.tails(mean), abs=0.007)
        for share in (0.05, 0.95):
            bound = exact.quantile(share)
            assert simulated.tails(bound * 1.001)[0] > share - 0.004
            assert simulated.tails(bound * 0.999)[1] > 1 - share - 0.004


def test_a_large_group_on_a_lattice_keeps_its_ties():
    """With two values, each held by half a million events, the law is all but a coin's."""
    law = Law.of(np.repeat([1.0, 2.0], 500_000))
    expected = stats.binom.cdf(1_010, 2_000, 0.5), stats.binom.sf(1_009, 2_000, 0.5)
    assert ExactMean(law, 2_000).tails(1 + 1_010 / 2_000) == pytest.approx(expected, abs=0.001)


def test_a_very_large_group_follows_the_gamma_law():
    size, n = 400_000, 20_000
    hours = stats.expon.ppf((np.arange(size) + 0.5) / size)
    assert ExactMean(Law.of(hours), n).tails(1.01)[0] == pytest.approx(stats.gamma.cdf(1.01 * n, n), abs=0.001)


def test_many_tails_at_once_are_the_same_as_one_by_one():
    fiducial = ExactMean(Law.of([0.5, 1, 1, 2, 3, 8, 40, 900]), 3)
    means = [0.1, 0.5, 1, 2.5, 30, 301, 900, 1_000]
    assert np.transpose(fiducial.many_tails(means)) == pytest.approx(np.array([*map(fiducial.tails, means)]), abs=3e-4)


def test_a_simulation_repeats_with_its_seed_and_never_gives_zero():
    law = Law.of([1, 2, 3, 10])
    first, again, other = (SimulatedMean(law, 3, 0.05, seed) for seed in (1, 1, 2))
    assert first.tails(4) == again.tails(4) != other.tails(4)
    assert first.tails(0.5)[0] > 0
