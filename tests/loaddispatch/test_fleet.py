import datetime as dt

import pytest

from core.errors import Conflict, UserError
from core.plants.models import Equipment
from loaddispatch.methods.sharing import Mode
from loaddispatch.models import Override, UnitSettings
from loaddispatch.services import calculation, settings
from loaddispatch.services.fleet import units_at
from tests.loaddispatch.days import at
from tte_analysis.indicators import Entry
from tte_analysis.services.months import save_entries


def limits(plant, moment=None):
    return {state.unit.name: (state.min_mw, state.max_mw) for state in units_at(plant, moment) if state.running}


@pytest.fixture
def override(person):
    return lambda unit, **word: settings.add_override(Override(unit=unit, **word), person("shift"))


def test_the_log_stops_and_derates_units(plant, fleet, log):
    log(fleet[0], at(9), at(12))
    log(fleet[1], at(8), mw_available=220.27)
    assert limits(plant) == {"2": (100, 220.2), "3": (100, 300)}
    assert limits(plant, at(12))["1"] == (100, 300)


def test_a_derating_below_the_minimum_takes_the_minimum_down(plant, fleet, log):
    log(fleet[0], at(8), mw_available=80)
    assert limits(plant)["1"] == (80, 80)


def test_only_a_unit_in_reserve_is_advised_to_start(plant, fleet, log):
    log(fleet[0], at(8))
    log(fleet[2], at(8), state="cold_reserve")
    with pytest.raises(
        UserError, match=r"cannot carry 450.MW.*from 100.MW to 300.MW.*started, the best first: Unit 3\."
    ):
        calculation.compare_modes(calculation.basis_at(plant), 450)


def test_units_out_of_service_and_units_with_no_capacity_take_no_part(plant, fleet):
    Equipment.objects.filter(pk=fleet[0].pk).update(retired_on=dt.date(2024, 7, 15))
    Equipment.objects.create(plant=plant, name="4")
    assert list(limits(plant)) == ["2", "3"]
    assert calculation.caveats([calculation.basis_at(plant)]).no_maximum == ["4"]


def test_the_supervisor_overrides_state_and_limits_and_pins_a_load(plant, fleet, log, override):
    log(fleet[0], at(8))
    log(fleet[1], at(8), mw_available=150)
    override(fleet[0], running=True)
    override(fleet[1], min_mw=120, max_mw=250)
    override(fleet[2], pinned_mw=180)
    assert limits(plant) == {"1": (100, 300), "2": (120, 250), "3": (180, 180)}


def test_an_override_holds_for_its_time_and_the_later_one_counts(plant, fleet, override):
    override(fleet[0], max_mw=250)
    override(fleet[0], running=False, start=at(23), end=at(30))
    assert [limits(plant, at(hour)).get("1") for hour in (10, 22, 23, 30)] == [(100, 300), (100, 250), None, (100, 250)]


def test_a_later_trip_or_derating_outranks_an_override(plant, fleet, log, override):
    override(fleet[0], running=True)
    override(fleet[1], max_mw=280, pinned_mw=270)
    log(fleet[0], at(10, 20))
    log(fleet[1], at(10, 20), mw_available=200)
    assert limits(plant) == {"2": (200, 200), "3": (100, 300)}
    assert [state.outranked for state in units_at(plant)] == [True, True, False]


def test_lifting_an_override_leaves_the_past_as_it_was(plant, fleet, clock, override, person):
    pin = override(fleet[0], pinned_mw=150)
    clock.now = at(12)
    settings.lift_override(pin, person("shift"))
    assert (limits(plant, at(11))["1"], limits(plant)["1"]) == ((150, 150), (100, 300))
    with pytest.raises(Conflict, match="already ended"):
        settings.lift_override(pin, person("shift"))


@pytest.mark.parametrize(
    ("word", "refusal"),
    [
        ({}, "would change nothing"),
        ({"pinned_mw": 350}, "outside the unit's limits; the nearest is 300"),
        ({"pinned_mw": 50}, "the nearest is 100"),
        ({"min_mw": 310}, "is above the maximum"),
        ({"min_mw": 200, "max_mw": 150}, "is above the maximum"),
        ({"running": False, "end": at(9)}, "must end in the future"),
    ],
)
def test_an_override_that_cannot_hold_is_refused(fleet, override, word, refusal):
    with pytest.raises(UserError, match=refusal):
        override(fleet[0], **word)
    assert not Override.objects.exists()


def test_whoever_saves_settings_second_is_told(fleet, person):
    settings.save_settings(fleet[0], person("shift"), {"min_mw": 110}, version=0)
    with pytest.raises(Conflict):
        settings.save_settings(fleet[0], person("engineer"), {"min_mw": 120}, version=0)
    assert UnitSettings.objects.get(unit=fleet[0]).min_mw == 110


def test_specific_fuel_use_given_for_a_curve_is_refused(fleet, person):
    with pytest.raises(UserError, match="Give fuel per hour"):
        settings.save_settings(fleet[0], person("shift"), {"points": [[100, 360], [300, 325]]})


def test_scores_come_from_the_latest_ranking_and_a_unit_with_none_is_average(plant, units, clock):
    for month, uses in ((5, (340, 320)), (6, (320, 340))):
        entries = {
            (unit.pk, dt.date(2024, month, 1)): Entry({"specific_fuel_use": use})
            for unit, use in zip(units, uses, strict=False)
        }
        save_entries(plant, None, entries)
    basis = calculation.basis_at(plant)
    assert basis.condition.month == dt.date(2024, 6, 1)
    assert [unit.score for unit in basis.running] == pytest.approx([0.5, -0.5, 0])
    assert "No score, so counted as average: Unit 3." in calculation.caveats([basis]).sentences()


def test_a_curve_is_scaled_by_actual_over_nominal_fuel_use(plant, fleet):
    UnitSettings.objects.update(coefficients=[10, 0.3, 0], scale_curve=True)
    plant.indicators.filter(code="specific_fuel_use").update(nominal=320)
    save_entries(plant, None, {(fleet[0].pk, dt.date(2024, 6, 1)): Entry({"specific_fuel_use": 336})})
    basis = calculation.basis_at(plant)
    sharings = calculation.compare_modes(basis, 600).sharings
    assert sharings[Mode.EQUAL].fuel == pytest.approx(70 * 1.05 + 70 + 70)
    assert sharings[Mode.LEAST_FUEL].setpoints_mw == (100, 250, 250)
    found = calculation.caveats([basis])
    assert (found.scaled, found.not_scaled) == (["1"], ["2", "3"])


def test_the_wall_form_takes_round_loads_and_both_ends(plant, fleet, log):
    log(fleet[0], at(8), mw_available=255)
    basis = calculation.basis_at(plant)
    assert [row.plant_mw for row in calculation.over_range(basis, Mode.EQUAL)] == [*range(300, 855, 50), 855]
    assert [row.plant_mw for row in calculation.over_range(basis, Mode.EQUAL, 350, 630, 140)] == [350, 490, 630]
