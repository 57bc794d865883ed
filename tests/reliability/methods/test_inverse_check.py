"""A short run of the inverse check. The limits allow for its sampling error."""

import pytest

from benchmarks.inverse_check import DURATIONS, cluster_rates, rule_rates
from reliability.methods.rules import Rule


@pytest.mark.parametrize("law", DURATIONS)
def test_the_published_rules_raise_many_false_alarms(law):
    fiducial, shortcut = rule_rates(law, Rule.FIDUCIAL, 50), rule_rates(law, Rule.SHORTCUT, 50)
    assert 0.25 < fiducial[0] < 0.65 < shortcut[0]
    assert 0.3 < fiducial[1] < shortcut[1]


def test_the_strict_rule_keeps_its_promise_and_still_finds_slow_units():
    alarms, found = (
        sum(rates) / 3 for rates in zip(*(rule_rates(law, Rule.STRICT, 30) for law in DURATIONS), strict=True)
    )
    assert alarms <= 0.05 + 2 * (0.05 * 0.95 / 90) ** 0.5
    assert found > 0.1


def test_the_strict_search_finds_nothing_in_noise_and_finds_a_slow_device():
    alarms, found = (sum(rates) / 3 for rates in zip(*(cluster_rates(law, 4) for law in DURATIONS), strict=True))
    assert alarms <= 0.1
    assert found >= 0.75
