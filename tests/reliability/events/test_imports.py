"""Logs that grow: nothing is doubled, nothing is lost, and every import can be taken back."""

import datetime as dt

import pytest
from django.urls import reverse
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import UserError
from core.intake.options import ReadOptions
from core.intake.services.confirming import import_now, run_undo
from core.plants.models import Equipment
from core.reports import Column
from core.reports.workbook import table_workbook
from reliability.importers import EventImporter
from reliability.models import Event
from reliability.services import events as editing
from reliability.services.history import versions
from reliability.services.log import load_log
from reliability.services.records import Record
from reliability.services.words import own_words
from tests.needs import real_file

HEADER = "Unit,State,Start,End,Cause"
LEAK = "1,Forced,2024-03-01 10:00,2024-03-01 15:00,leak"
OPEN = "2,Forced,2024-03-30 04:00,,"
CLOSED = "2,Forced,2024-03-30 04:00,2024-04-01 04:00,fire"
REQUESTS = "ID,Revision,Unit,State,Start,End,Status"


@pytest.fixture
def send(plant, person):
    def upload(*lines, header=HEADER, **choices):
        return import_now(
            plant, person("engineer"), "events", "log.csv", "\n".join([header, *lines]).encode(), **choices
        )

    return upload


def counts(upload):
    return upload.new, upload.changed, upload.same


def hours():
    return list(Event.objects.order_by("start", "pk").values_list("hours", flat=True))


def whole_log():
    return {
        event.pk: (Record.of(event), event.upload_id, event.row, event.as_imported) for event in Event.objects.all()
    }


def at(plant, *parts):
    return dt.datetime(*parts, tzinfo=plant.zone)


def test_rows_are_stored_on_the_plants_clock_and_their_units_are_created(send, plant):
    assert counts(send(LEAK, OPEN)) == (2, 0, 0)
    event = Event.objects.get(start=dt.datetime(2024, 3, 1, 7, tzinfo=dt.UTC))
    assert (event.equipment.name, event.hours, event.attributes, event.row) == ("1", 5, {"Cause": "leak"}, 2)
    assert Event.objects.get(end=None).is_open


def test_the_same_rows_in_another_spelling_add_nothing(send):
    send(LEAK, OPEN)
    assert counts(send(LEAK, OPEN)) == (0, 0, 2)
    assert counts(send("1.0;АР;01.03.2024 10:00;5;LEAK", header="Блок;Состояние;Начало;Часы;cause")) == (0, 0, 1)
    assert Event.history.count() == 0


def test_next_months_file_closes_revises_and_adds(send):
    send(LEAK, OPEN)
    april = send(LEAK.replace("15:00", "16:00"), CLOSED, "1,ТР,2024-04-10,2024-04-12,")
    assert (counts(april), hours()) == ((1, 2, 0), [6, 48, 48])
    assert "End: 2024-03-01 15:00 → 2024-03-01 16:00" in str(april.preview["changes"])
    changed, added = versions(Event.objects.get(hours=6))
    assert (added.kind, changed.source, changed.user.username) == ("added", "import", "engineer-north")
    assert {change.label: change.worded for change in changed.changes} == {
        "End": ["2024-03-01 15:00", "2024-03-01 16:00"],
        "Duration, h": ["5", "6"],
    }


def test_an_old_file_does_not_reopen_an_event_or_erase_its_cause(send):
    send(CLOSED)
    assert counts(send(OPEN)) == (0, 0, 1)
    assert (hours(), Event.objects.get().attributes) == ([48], {"Cause": "fire"})


def test_a_file_with_no_states_leaves_the_stored_state(send):
    send("1,КР,2024-03-01,2024-03-02,")
    assert counts(send("1,2024-03-01,2024-03-02", header="Unit,Start,End")) == (0, 0, 1)


def test_a_corrected_start_or_state_is_the_same_event_but_an_extension_is_another(send):
    send(LEAK)
    assert counts(send(LEAK.replace("10:00", "10:20"))) == (0, 1, 0)
    assert counts(send(LEAK.replace("10:00", "10:20").replace("Forced", "MO"))) == (0, 1, 0)
    assert counts(send("1,MO,2024-03-01 14:00,2024-03-02 02:00,leak")) == (1, 0, 0)


def test_revisions_move_a_request_and_older_ones_are_left_out(send):
    first, third = "17,1,1,PO,2024-05-14,2024-05-16,", "17,3,1,PO,2024-07-01,2024-07-06,"
    send(first, header=REQUESTS)
    assert counts(send(third, header=REQUESTS)) == (0, 1, 0)
    assert send(first, "18,1,2,MO,2024-05-20,2024-05-21,", header=REQUESTS).skipped == 1
    assert hours() == [24, 120]


def test_row_numbers_that_start_again_in_every_file_overwrite_nothing(send):
    header = "ID,Unit,Start,Hours"
    send("1,1,2024-03-01,5", "2,1,2024-03-20,6", header=header)
    assert counts(send("1,1,2024-04-02,7", "2,1,2024-04-09,8", header=header)) == (2, 0, 0)


def test_a_request_cancelled_later_is_removed_and_an_old_file_does_not_bring_it_back(send, person):
    approved, other = "17,1,1,PO,2024-05-14,2024-05-16,Approved", "18,1,2,MO,2024-05-20,2024-05-21,"
    send(approved, other, header=REQUESTS)
    before = whole_log()
    cancelled = send("17,2,1,PO,2024-05-14,2024-05-16,Cancelled", header=REQUESTS)
    assert (counts(cancelled), hours()) == ((0, 1, 0), [24])
    assert counts(send(approved, other, header=REQUESTS)) == (0, 0, 1)
    run_undo(cancelled, person("engineer"))
    assert whole_log() == before


def test_cancelling_one_request_leaves_another_for_the_same_days(send):
    send("18,1,1,PO,2024-05-14,2024-05-16,Approved", header=REQUESTS)
    send("17,1,1,PO,2024-05-14,2024-05-16,Cancelled", "19,1,2,MO,2024-05-20,2024-05-21,", header=REQUESTS)
    assert hours() == [48, 24]


def test_a_new_row_under_an_event_that_was_never_closed_is_pointed_out(send):
    send(OPEN)
    later = send(LEAK, "2,ТР,2025-06-01,2025-06-05,")
    assert [warning for warning in later.preview["warnings"] if "already in the log: row 3." in warning]


def test_undated_rows_repeat_as_often_as_the_file_has_them(send):
    header = "Unit,Hours,Device"
    send("1,5,boiler", "1,5,boiler", header=header)
    assert counts(send("1,5,boiler", "1,5,boiler", "1,5,boiler", "1,5,turbine", header=header)) == (2, 0, 2)
    assert counts(send("1,5,boiler", header=header, answers={"undated": "new"})) == (1, 0, 0)


def test_an_unknown_word_is_asked_about_once(send, plant):
    row = "1,ЗРР,2024-03-01,2024-03-02,"
    with pytest.raises(UserError, match="ЗРР"):
        send(row, LEAK)
    assert not Event.objects.exists()
    send(row, LEAK, answers={"word:ЗРР": "maintenance", "word:Forced": "forced"})
    assert own_words(plant) == {"ЗРР": "maintenance"}
    send(row.replace("-03-", "-04-"))
    assert Event.objects.filter(state="maintenance").count() == 2


def test_a_correction_by_hand_outlives_later_files(send, plant):
    send(LEAK)
    editing.correct_event(Event.objects.get(), None, {"start": at(plant, 2024, 2, 27, 10)}, 1)
    assert counts(send(LEAK)) == (0, 0, 1)
    assert counts(send(LEAK.replace("leak", "fire"))) == (0, 1, 0)
    disputed = send(LEAK.replace("10:00", "10:30").replace("leak", "fire"))
    assert any("correction stands: row 2" in warning for warning in disputed.preview["warnings"])
    assert (hours(), Event.objects.get().attributes) == ([77], {"Cause": "fire"})


def test_an_event_deleted_by_hand_stays_deleted_until_its_import_is_undone(send, person):
    first = send(LEAK, OPEN)
    editing.delete_event(Event.objects.get(hours=5), None, 1)
    again = send(LEAK, OPEN)
    assert (counts(again), again.skipped) == ((0, 0, 1), 1)
    run_undo(first, person("engineer"))
    assert counts(send(LEAK, OPEN)) == (2, 0, 0)


def test_the_journal_closes_what_the_shift_recorded(send, plant, units, person):
    editing.add_event(plant, None, {"equipment": units[1], "start": at(plant, 2024, 3, 30, 4, 10)})
    before, upload = whole_log(), send(CLOSED)
    assert (counts(upload), hours()) == ((0, 1, 0), [48])
    run_undo(upload, person("engineer"))
    assert whole_log() == before


def test_undoing_does_not_lose_a_later_correction_unasked(send, person):
    upload = send(LEAK)
    corrected = editing.correct_event(Event.objects.get(), None, {"state": "maintenance"}, 1)
    with pytest.raises(UserError, match="corrected by hand: Unit 1, 2024-03-01 10:00"):
        run_undo(upload, person("engineer"))
    editing.take_back_corrections(corrected, None, 2)
    run_undo(upload, person("engineer"))
    assert (Event.objects.count(), Event.history.count(), Equipment.objects.count()) == (0, 0, 0)


ROWS = st.tuples(
    st.sampled_from("12"),
    st.sampled_from(["U1", "ТР"]),
    st.integers(1, 4),
    st.sampled_from(["", 5, 30]),
    st.sampled_from(["", "a", "b"]),
)


@settings(max_examples=8)
@given(st.lists(st.lists(ROWS, min_size=1, max_size=6), min_size=2, max_size=3))
def test_any_files_add_nothing_the_second_time_and_undo_in_turn(send, person, files):
    done = []
    for rows in files:
        lines = [f"{unit},{state},2024-03-0{day},{length},{cause}" for unit, state, day, length, cause in rows]
        done.append((whole_log(), send(*lines, header="Unit,State,Start,Hours,Cause")))
        after = whole_log()
        assert counts(send(*lines, header="Unit,State,Start,Hours,Cause"))[:2] == (0, 0)
        assert whole_log() == after
    for before, upload in reversed(done):
        run_undo(upload, person("engineer"))
        assert whole_log() == before


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_an_export_imports_again_unchanged(plant, other_plant, units, person, signed_in, language, kind):
    for each in (plant, other_plant):
        each.timezone = "Europe/Berlin"
        each.save()
    repeated_hour = dt.datetime(2024, 10, 27, 1, 30, 15, tzinfo=dt.UTC)
    odd = {"Причина": '=1+1; "так"', "Category": "planned", "Status": "-5", "Type": "007"}
    for values in [
        {"equipment": units[0], "state": "warm_reserve", "start": repeated_hour, "hours": 2, "attributes": odd},
        {"equipment": units[0].parts.get(kind="boiler"), "start": at(plant, 2024, 1, 1), "external_id": "0012"},
        {"equipment": units[1], "hours": 1.234, "state": "emergency_request", "revision": 2},
        {"equipment": units[1], "hours": 1.234, "state": "emergency_request", "revision": 2},
        {"equipment": units[2], "derated": True, "start": at(plant, 2024, 2, 1), "hours": 9, "mw_available": 120.5},
        {"equipment": units[2], "start": at(plant, 2024, 3, 1), "hours": 9, "mw_lost": 20.125, "capacity_mw": 310},
    ]:
        editing.add_event(plant, None, values)
    url = reverse("reliability:events", args=[plant.code])
    content = signed_in("chief").get(url, {"format": kind}, headers={"Accept-Language": language}).content
    assert counts(import_now(plant, person("engineer"), "events", f"log.{kind}", content)) == (0, 0, 6)

    import_now(other_plant, person("engineer", other_plant), "events", f"log.{kind}", content)
    here, there = (
        sorted(
            str(
                sorted(
                    (
                        Record.of(event).to_json() | {"equipment_id": 0, "attributes": sorted(event.attributes.items())}
                    ).items()
                )
            )
            for event in each.events.all()
        )
        for each in (plant, other_plant)
    )
    assert there == here
    assert sorted(load_log(other_plant).unit.values()) == sorted(load_log(plant).unit.values())


@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_template_can_be_imported(plant, units, person, language):
    with translation.override(language):
        template = EventImporter().template(plant)
        content = table_workbook("", [Column(str(title)) for title in template.header], template.rows)
    import_now(plant, person("engineer"), "events", "template.xlsx", content)
    log = load_log(plant)
    assert (log.hours.tolist(), log.derating.tolist(), log.mw_lost[2]) == ([41.5, 240, 12], [False, False, True], 120)


def test_the_real_log_goes_in_once_from_either_format(plant, person):
    options = ReadOptions(columns={"unit": ["Facility_Code"], "state": ["Reason"]}, only={"Reason": ["Forced"]})
    paths = [real_file(f"wem_aemr_outages_2016_2017.{kind}") for kind in ("csv", "xlsx")]
    uploads = [import_now(plant, person("engineer"), "events", path.name, path.read_bytes(), options) for path in paths]
    assert list(map(counts, uploads)) == [(987, 0, 0), (0, 0, 987)]
