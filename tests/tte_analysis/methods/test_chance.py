import numpy as np
import pytest

from tests.tte_analysis.published import CRITERIA, MONTH
from tte_analysis.methods.chance import find_drifts, standing_out, standing_risks
from tte_analysis.methods.ranking import rank
from tte_analysis.methods.table import Criterion


def test_only_boiler_5_stands_out_in_the_published_month():
    risks = standing_risks(rank(MONTH, CRITERIA))
    assert [key for key, risk in risks.items() if risk <= 0.05] == ["5"]
    assert standing_out(risks) == ["5"]
    assert risks["5"] < 0.001 and risks["1"] == pytest.approx(0.06, abs=0.005)


def test_among_like_objects_one_seldom_stands_out():
    rng, criteria = np.random.default_rng(0), [Criterion(code, True) for code in "abcdef"]
    plants = ({str(n): dict(zip("abcdef", rng.normal(size=6), strict=True)) for n in range(20)} for _ in range(100))
    assert sum(bool(standing_out(standing_risks(rank(plant, criteria)))) for plant in plants) <= 9


def year(rng, codes, slope=0.0):
    """Eight objects under a strong common season; the first one's first indicator rises by `slope` a month."""
    values = rng.normal(size=(12, 8, len(codes))) + 20 * np.sin(np.arange(12) / 4)[:, None, None]
    values[:, 0, 0] += slope * np.arange(12)
    return [{str(n): dict(zip(codes, row, strict=True)) for n, row in enumerate(month)} for month in values]


def test_a_steady_fall_is_found_and_a_steady_gain_is_not():
    months = year(np.random.default_rng(0), "a", slope=1.5)
    assert [drift.key for drift in find_drifts(months, [Criterion("a", False)])] == ["0"]
    assert list(find_drifts(months, [Criterion("a", True)])) == []


def test_noise_is_seldom_taken_for_a_drift():
    rng, criteria = np.random.default_rng(0), [Criterion(code, True) for code in "abcdefghij"]
    assert sum(any(find_drifts(year(rng, "abcdefghij"), criteria)) for _ in range(100)) <= 10
