import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.tte_analysis.published import CRITERIA, KEPT, MONTH, SCORES
from tte_analysis.methods.averaging import weighted_mean
from tte_analysis.methods.ranking import critical_correlation, rank
from tte_analysis.methods.table import Criterion, TooFewObjects
from tte_analysis.methods.weak_links import WeakLink, fuel_lost, main_causes, weak_links

A, B = Criterion("a", True), Criterion("b", False)


def scores(ranking):
    return {standing.key: standing.score for standing in ranking.standings}


def places(ranking):
    return {standing.key: (standing.place, standing.place_span) for standing in ranking.standings}


def test_published_scores_on_all_indicators():
    expected = dict(zip("12345678", [-0.176, 0.033, 0.042, -0.144, 0.503, -0.140, -0.007, -0.111], strict=True))
    assert scores(rank(MONTH, CRITERIA, drop_dependent=False)) == pytest.approx(expected, abs=0.0006)


def test_published_scores_on_independent_indicators():
    ranking = rank(MONTH, CRITERIA)
    assert list(ranking.kept) == KEPT
    assert scores(ranking) == pytest.approx(SCORES, abs=0.0006)
    assert {each.indicator: each.on for each in ranking.dependent}["feedwater_flow"] == "steam_output"


def test_firmness_of_the_published_places():
    found = places(rank(MONTH, CRITERIA))
    assert (found["5"], found["1"]) == ((1, (1, 1)), (8, (4, 8)))


@pytest.mark.parametrize(("objects", "printed"), [(5, 0.878), (8, 0.707), (12, 0.576), (42, 0.304)])
def test_critical_correlation_is_that_of_the_tables(objects, printed):
    assert critical_correlation(objects) == pytest.approx(printed, abs=0.0006)


@pytest.mark.parametrize(("objects", "kept"), [(4, ("a", "b")), (5, ("a",))])
def test_below_five_objects_nothing_is_dependent(objects, kept):
    values = {str(n): {"a": n, "b": -2 * n} for n in range(objects)}
    assert rank(values, [A, B]).kept == kept
    assert rank(values, [A, B], always=["b"]).kept == ("a", "b")


def test_a_missing_value_leaves_only_that_objects_mean():
    ranking = rank({"x": {"a": 0, "b": 0}, "y": {"a": 1, "b": 4}, "z": {"a": 2}}, [A, B])
    assert scores(ranking) == pytest.approx({"x": 0, "y": -0.25, "z": 0.5})
    assert ranking.standings[0].missing == ("b",)


def test_a_range_within_the_precision_says_nothing():
    ranking = rank({"x": {"a": 113.1, "b": 2}, "y": {"a": 113.3, "b": 3}}, [Criterion("a", True, precision=0.2), B])
    assert (ranking.flat, scores(ranking)) == (("a",), {"x": 0.5, "y": -0.5})


def test_an_object_with_only_flat_values_gets_no_place():
    assert rank({"x": {"a": 1, "b": 2}, "y": {"a": 1, "b": 3}, "z": {"a": 1}}, [A, B]).unscored == ("z",)


def test_identical_objects_share_first_place():
    assert places(rank({"x": {"a": 0.1 + 0.2}, "y": {"a": 0.3}}, [A])) == {"x": (1, (1, 1)), "y": (1, (1, 1))}


def test_rounding_noise_does_not_split_a_place():
    ranking = rank({"x": {"a": 0.1, "b": 0.7}, "y": {"a": 0.2, "b": 1.4}, "z": {"a": 0.4, "b": 2.8}}, [A, B])
    assert [standing.place for standing in ranking.standings] == [1, 1, 1]


def test_one_object_cannot_be_ranked():
    with pytest.raises(TooFewObjects):
        rank({"x": {"a": 1}, "y": {}}, [A])


def test_a_period_is_weighted_by_output():
    assert weighted_mean([({"a": 300}, 100), ({}, 50), ({"a": 400}, 10)])["a"] == pytest.approx(309.1, abs=0.05)
    assert weighted_mean([({"a": 300}, 100), ({"a": 400}, None)]) == {"a": 350}


def test_published_weak_links_of_boiler_1():
    links = weak_links(MONTH, CRITERIA)["1"]
    assert [(link.indicator, round(link.deviation, 2)) for link in links[:3]] == [
        ("excess_air", -2.47),
        ("air_temp_after_heater", -1.93),
        ("aux_power_share", -1.29),
    ]
    assert (links[0].actual, round(links[0].recommended, 2)) == (1.94, 1.25)
    assert "steam_output" not in {link.indicator for link in links}


def test_main_causes_sum_the_shortfalls():
    links = [WeakLink("a", -1.5, 0, 0), WeakLink("b", -1, 0, 0), WeakLink("b", -1, 0, 0)]
    assert list(main_causes(links).items()) == [("b", 2), ("a", 1.5)]


def test_fuel_lost():
    # 1,000 t at 80% make the heat that 941.2 t make at 85%; 1,000 t at 340 g/kWh the power of 941.2 t at 320.
    assert fuel_lost(WeakLink("net", -1, 80, 85), 1000) == pytest.approx(58.8, abs=0.05)
    assert fuel_lost(WeakLink("use", -1, 340, 320), 1000) == pytest.approx(58.8, abs=0.05)
    assert fuel_lost(WeakLink("net", -1, 0, 85), 1000) is None


FOUR = [A, B, Criterion("c", True), Criterion("d", False)]
cell = st.integers(0, 40).map(lambda tenths: 80 + tenths / 10)
row = st.fixed_dictionaries({"a": cell}, optional={"b": cell, "c": cell, "d": cell})
tables = st.lists(row, min_size=2, max_size=10).map(lambda rows: {str(n): each for n, each in enumerate(rows)})
quick = settings(max_examples=60, deadline=None, derandomize=True)


def assert_same_ranking(one, other):
    one, other = rank(one, FOUR), rank(other, FOUR)
    assert (one.kept, places(one)) == (other.kept, places(other))
    assert scores(one) == pytest.approx(scores(other), abs=1e-9)


@quick
@given(tables, st.randoms(use_true_random=False))
def test_row_order_does_not_matter(values, random):
    assert_same_ranking(values, {key: values[key] for key in random.sample(list(values), len(values))})


@quick
@given(
    tables, st.sampled_from("abcd"), st.sampled_from([1e-6, 0.01, 1.8, 4.1868, 1e6]), st.sampled_from([0, 32, 273.15])
)
def test_unit_of_measure_does_not_matter(values, code, factor, shift):
    converted = {
        key: {name: (value + shift) * factor if name == code else value for name, value in each.items()}
        for key, each in values.items()
    }
    assert_same_ranking(values, converted)
