"""The stored log: loading it, its revision, what is down, and changing it by hand."""

import datetime as dt

import pytest
from django.db import IntegrityError, transaction

from core.errors import Conflict
from core.plants.models import Equipment
from reliability.models import Event, Spelling
from reliability.services import events as editing
from reliability.services import words
from reliability.services.health import log_health
from reliability.services.log import load_log, log_revision
from reliability.services.status import Timeline

MARCH = dt.datetime(2024, 3, 1, 10, tzinfo=dt.UTC)
HOUR = dt.timedelta(hours=1)


def record(machine, start=MARCH, hours=5, **values):
    return Event.objects.create(plant=machine.plant, equipment=machine, start=start, hours=hours, **values)


def test_the_log_has_every_unit_and_exact_times(plant, units):
    record(units[0], MARCH + dt.timedelta(seconds=1))
    record(units[0].parts.get(kind="boiler"), None, 2.5)
    log = load_log(plant)
    assert log.unit.varieties == ("1", "1 (boiler)", "2", "3")
    assert (log.start[0], log.hours.tolist()) == (MARCH.timestamp() + 1, [5, 2.5])
    assert (log.units["1 (boiler)"].parent, log.capacity[0]) == ("1", 300)


def test_a_period_takes_the_events_that_touch_it(plant, units):
    midnight = dt.datetime(2024, 3, 1, tzinfo=plant.zone)
    starts = [
        (midnight - 5 * HOUR, 5),
        (midnight - HOUR, 5),
        (midnight - 99 * HOUR, None),
        (midnight + 24 * HOUR, 1),
        (None, 3),
    ]
    events = [record(units[0], start, hours) for start, hours in starts]
    log = load_log(plant, since=dt.date(2024, 3, 1), until=dt.date(2024, 3, 2))
    assert log.ids.tolist() == [events[1].pk, events[2].pk]


def test_events_inherit_the_nameplate_and_spellings_are_one_variety(plant, units):
    Equipment.objects.filter(pk=units[0].pk).update(attributes={"Fuel": "gas"})
    record(units[0], attributes={"Узел": "Котёл"})
    record(units[0], attributes={"узел": "KOTЕЛ", "fuel": "oil"})
    record(units[0].parts.first(), attributes={"Узел": "КА"})
    record(units[1], attributes={"Узел": "к/а"})
    assert load_log(plant).column("fuel").values() == ["gas", "oil", "gas", ""]
    words.join_spellings(plant, None, "Узел", ["к/а", "КА"], "КА")
    words.join_spellings(plant, None, "Узел", ["КА", "Котёл"], "котёл")
    assert load_log(plant).column("Узел").varieties == ("котёл",)
    words.part_spelling(plant, None, Spelling.objects.get(spelling="к/а").pk)
    assert load_log(plant).column("Узел").values() == ["котёл"] * 3 + ["к/а"]


def test_a_capacity_entered_later_turns_megawatts_lost_into_a_derating(plant):
    unit = Equipment.objects.create(plant=plant, name="1")
    record(unit, mw_lost=100)
    assert not load_log(plant).derating[0]
    Equipment.objects.update(capacity_mw=300)
    assert load_log(plant).derating[0]


def test_pooled_plants_keep_their_units_apart(plant, other_plant, units):
    record(units[0])
    record(Equipment.objects.create(plant=other_plant, name="1"))
    log = load_log([plant, other_plant])
    assert (log.unit.values(), log.column("plant").values()) == (["north/1", "south/1"], ["north", "south"])
    assert len(load_log(plant)) == 1


def test_the_revision_moves_with_whatever_an_analysis_sees_and_nothing_else(plant, other_plant, units):
    event = record(units[0], attributes={"cause": "leak"})
    seen = [log_revision(plant)]
    for change in (
        lambda: editing.correct_event(event, None, {"state": "planned"}, None),
        lambda: Equipment.objects.filter(pk=units[0].pk).update(attributes={"fuel": "gas"}),
        lambda: words.join_spellings(plant, None, "cause", ["leak"], "tube leak"),
        lambda: (editing.delete_event(event, None, None), record(units[0], version=2)),
    ):
        change()
        seen.append(log_revision(plant))
    assert len(set(seen)) == 5
    before_june = log_revision(plant, until=dt.date(2024, 6, 1))
    record(Equipment.objects.create(plant=other_plant, name="1"))
    record(units[0], MARCH + 5000 * HOUR)
    assert log_revision(plant, until=dt.date(2024, 6, 1)) == before_june


def status_at(plant, moment):
    return Timeline(plant, moment).at(moment)


def test_what_is_down_or_derated(plant, units):
    record(units[0], state="cold_reserve")
    record(units[1], mw_lost=50)
    record(units[1], mw_available=200, hours=None)
    record(units[2].parts.get(kind="turbine"))
    found = status_at(plant, MARCH)
    assert [(found[unit.pk].down, found[unit.pk].in_reserve, found[unit.pk].mw_available) for unit in units] == [
        (True, True, 0),
        (False, False, 200),
        (True, False, 0),
    ]
    assert list(status_at(plant, MARCH + 5 * HOUR)) == [units[1].pk]
    assert status_at(plant, MARCH - HOUR) == {}


def test_a_unit_with_two_boilers_runs_at_half_on_one(plant, units):
    record(Equipment.objects.create(plant=plant, name="1B", kind="boiler", parent=units[0]))
    status = status_at(plant, MARCH)[units[0].pk]
    assert (status.down, status.mw_available) == (False, 150)


def test_health_counts_open_overlapping_and_unlikely_events_in_three_queries(plant, units, django_assert_num_queries):
    record(units[0])
    record(units[0], MARCH + HOUR)
    record(units[1], MARCH - 20_000 * HOUR, hours=10_000)
    still_open = record(units[2], hours=None, state="reserve")
    with django_assert_num_queries(3):
        health = log_health(plant)
    assert (health.events, health.open_events, health.overlapping, health.unlikely) == (4, [still_open], 2, 1)


def test_whoever_edits_second_is_told_who_came_first(plant, units, person):
    event = record(units[0], hours=None)
    editing.close_event(event, person("shift"), MARCH + HOUR, 1)
    for late in (
        lambda: editing.correct_event(event, None, {"state": "planned"}, 1),
        lambda: editing.close_event(event, None, MARCH + 2 * HOUR, 1),
        lambda: editing.delete_event(event, None, 1),
    ):
        with pytest.raises(Conflict, match="shift-north"):
            late()
    assert list(Event.objects.values_list("state", "hours")) == [("forced", 1)]
    entry = plant.audit.get()
    assert (entry.action, entry.changes["End"]) == ("Event closed", [None, "2024-03-01 14:00"])


def test_a_double_click_records_one_event(plant, units):
    editing.add_event(plant, None, {"equipment": units[0], "start": MARCH})
    with pytest.raises(Conflict):
        editing.add_event(plant, None, {"equipment": units[0], "start": MARCH})


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"hours": 0},
        {"end": MARCH, "hours": 1},
        {"start": MARCH, "end": MARCH - HOUR, "hours": 1},
        {"hours": 1, "state": "asleep"},
        {"hours": 1, "state": "reserve", "derated": True},
        {"hours": 1, "mw_lost": -1},
    ],
)
def test_the_database_refuses_an_impossible_event(plant, units, values):
    with pytest.raises(IntegrityError), transaction.atomic():
        Event.objects.bulk_create([Event(plant=plant, equipment=units[0], **values)])
