import csv
import datetime as dt

import pytest

from core.errors import UserError
from core.plants.demo import create_plants
from core.plants.models import Equipment
from reliability.demo import add_published_outages
from reliability.methods.shares import share_bound
from reliability.services.availability import (
    AvailabilitySettings,
    forced_shares,
    plant_availability,
    trailing_years,
)
from reliability.services.patterns import PatternSettings, plant_patterns
from reliability.services.shares import ShareSettings, plant_shares
from reliability.services.unit import UnitSettings, unit_profile
from tests.needs import PUBLISHED
from tests.reliability.published import pool_of

YEAR = {"since": dt.date(2023, 1, 1), "until": dt.date(2024, 1, 1)}


def hours_observed(plant, **settings):
    return {unit.name: unit.hours.ph for unit in plant_availability(plant, AvailabilitySettings(**settings)).units}


def test_time_outside_the_log_or_a_units_service_is_no_data(plant, units, add):
    add(units[0], "2023-03-10", 5)
    add(units[0], "2023-04-30", 24)
    Equipment.objects.filter(pk=units[1].pk).update(in_service_from=dt.date(2023, 4, 21))
    Equipment.objects.filter(pk=units[2].pk).update(retired_on=dt.date(2023, 2, 1))
    assert hours_observed(plant, **YEAR) == {"1": 61 * 24, "2": 10 * 24, "3": 0}
    assert hours_observed(plant, **YEAR, complete=True) == {"1": 8760, "2": 255 * 24, "3": 31 * 24}


def test_a_repair_that_outlasts_the_log_does_not_prolong_it_but_an_open_event_does(plant, units, add):
    add(units[0], "2023-03-10", 5000)
    assert hours_observed(plant, **YEAR)["2"] == 744
    add(units[0], "2023-03-11")
    assert hours_observed(plant, **YEAR)["2"] == 306 * 24


def test_a_year_of_silence_is_pointed_out(plant, units, add):
    add(units[0], "2019-03-10", 5)
    add(units[0], "2023-04-20", 5)
    coverage = plant_availability(plant, AvailabilitySettings()).coverage
    assert coverage.longest_silence == (dt.date(2019, 3, 10), dt.date(2023, 4, 20))
    assert coverage.silent_units == ("2", "3")


def test_a_boilers_outage_is_its_units_but_a_breakers_is_its_own(plant, units, add):
    breaker = Equipment.objects.create(plant=plant, kind="other", name="Q1", parent=units[0])
    Equipment.objects.create(plant=plant, kind="other", name="Q2")
    add(units[0].parts.get(kind="boiler"), "2023-03-10", 10)
    add(units[0], "2023-03-10 05:00", 10)
    add(breaker, "2023-03-20", 100)
    result = plant_availability(plant, AvailabilitySettings())
    assert {unit.name: unit.hours.foh for unit in result.units} == {"1": 15, "2": 0, "3": 0, "Q1": 100, "Q2": 0}
    assert (result.plant.hours.foh, result.plant.hours.forced_outages, result.plant.hours.ph) == (15, 1, 3 * 744)


def test_months_are_on_the_plants_clock_and_a_start_at_midnight_is_the_new_months(plant, units, add):
    add(units[0], "2023-01-31 22:00", 5)
    add(units[1], "2023-01-31 20:00", 4)
    add(units[2], "2023-02-28", 900, "planned")
    months = plant_availability(plant, AvailabilitySettings()).months
    assert [(month.hours.foh, month.hours.starts) for month in months] == [(6, 0), (3, 2)]
    assert plant_availability(plant, AvailabilitySettings(since=dt.date(2023, 2, 1))).plant.hours.starts == 2


def test_twelve_trailing_months(plant, units, add):
    add(units[0], "2022-01-10", 74.4)
    add(units[0], "2023-01-10", 87.6)
    before, first, last = dt.date(2021, 12, 1), dt.date(2022, 1, 1), dt.date(2023, 1, 1)
    shares = forced_shares(plant, [before, first, last])
    assert shares[before] == {}
    assert (shares[first][units[0].pk], shares[last][units[0].pk], shares[last][units[1].pk]) == pytest.approx(
        (0.1, 0.01, 0)
    )
    years = trailing_years(plant_availability(plant, AvailabilitySettings()).months)
    assert [year and year.hours.foh for year in years[-3:]] == [None, 74.4, 87.6]


def test_queries_do_not_grow_with_the_data(plant, units, add, django_assert_num_queries):
    for day in range(1, 20):
        add(units[day % 3], f"2023-03-{day:02}", 5)
    with django_assert_num_queries(4):
        assert plant_availability(plant, AvailabilitySettings(**YEAR)).plant.hours.foh == 95


def test_the_published_time_shares(db):
    plant = create_plants()[1]
    add_published_outages(plant)
    result = plant_shares(plant, ShareSettings())
    shares = [100 * unit.share for unit in result.units]
    assert shares == pytest.approx([5.57, 6.40, 3.60, 8.90, 1.16, 4.71, 5.30, 0.66], abs=0.005)
    assert [unit.name for unit in result.units if not unit.lower <= unit.share <= unit.upper] == ["3", "4", "8"]
    assert [unit.name for unit in result.units if unit.test.verdict.differs] == ["3", "4", "8"]
    assert result.units[3].upper == pytest.approx(148.2 * 4 / 8760, rel=0.002)
    assert result.counts.pattern.risk == pytest.approx(0.257, abs=0.004)
    with pytest.raises(UserError, match="more than the hours observed"):
        plant_shares(plant, ShareSettings(observed_hours=720))


def test_the_published_quantiles_of_the_time_share():
    pool = pool_of()
    with (PUBLISHED / "time_share_quantiles.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            level = float(row.pop("quantile"))
            for name, printed in row.items():
                n = int(name.removeprefix("n_"))
                share = share_bound(pool.quantile(n, level), n, 8760)
                assert 100 * share == pytest.approx(float(printed), rel=0.15 if n == 2 else 0.05)


def test_a_finer_state_has_its_own_share_and_an_open_event_is_not_tested(plant, units, add):
    add(units[0], "2023-03-01", 10, "hot_reserve")
    add(units[0], "2023-03-01 10:00", 30, "cold_reserve")
    add(units[0], "2023-03-31", None, "cold_reserve")
    unit = plant_shares(plant, ShareSettings(state="cold_reserve", until=dt.date(2023, 4, 1))).units[0]
    assert (unit.hours, unit.family_hours["reserve"], unit.test.n, unit.test.mean_hours) == (54, 64, 1, 30)


def test_counts_are_expected_by_hours_in_service(plant, units, add):
    add(units[0], "2023-04-01", 540, "planned")
    for unit in units[:2]:
        add(unit, "2023-04-28", 20)
    Equipment.objects.filter(pk__in=[units[0].pk, units[1].pk]).update(attributes={"Maker": "A"})
    Equipment.objects.filter(pk=units[2].pk).update(attributes={"maker": "B"}, in_service_from=dt.date(2013, 4, 11))
    assert plant_patterns(plant, PatternSettings()).hours == [160, 700, 720]
    by_maker = plant_patterns(plant, PatternSettings(by="maker"))
    assert (by_maker.counts, by_maker.hours) == ({"A": 2, "B": 0}, [860, 720])
    by_age = plant_patterns(plant, PatternSettings(by="age"))
    assert (by_age.counts, by_age.blank) == ({"9": 0, "10": 0}, 2)
    assert by_age.hours == pytest.approx([240, 480], abs=24)


def test_a_season_of_repairs_is_not_taken_for_a_season_of_reliability(plant, units, add):
    for unit in units:
        add(unit, "2023-02-01", 27 * 24, "planned")
        for day in range(1, 7):
            add(unit, f"2023-01-{day:02}", 1)
    result = plant_patterns(plant, PatternSettings(by="month"))
    assert result.pattern.verdict == "pattern"
    # February has 72 of the 2,286 service hours: any count of 18 but one is as far off as none.
    assert result.risk_by_service_hours == pytest.approx(1 - 18 * (72 / 2286) * (2214 / 2286) ** 17, abs=0.005)


def test_many_numbers_are_cut_into_bands_that_know_their_values(plant, units, add):
    for load in range(100, 130):
        add(units[0], None, 5, attributes={"load": str(load)})
    result = plant_patterns(plant, PatternSettings(by="load"))
    assert (result.ordered, list(result.counts.values())) == (True, [5] * 6)
    assert result.values_of(0) == ["100", "101", "102", "103", "104"]


def test_a_units_last_outage_keeps_its_whole_length_beyond_the_period(plant, units, add):
    add(units[0], "2023-12-01", 10)
    add(units[0], "2023-12-31", 48)
    add(units[0], "2024-01-02", 32)
    add(units[1], "2023-12-01", 7)
    profile = unit_profile(plant, UnitSettings(**YEAR, equipment_id=units[0].pk))
    assert (profile.unit.hours.foh, profile.repairs.group.mean_hours, profile.failure_hours) == (34, 45, [0, 710])
