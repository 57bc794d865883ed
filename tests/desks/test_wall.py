import datetime as dt

import pytest

from desks.wall import wall
from loaddispatch.methods.sharing import Mode
from loaddispatch.schedule import Period
from loaddispatch.services import plans
from reliability.models import Event
from tests.tte_analysis.actions.boilers import FEBRUARY, JANUARY, enter
from tte_analysis.actions.services import steps
from tte_analysis.actions.services.recompute import recompute

HOUR = dt.timedelta(hours=1)


@pytest.fixture
def boiler(plant, units):
    return plant.equipment.get(kind="boiler", name="1")


@pytest.fixture
def planned(plant, units, person):
    """600 MW now and 750 from the hour after next, in equal shares."""
    start = plant.now().astimezone(dt.UTC).replace(minute=0, second=0, microsecond=0)
    schedule = [Period(start + hour * HOUR, start + (hour + 1) * HOUR, mw) for hour, mw in enumerate([600, 600, 750])]
    plans.approve(plans.draft(plant, person("shift"), schedule, Mode.EQUAL), person("shift"))


def test_the_setpoint_is_that_of_the_machines_unit(plant, boiler, planned):
    load = wall(plant, boiler).load
    assert (load.now, load.next, load.alarm) == ("200", "250\u00a0MW", "")


def test_a_trip_of_another_unit_makes_the_plan_stale_on_this_wall_too(plant, units, boiler, planned, signed_in):
    Event.objects.create(plant=plant, equipment=units[2], start=plant.now() - dt.timedelta(seconds=1))
    page = signed_in("boiler").get(f"/plants/north/wall/{boiler.pk}/?part").text
    assert "The plan is out of date" in page
    assert "Unit 3 is stopped" in page
    assert "wall-load stale" in page


def test_with_no_approved_plan_there_is_no_number(plant, boiler):
    load = wall(plant, boiler).load
    assert load.now == "—"
    assert "no approved plan" in load.alarm


def test_place_and_weak_links_are_told_against_the_month_before(plant, boiler):
    enter(plant, JANUARY, 120, 130, 140)
    enter(plant, FEBRUARY, 150, 121, 119)
    recompute(plant)
    shown = wall(plant, boiler)
    assert (shown.place.place, shown.place.out_of, shown.movement) == (3, 3, "▼ Down 2 places in a month")
    (link,) = shown.links
    assert (float(link.actual), float(link.target), link.trend) == (150, 130, "Worse than the month before")


def test_what_was_assigned_is_never_crowded_out_of_the_three(plant, boiler, person):
    enter(plant, JANUARY, 150, 120, 120)
    recompute(plant)
    steps.assign(plant.recommendations.get(), person("shop"), person("boiler"))
    worse = {"excess_air": (1.6, 1.2, 1.2), "air_inleakage": (40, 10, 10), "aux_power_share": (3, 2, 2)}
    enter(plant, FEBRUARY, 120, 120, 121, **worse)
    recompute(plant)
    codes = [link.recommendation.indicator.code for link in wall(plant, boiler).links]
    assert (len(codes), codes[0]) == (3, "flue_gas_temp")


def test_an_operator_cannot_open_another_machines_wall(plant, units, signed_in):
    other = plant.equipment.get(kind="boiler", name="2")
    assert signed_in("boiler").get(f"/plants/north/wall/{other.pk}/").status_code == 403
