import numpy as np
import pytest

from tte_analysis.methods.slips import find_slips
from tte_analysis.methods.table import Criterion

NET = Criterion("net_efficiency", True, low=60, high=98)
STEADY = [{"net_efficiency": value} for value in (84.1, 84.4, 83.9, 84.0, 84.6, 84.2)]


def causes(values, history=(), criterion=NET):
    return [slip.cause for slip in find_slips(values, history, [criterion])]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"net_efficiency": 8.45}, ["below_range"]),
        ({"net_efficiency": 845}, ["above_range"]),
        ({"net_efficiency": 85, "gross_efficiency": 84}, ["net_above_gross"]),
        ({"net_efficiency": 74.5}, ["far_from_history"]),
        ({"net_efficiency": 82}, []),
        ({}, []),
    ],
)
def test_causes(values, expected):
    assert causes(values, STEADY) == expected


def test_a_short_history_a_new_level_and_the_load_are_no_slips():
    assert causes({"net_efficiency": 74.5}, STEADY[:3]) == []
    assert causes({"net_efficiency": 74.5}, [*STEADY, {"net_efficiency": 74.9}]) == []
    assert causes({"net_efficiency": 74.5}, STEADY, Criterion("net_efficiency", True, set_by_load=True)) == []


def test_sound_values_are_rarely_doubted():
    months = [{"a": value} for value in np.random.default_rng(1).normal(10, 1, 3012)]
    alarms = sum(len(causes(months[n], months[n - 12 : n], Criterion("a", True))) for n in range(12, 3012))
    assert alarms <= 9
