import numpy as np
import pytest

from reliability.columns import Column
from reliability.methods.clusters import REST, find_clusters
from reliability.methods.individual import estimate_individual
from reliability.methods.unions import TooManyVarieties, all_unions
from tests.reliability.published import COLUMNS, pool_of


def made_columns(random, size, *counts):
    return {f"a{k}": Column(random.integers(0, k, size).astype(np.int32), tuple(map(str, range(k)))) for k in counts}


def test_individual_reliability_stops_where_nothing_differs():
    estimate = estimate_individual(pool_of(), COLUMNS, {"device": "boiler", "unit": "3"})
    assert [(step.attribute, step.n) for step in estimate.steps] == [("unit", 10)]
    assert estimate.mean_hours == pytest.approx(31.55, abs=0.005)
    assert estimate.lower < 31.55 < estimate.upper < 50
    assert [step.risk for step in estimate.refused] == pytest.approx([0.078], abs=0.001)


def test_the_shortcut_takes_one_more_step():
    estimate = estimate_individual(pool_of(rule="shortcut"), COLUMNS, {"unit": "3", "device": "boiler"})
    assert (estimate.n, estimate.mean_hours) == (5, pytest.approx(49.26))


def test_an_object_with_no_events_borrows_from_the_varieties_it_shares():
    estimate = estimate_individual(pool_of(), COLUMNS, {"unit": "9", "device": "auxiliaries"})
    assert estimate.mean_hours == pytest.approx(163.2, abs=0.05)
    assert [(step.variety, step.n, step.verdict) for step in estimate.refused] == [("9", 0, "too_few")]


def test_one_event_gives_no_interval():
    estimate = estimate_individual(pool_of([4]), {"unit": Column.of("1")}, {"unit": "1"})
    assert (estimate.mean_hours, estimate.lower, estimate.steps) == (4, None, ())


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("shortcut", [("auxiliaries", 6, 163.2), ("4", 3, 140.4), ("generator", 3, 6.4)]),
        ("fiducial", [("4", 4, 194.9), ("auxiliaries", 5, 124.2), ("generator", 3, 6.4)]),
    ],
)
def test_the_published_clusters(rule, expected):
    found = find_clusters(pool_of(rule=rule), COLUMNS)
    assert [(*cluster.where.values(), cluster.n, cluster.mean_hours) for cluster in found.clusters] == [
        (variety, n, pytest.approx(mean, abs=0.051)) for variety, n, mean in expected
    ]
    assert (found.rest_n, found.rest_mean_hours) == (32, pytest.approx(55.0, abs=0.05))
    assert [c.excess_hours for c in found.clusters] == pytest.approx([n * (m - 55) for _, n, m in expected], abs=0.4)
    assert [cluster.tier for cluster in found.clusters] == [0, 0, 1]
    assert np.sum(found.cluster_of_event == REST) == 32


def test_planted_causes_are_recovered_and_a_short_one_casts_no_echoes():
    random = np.random.default_rng(2)
    columns = made_columns(random, 30_000, 4, 5, 6, 40)
    hours = random.lognormal(2, 0.7, 30_000)
    hours[(columns["a5"].codes == 1) & (columns["a40"].codes == 3)] *= 5
    hours[columns["a6"].codes == 2] *= 0.4
    found = find_clusters(pool_of(hours, "strict"), columns).clusters
    assert [(cluster.where, cluster.verdict) for cluster in found] == [
        ({"a40": "3", "a5": "1"}, "longer"),
        ({"a6": "2"}, "shorter"),
    ]
    assert all(cluster.confirmed for cluster in found)


def test_the_search_reports_progress_and_can_be_stopped_by_it():
    shares = []

    def progress(share):
        shares.append(share)
        if share > 0:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        find_clusters(pool_of(), COLUMNS, progress)
    assert shares[0] == 0 < shares[-1] < 1


@pytest.mark.parametrize("hours", [[4], [4, 4, 4, 4]])
def test_too_little_data_has_no_clusters(hours):
    found = find_clusters(pool_of(hours), {"unit": Column.of("aabb"[: len(hours)])})
    assert (found.clusters, found.rest_n) == ((), len(hours))


@pytest.mark.parametrize("rule", ["fiducial", "shortcut"])
def test_every_union_of_the_published_units(rule):
    unions = {union.varieties: union for union in all_unions(pool_of(rule=rule), COLUMNS["unit"])}
    assert len(unions) == 2**8 - 2
    assert unions["4",].risk == pytest.approx(0.0099, abs=0.001)
    assert (unions["2", "4"].mean_hours, unions["2", "4"].verdict) == (pytest.approx(148.9, abs=0.05), "longer")
    assert (unions["3", "8"].mean_hours, unions["3", "8"].verdict) == (pytest.approx(28.7, abs=0.05), "shorter")


def test_a_season_is_found_among_all_unions_of_the_months():
    random = np.random.default_rng(3)
    month = made_columns(random, 600, 12)["a12"]
    hours = random.lognormal(2, 0.6, 600) * np.where(month.mask("0", "1", "11"), 1.8, 1)
    unions = all_unions(pool_of(hours, "strict"), month)
    assert len(unions) == 4_094
    first = next(union for union in unions if union.verdict == "longer")
    assert (first.varieties, first.confirmed) == (("0", "1", "11"), True)


def test_unions_of_more_than_twelve_varieties_are_refused():
    with pytest.raises(TooManyVarieties):
        all_unions(pool_of(np.arange(13)), Column.of("abcdefghijklm"))
