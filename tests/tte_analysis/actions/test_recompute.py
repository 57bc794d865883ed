from datetime import UTC, datetime

import pytest

from tests.tte_analysis.actions.boilers import APRIL, FEBRUARY, JANUARY, MARCH, MAY
from tte_analysis.actions.models import Recommendation
from tte_analysis.actions.services import steps
from tte_analysis.actions.services.recompute import recompute
from tte_analysis.services.months import save_entries


def standing():
    return [(each.equipment.name, each.state) for each in Recommendation.objects.open()]


def test_a_new_month_brings_its_recommendations_through_a_job(plant, hot_flue):
    assert (str(hot_flue.equipment), hot_flue.indicator.code) == ("Boiler 1", "flue_gas_temp")
    assert (hot_flue.actual, hot_flue.target) == (150, 130)
    assert hot_flue.deviation == pytest.approx(-20 / 300**0.5)
    assert plant.jobs.get(kind="actions.recompute").state == "done"
    recompute(plant)
    assert Recommendation.objects.get() == hot_flue


def test_a_machine_gets_its_three_worst_and_nothing_that_is_barely_below_the_mean(enter):
    # In standard deviations, boiler 1 falls short by 1.15, 1.12, 1.09 and 1.00; boiler 2 by 0.4 on the last line.
    worst = {"excess_air": (1.6, 1.3, 1.2), "air_inleakage": (40, 20, 10), "aux_power_share": (3, 2.5, 2)}
    enter(JANUARY, 150, 120, 120, **worst, net_efficiency=(92, 86.5, 85.5))
    found = {(each.equipment.name, each.indicator.code) for each in Recommendation.objects.all()}
    assert found == {("1", "flue_gas_temp"), ("1", "excess_air"), ("1", "air_inleakage"), ("3", "net_efficiency")}


def test_one_that_persists_follows_the_latest_figures(enter, hot_flue):
    enter(FEBRUARY, 156, 120, 120)
    same = Recommendation.objects.get()
    assert (same.pk, same.since, same.month, same.actual, same.target) == (hot_flue.pk, JANUARY, FEBRUARY, 156, 132)


def test_a_correction_withdraws_what_nobody_has_taken(enter, hot_flue):
    enter(JANUARY, 120, 150, 120)
    assert standing() == [("2", "new")]


def test_removing_the_month_withdraws_them_too(plant, hot_flue):
    save_entries(plant, None, {(boiler.pk, JANUARY): None for boiler in plant.equipment.filter(kind="boiler")})
    recompute(plant)
    assert standing() == []


def test_what_someone_has_taken_stays_until_it_is_closed(enter, hot_flue, person):
    steps.assign(hot_flue, person("shop"), person("boiler"))
    enter(FEBRUARY, 120, 150, 120)
    hot_flue.refresh_from_db()
    assert standing() == [("2", "new"), ("1", "assigned")]
    assert (hot_flue.actual, hot_flue.deviation) == (120, None)


def test_a_month_of_standing_idle_changes_nothing(enter, hot_flue):
    enter(FEBRUARY, None, 120, 120)
    assert (standing(), Recommendation.objects.get().month) == ([("1", "new")], JANUARY)


def test_an_impossible_value_is_marked_as_doubtful(enter):
    enter(JANUARY, 1500, 120, 120)
    assert Recommendation.objects.get().doubtful


@pytest.mark.parametrize(("after", "outcome"), [(141, "improved"), (150, "unchanged"), (159, "worsened")])
def test_the_next_month_shows_whether_the_indicator_improved(plant, enter, hot_flue, person, after, outcome):
    steps.close(hot_flue, person("shop"), "done")
    recompute(plant)
    assert standing() == []
    enter(FEBRUARY, after, 120, 120)
    hot_flue.refresh_from_db()
    assert (hot_flue.outcome, hot_flue.actual, hot_flue.outcome_actual) == (outcome, 150, after)
    assert hot_flue.outcome_target == (after + 240) / 3
    assert standing() == [("1", "new")]


def test_the_outcome_is_that_of_the_first_month_that_can_show_the_work(enter, hot_flue, person):
    steps.close(hot_flue, person("shop"), "done")
    Recommendation.objects.update(closed_at=datetime(2024, 3, 2, tzinfo=UTC))
    for month, value in ((FEBRUARY, 155), (MARCH, None), (APRIL, 125), (MAY, 160)):
        enter(month, value, 120, 120)
    hot_flue.refresh_from_db()
    assert (hot_flue.outcome_month, hot_flue.outcome) == (APRIL, "improved")


def test_a_declined_one_comes_back_only_after_three_months(enter, hot_flue, person):
    steps.close(hot_flue, person("shop"), "declined", "Waits for the repair")
    enter(APRIL, 150, 120, 120)
    assert standing() == []
    enter(MAY, 150, 120, 120)
    assert standing() == [("1", "new")]
