import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.plants.models import Equipment
from tests.tte_analysis.published import KEPT, SCORES
from tte_analysis.periods import Period
from tte_analysis.services.books import Books
from tte_analysis.services.comparison import compare
from tte_analysis.services.operation import condition_of
from tte_analysis.services.summaries import Overview, unit_condition


def comparison(plant, kind, period, **options):
    period = Period.parse(period)
    return compare(Books.up_to(plant, period), kind, period, **options)


def net(**values):
    return {name.removeprefix("b"): value and {"net_efficiency": value} for name, value in values.items()}


def test_the_shipped_catalogue_gives_the_published_ranking(plant, published_month):
    boilers = comparison(plant, "boiler", "2024-03")
    assert list(boilers.ranking.kept) == KEPT
    assert {s.key: s.score for s in boilers.ranking.standings} == pytest.approx(SCORES, abs=0.0006)
    assert (boilers.good_group, boilers.bad_group[0]) == (["5", "2", "3"], "1")


def test_an_object_that_did_not_run_takes_no_part(plant, enter, machine):
    enter("2024-03", net(b1=84, b2=86, b3=None))
    machine("boiler", "4")
    boilers = comparison(plant, "boiler", "2024-03")
    assert ([s.key for s in boilers.ranking.standings], boilers.idle, boilers.absent) == (["2", "1"], ["3"], ["4"])


def test_a_quarter_is_weighted_by_output_and_counts_its_months(plant, enter):
    enter("2024-01", {"1": {"specific_fuel_use": 300, "output_mwh": 100_000}}, "unit")
    enter("2024-02", {"1": None}, "unit")
    enter("2024-03", {"1": {"specific_fuel_use": 400, "output_mwh": 10_000}}, "unit")
    units = comparison(plant, "unit", "2024-Q1")
    assert (units.values["1"]["specific_fuel_use"], units.months["1"]) == (pytest.approx(309.1, abs=0.05), 2)


def test_a_boiler_is_weighted_and_fuelled_by_its_units_figures(plant, enter):
    for month, efficiency, output in (("2024-01", 80, 3000), ("2024-02", 84, 1000)):
        enter(month, net(b1=efficiency, b2=87))
        enter(month, {"1": {"specific_fuel_use": 250, "output_mwh": output}}, "unit")
    boilers = comparison(plant, "boiler", "2024")
    assert boilers.values["1"] == {"net_efficiency": 81}
    assert boilers.fuel_lost == {"1": pytest.approx(1000 * (1 - 81 / 84))}


def test_a_unit_draws_on_its_parts_and_its_forced_outages(plant, enter, log):
    enter("2024-03", net(b1=84, b2=86))
    enter("2024-03", {"1": {"heat_rate": 8100}, "2": {"heat_rate": 8000}}, "turbine")
    enter("2024-03", {"1": {"specific_fuel_use": 330}, "2": {"specific_fuel_use": 320}}, "unit")
    log("2", "forced", "2024-02-01", "2024-03-05")
    units = comparison(plant, "unit", "2024-03")
    assert units.ranking.kept == ("specific_fuel_use", "net_efficiency", "heat_rate", "forced_time_share")
    assert {s.key: s.score for s in units.ranking.standings} == pytest.approx({"2": 0.25, "1": -0.25})


def test_a_unit_with_two_boilers_takes_their_mean(plant, enter, machine):
    Equipment.objects.create(plant=plant, kind="boiler", name="1B", parent=machine("unit", "1"))
    enter("2024-03", {"1": {"net_efficiency": 84}, "1B": {"net_efficiency": 86}})
    assert comparison(plant, "unit", "2024-03").values == {"1": {"net_efficiency": 85}}


def test_condition_is_the_mean_score_of_a_year(plant, enter):
    enter("2023-03", net(b1=90, b2=80))
    enter("2023-04", net(b1=80, b2=90))
    enter("2024-02", net(b1=80, b2=90))
    enter("2024-03", net(b1=90, b2=80))
    worn = condition_of(comparison(plant, "boiler", "2024-03"))["1"]
    assert (worn.score, worn.place, worn.months) == (pytest.approx(-0.5 / 3), 2, 3)


def test_scores_for_load_distribution_ignore_the_load(plant, enter, machine):
    plant.indicators.filter(code="specific_fuel_use").update(nominal=320, own_nominals={machine("unit", "2").pk: 300})
    enter(
        "2024-02",
        {"1": {"specific_fuel_use": 336, "load_factor": 90}, "2": {"specific_fuel_use": 330, "load_factor": 40}},
        "unit",
    )
    enter("2024-03", {"1": {"specific_fuel_use": 3360}}, "unit")
    one, two = machine("unit", "1").pk, machine("unit", "2").pk
    condition = unit_condition(plant)
    assert (condition.month, condition.scores) == (dt.date(2024, 2, 1), {two: 0.5, one: -0.5})
    assert condition.fuel_factors == pytest.approx({one: 1.05, two: 1.1})


def test_overview(plant, enter, machine):
    enter("2024-01", net(b1=86, b2=84, b3=85))
    enter("2024-03", net(b1=86, b2=84, b3=85))
    enter("2024-04", {"1": {"net_efficiency": 80, "fuel_tonnes": 830}, "2": {"net_efficiency": 86, "excess_air": 11}})
    enter("2024-05", net(b1=85))
    overview = Overview(plant, dt.date(2024, 4, 1))
    assert [(p.equipment.name, p.place, p.previous_place) for p in overview.places("boiler")] == [
        ("2", 1, 3),
        ("1", 2, 1),
    ]
    [link] = overview.fuel_shortfalls("boiler")
    assert (link.actual, link.target, link.trend, link.fuel_tonnes) == (80, 83, -1, pytest.approx(30))
    assert [value for _, value in overview.series(machine("boiler", "1"), "net_efficiency", 4)] == [86, None, 86, 80]
    assert [(gap.month.month, len(gap.objects), gap.whole) for gap in overview.gaps] == [(4, 1, False), (2, 3, True)]
    assert [str(slip) for slip in overview.slips] == [
        "Boiler 2, April 2024. Excess air ratio: 11 is above the greatest possible value, 2.5."
    ]


def test_an_empty_plant_has_an_empty_overview(plant):
    overview = Overview(plant)
    assert (overview.month, overview.places("unit"), overview.gaps, overview.works) == (None, [], [], [])
    assert unit_condition(plant).scores == {}


def test_the_overviews_queries_do_not_grow_with_the_data(plant, enter, log):
    def queries_with(units):
        for n in range(1, units + 1):
            log(str(n), "planned", f"2024-{n:02}-05", f"2024-{n:02}-20")
            enter(f"2024-{n:02}", {str(unit): {"net_efficiency": 80 + unit} for unit in range(1, units + 1)})
        with CaptureQueriesContext(connection) as queries:
            overview = Overview(plant)
            assert overview.places("unit") and overview.works and overview.gaps and not overview.slips
        return len(queries)

    assert queries_with(2) == queries_with(8)
