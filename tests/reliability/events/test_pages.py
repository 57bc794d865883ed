import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from reliability.models import Event, Spelling
from reliability.services import events as editing
from reliability.services.words import own_words

LIST = "/plants/north/events/"


@pytest.fixture
def events(plant, units):
    def record(machine, day, hours, state, **values):
        start = day and dt.datetime(2024, 3, day, 10, tzinfo=plant.zone)
        return Event.objects.create(plant=plant, equipment=machine, start=start, hours=hours, state=state, **values)

    return [
        record(units[0], 1, 5, "automatic_trip", attributes={"Cause": "Tube leak"}),
        record(units[0].parts.first(), 5, 48, "current_repair", attributes={"Cause": "<b>plan</b>"}),
        record(units[1], 9, None, "forced", attributes={"Cause": "leak"}, mw_available=100),
        record(units[2], None, 7, "forced"),
    ]


def typed(response):
    """What the form on this page would send if nothing were touched."""
    fields = response.context["form"]
    with timezone.override(response.context["plant"].zone):
        shown = {field.html_name: field.field.widget.format_value(field.value()) for field in fields}
    return {name: value or "" for name, value in shown.items()}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("", [2, 1, 0, 3]),
        ("unit=1", [1, 0]),
        ("unit=2&unit=3", [2, 3]),
        ("where=unit=1", [0]),
        ("state=forced", [2, 0, 3]),
        ("state=automatic_trip&state=planned", [1, 0]),
        ("since=2024-03-06&until=2024-03-09", [1]),
        ("since=2024-03-09&last=2024-03-09", [2]),
        ("until=0001-01-01", []),
        ("where=cause=tube LEAK&where=Cause=leak&where=month=3", [2, 0]),
        ("where=Cause=", [3]),
        ("text=LEAK&derating=no", [0]),
        ("open=1", [2]),
        ("order=-hours&state=all", [1, 3, 0, 2]),
        ("unit=9", []),
        ("unit=9&text=leak", []),
        ("where=colour=red", []),
        ("since=0001-01-01&state=asleep&ids=x", []),
    ],
)
def test_filters(events, signed_in, query, expected):
    response = signed_in("repairs").get(f"{LIST}?{query}")
    assert list(response.context["page"]) == [events[index] for index in expected]


def test_a_link_to_chosen_events_shows_no_other_plants(events, signed_in, other_plant):
    ids = {"ids": f"{events[0].pk},{events[3].pk}"}
    assert len(signed_in("chief").get(LIST, ids).context["page"]) == 2
    assert len(signed_in("chief", other_plant).get("/plants/south/events/", ids).context["page"]) == 0


def test_the_unfiltered_list_leads_to_what_needs_attention(events, signed_in, plant):
    Event.objects.create(plant=plant, equipment=events[0].equipment, start=events[0].start, hours=1)
    page = signed_in("engineer").get(LIST).text
    assert "Still open: 1" in page
    assert "Overlapping: 2" in page
    assert events[0] in signed_in("engineer").get(LIST, {"check": "overlapping"}).context["page"]


def test_an_events_page_points_out_a_mistyped_year(events, signed_in, plant, units):
    usual = [events[0].start + dt.timedelta(days=day) for day in range(40, 52)]
    *_, right, slip = (
        Event.objects.create(plant=plant, equipment=units[2], start=start, hours=1)
        for start in [*usual, events[0].start.replace(year=2014)]
    )
    pages = [signed_in("chief").get(event.get_absolute_url()).text for event in (right, slip)]
    assert ["years away from every other event" in page for page in pages] == [False, True]


def test_markup_stays_text(events, signed_in):
    client = signed_in("engineer")
    for url in (LIST, f"{LIST}{events[1].pk}/", f"{LIST}{events[1].pk}/correct/", f"{LIST}spellings/"):
        page = client.get(url).text
        assert "&lt;b&gt;plan" in page
        assert "<b>" not in page


def test_the_list_takes_no_more_queries_as_the_log_grows(events, signed_in, plant, units):
    client, counts = signed_in("chief"), []
    for _ in range(2):
        with CaptureQueriesContext(connection) as queries:
            client.get(LIST)
        counts.append(len(queries))
        Event.objects.bulk_create(Event(plant=plant, equipment=units[n % 3], hours=1) for n in range(80))
    assert counts[0] == counts[1]


def test_an_empty_log_says_what_to_do(signed_in):
    assert "Import a log" in signed_in("engineer").get(LIST).text


def test_a_refused_event_keeps_what_was_typed(events, signed_in, units):
    sent = {"equipment": units[0].pk, "state": "forced", "start": "2024-05-02T10:00", "attribute:Cause": "new cause"}
    response = signed_in("shift").post(f"{LIST}add/", sent | {"end": "2024-05-01T10:00"})
    assert response.context["form"].errors == {"end": ["The end must come after the start."]}
    assert "new cause" in response.text
    signed_in("shift").post(f"{LIST}add/", sent | {"hours": "1,5", "new_name": "Shift", "new_variety": "B"})
    event = Event.objects.get(hours=1.5)
    assert (event.end, event.attributes) == (
        dt.datetime(2024, 5, 2, 8, 30, tzinfo=dt.UTC),
        {"Cause": "new cause", "Shift": "B"},
    )


def test_saving_an_untouched_form_changes_nothing_even_in_the_repeated_hour(plant, units, signed_in):
    plant.timezone = "Europe/Berlin"
    plant.save()
    start = dt.datetime(2024, 10, 27, 1, 30, 15, tzinfo=dt.UTC)
    event = Event.objects.create(
        plant=plant, equipment=units[0], start=start, hours=2, mw_lost=0.5, attributes={"a b": "c"}
    )
    client, url = signed_in("engineer"), f"{LIST}{event.pk}/correct/"
    form = typed(client.get(url))
    assert client.post(url, form).status_code == 302
    assert Event.objects.get().version == 1
    assert "clocks went forward" in client.post(url, form | {"start": "2024-03-31T02:30"}).text


def test_the_second_editor_sees_the_other_change_and_may_then_save(events, signed_in, person):
    client, url = signed_in("engineer"), f"{LIST}{events[0].pk}/correct/"
    form = typed(client.get(url)) | {"attribute:Cause": "mine"}
    editing.correct_event(events[0], person("shift"), {"attributes": {"Cause": "theirs"}}, 1)
    told = client.post(url, form)
    assert all(words in told.text for words in ("nothing was saved", "shift-north", "theirs", 'value="mine"'))
    assert Event.objects.get(pk=events[0].pk).attributes == {"Cause": "theirs"}
    client.post(url, form | {"version": told.context["form"]["version"].value()})
    assert Event.objects.get(pk=events[0].pk).attributes == {"Cause": "mine"}


def test_deleting_needs_the_version_that_was_seen(events, signed_in, plant):
    url = reverse("reliability:event-delete", args=[plant.code, events[0].pk])
    signed_in("shift").post(url, {"version": 7})
    assert Event.objects.count() == 4
    signed_in("shift").post(url, {"version": 1})
    assert Event.objects.count() == 3
    assert plant.audit.get().changes["Attributes"] == ["Cause: Tube leak", None]


def test_state_words_are_set_changed_and_removed(plant, signed_in):
    client = signed_in("engineer")
    client.post(f"{LIST}words/", {"word": "НР", "meaning": "forced"})
    client.post(f"{LIST}words/", {"word": "HP", "meaning": "maintenance"})
    assert own_words(plant) == {"HP": "maintenance"}
    client.post(f"{LIST}words/", {"remove": plant.state_words.get().pk})
    assert own_words(plant) == {}


def test_spellings_are_joined_on_their_page(events, signed_in):
    client = signed_in("engineer")
    assert "Tick the spellings" in client.post(f"{LIST}spellings/", {"spelling": ["leak"]}).text
    client.post(f"{LIST}spellings/", {"spelling": ["leak", "Tube leak"], "variety": "Tube leak"})
    assert str(Spelling.objects.get()) == "leak → Tube leak"
    assert len(client.get(LIST, {"where": "Cause=Tube leak"}).context["page"]) == 2


@pytest.mark.browser
def test_a_shift_supervisor_records_and_closes_an_event(browse, person, units):
    page = browse(person("shift"))
    page.goto(LIST)
    page.get_by_role("link", name="Record an event").click()
    page.get_by_label("Equipment").select_option(label="Unit 2")
    page.get_by_label("Start").fill("2024-03-01T10:00")
    page.get_by_role("button", name="Save").click()
    page.get_by_label("Back in service at").fill("2024-03-01T16:30")
    page.get_by_role("button", name="Close the event").click()
    page.get_by_text("The event is closed.").wait_for()
    assert list(Event.objects.values_list("equipment__name", "hours")) == [("2", 6.5)]
