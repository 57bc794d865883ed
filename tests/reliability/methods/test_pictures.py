import numpy as np
import pytest

from reliability.methods.pictures import densities, histogram_edges
from tests.reliability.published import COLUMNS, HOURS


@pytest.mark.parametrize("hours", [[5.0], [0.1, 0.3, 0.3, 1000], [2, 2, 3, 50], [0.5, 3, 3, 3862.5], [10, 20, 100]])
def test_a_histogram_holds_every_outage_in_a_few_bars(hours):
    counts, _ = np.histogram(hours, histogram_edges(np.array(hours, dtype=float)))
    assert counts.sum() == len(hours)
    assert len(counts) <= 12


def test_the_shaded_areas_are_the_published_risks():
    drawn = densities(HOURS, HOURS[COLUMNS["unit"].mask("4")], (148.2, 194.85))

    def share(curve, shaded):
        return np.trapezoid(curve[shaded], drawn.means[shaded]) / np.trapezoid(curve, drawn.means)

    assert share(drawn.by_chance, drawn.means >= 194.85) == pytest.approx(0.0099, abs=0.001)
    assert share(drawn.own, drawn.means <= 148.2) == pytest.approx(0.21, abs=0.01)
