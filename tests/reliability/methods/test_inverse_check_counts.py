"""On made plants whose truth is known, each test keeps its false alarms and finds what was planted."""

from functools import partial

import pytest

from benchmarks import inverse_check_counts as check


def at_most_five_per_cent(plants):
    return 0.05 + 2.5 * (0.05 * 0.95 / plants) ** 0.5


@pytest.mark.parametrize(
    ("exposure", "worse", "ordered"),
    [(check.SERVICE_HOURS, [3], False), (check.DAYS, [5, 6, 7], True)],
    ids=["named", "ordered"],
)
def test_counts(exposure, worse, ordered):
    [false_alarms] = check.alarm_rates(partial(check.counts_trial, exposure, worse, ordered, 44), 150, planted=False)
    [power] = check.alarm_rates(partial(check.counts_trial, exposure, worse, ordered, 220), 30, planted=True)
    assert 0.01 <= false_alarms <= at_most_five_per_cent(150)
    assert power >= 0.9


@pytest.mark.parametrize("law", check.DURATIONS)
def test_whole_distributions(law):
    *_, confirmed = check.alarm_rates(partial(check.distribution_trial, law, 44, 1), 60, planted=False)
    found, *_ = check.alarm_rates(partial(check.distribution_trial, law, 160, 1 / 4), 10, planted=True)
    assert confirmed <= at_most_five_per_cent(60)
    assert found >= 0.8


def test_bursts_of_failures_fool_laplace_but_are_not_confirmed():
    one_unit, confirmed = check.alarm_rates(partial(check.trend_trial, 30, 3), 300, planted=False)
    assert one_unit > 0.15
    assert confirmed <= at_most_five_per_cent(300)


def test_trends():
    one_unit, confirmed = check.alarm_rates(partial(check.trend_trial, 6, 1), 600, planted=False)
    found, _ = check.alarm_rates(partial(check.trend_trial, 30, 1), 200, planted=True)
    assert 0.02 <= one_unit <= at_most_five_per_cent(600)
    assert confirmed <= at_most_five_per_cent(600)
    # The mean time moves from 0.5 to 0.6, so U is about 0.1 × √360 = 1.9 with a spread of 0.95.
    assert found == pytest.approx(0.47, abs=0.1)
