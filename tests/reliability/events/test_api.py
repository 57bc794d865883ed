import pytest

from reliability.models import Event

EVENTS = "/api/v1/plants/north/events/"
TRIP = {"unit": "2", "state": "automatic_trip", "start": "2024-03-01T10:00:00", "attributes": {"Cause": " leak "}}


def test_an_event_is_recorded_closed_and_deleted(api, units):
    client = api("shift")
    made = client.post(EVENTS, TRIP)
    expected = {"start": "2024-03-01T10:00:00+03:00", "open": True, "family": "forced", "attributes": {"Cause": "leak"}}
    assert made.status_code == 201
    assert expected.items() <= made.json().items()
    url = f"{EVENTS}{made.json()['id']}/"
    closed = client.patch(url, {"end": "2024-03-01T12:00:00Z", "version": 1}).json()
    assert (closed["hours"], closed["open"], closed["version"]) == (5, False, 2)
    assert client.patch(url, {"hours": 8}).json()["end"] == "2024-03-01T18:00:00+03:00"
    assert client.patch(url, {"state": "planned", "version": 1}).status_code == 409
    history = client.get(f"{url}history/").json()
    assert [(entry["kind"], entry["user"]) for entry in history] == [("changed", "shift-north")] * 2 + [
        ("added", "shift-north")
    ]
    assert client.delete(f"{url}?version=1").status_code == 409
    assert (client.delete(url).status_code, Event.objects.count()) == (204, 0)


def test_what_is_read_can_be_sent_back_unchanged(api, units):
    client = api("engineer")
    event = client.post(EVENTS, TRIP | {"unit": "1 (boiler)", "hours": 2.5}).json()
    assert client.patch(f"{EVENTS}{event['id']}/", event).json() == event


def test_the_list_is_filtered_and_paged(api, units):
    for unit in "1223":
        api("engineer").post(EVENTS, {"unit": unit, "state": "forced", "hours": 3})
    page = api("client").get(EVENTS, {"unit": ["2", "3"], "state": "forced", "page_size": 2}).json()
    assert (page["count"], [event["unit"] for event in page["results"]]) == (3, ["2", "2"])
    assert api("client").get(EVENTS, {"since": "0001-01-01"}).status_code == 400


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("unit", "9"),
        ("state", "asleep"),
        ("end", "2024-02-01T00:00:00"),
        ("start", "0001-01-01T00:00:00Z"),
        ("start", None),
        ("hours", "NaN"),
        ("hours", 0),
        ("mw_lost", -1),
        ("capacity_mw", 0),
        ("attributes", {"": "x"}),
        ("attributes", {"a\u0000": "x"}),
    ],
)
def test_a_wrong_value_is_named(api, units, field, value):
    response = api("engineer").post(EVENTS, TRIP | {field: value})
    assert (response.status_code, field in response.json(), Event.objects.count()) == (400, True, 0)
