import pytest

from loaddispatch.models import Plan, UnitSettings
from loaddispatch.services.settings import save_settings
from tests.loaddispatch.days import at

ROOT = "/api/v1/plants/north/"
SETPOINTS = ROOT + "setpoints/"


def test_setpoints_for_now(api, approved):
    plan = approved(600, 750)
    assert api("client").get(SETPOINTS).json() == {
        "plant": "north",
        "plant_mw": 600,
        "mode": "equal",
        "valid_from": "2024-07-15T10:20:00+03:00",
        "valid_until": "2024-07-15T11:00:00+03:00",
        "plan": plan.pk,
        "approved_by": "chief-north",
        "approved_at": "2024-07-15T10:20:00+03:00",
        "stale": False,
        "stale_reason": None,
        "setpoints": [{"unit": name, "mw": 200} for name in "123"],
    }


@pytest.mark.parametrize("moment", ["2024-07-15T11:00", "2024-07-15T08:59:59Z", "2024-07-15T12:30:00+04:00"])
def test_setpoints_for_a_time(api, approved, moment):
    approved(600, 750)
    assert api("client").get(f"{SETPOINTS}?at={moment}").json()["plant_mw"] == 750


@pytest.mark.parametrize("moment", ["soon", "", "0001-01-01T00:00:00Z", "9999-12-31T23:59:59"])
def test_a_wrong_time_is_refused(api, fleet, moment):
    response = api("client").get(SETPOINTS, {"at": moment})
    assert (response.status_code, list(response.json())) == (400, ["at"])


def test_no_approved_plan_is_404_with_a_reason_and_never_old_numbers(api, clock, approved, drafted):
    approved(600)
    drafted(750, first=11)
    client = api("client")
    assert client.get(SETPOINTS).status_code == 200
    clock.now = at(11)
    response = client.get(SETPOINTS, HTTP_ACCEPT_LANGUAGE="en")
    assert (response.status_code, response.json()) == (
        404,
        {"detail": "There is no approved plan for 2024-07-15 11:00."},
    )


def test_the_etag_holds_until_the_answer_changes(api, fleet, clock, approved, person):
    approved(600, 750)
    client = api("client")

    def poll(etag):
        return client.get(SETPOINTS, HTTP_IF_NONE_MATCH=etag, HTTP_ACCEPT_LANGUAGE="en")

    etag = client.get(SETPOINTS)["ETag"]
    clock.now = at(10, 59)
    assert (poll(etag).status_code, poll(etag).content, poll(f"W/{etag}")["ETag"]) == (304, b"", etag)
    save_settings(fleet[0], person("shift"), {"max_mw": 280})
    stale = poll(etag)
    assert (stale.json()["stale"], stale.json()["stale_reason"][:31]) == (True, "Unit 1: the limits have changed")
    approved(450, 450)
    assert poll(stale["ETag"]).json()["plant_mw"] == 450


def test_a_stop_that_the_log_foretold_shows_within_a_second(api, fleet, log, clock, approved):
    approved(600)
    log(fleet[0], at(10, 20 + 1 / 60))
    client = api("client")
    assert not client.get(SETPOINTS).json()["stale"]
    clock.now = at(10, 20 + 1 / 60)
    assert client.get(SETPOINTS).json()["stale"]


def test_no_token_is_401_and_another_plants_is_404(client, api, approved, other_plant):
    approved(600)
    assert client.get(SETPOINTS).status_code == 401
    assert api("client", other_plant).get(SETPOINTS).status_code == 404


def test_the_whole_day(api, fleet, log, approved, drafted):
    approved(600, 750, first=22)
    approved(300, first=24)
    drafted(900, first=22)
    log(fleet[0], at(23, 30))
    client = api("client")
    day = client.get(ROOT + "day-plan/")
    assert [(each["plant_mw"], each["stale"]) for each in day.json()["intervals"]] == [(600, False), (750, True)]
    assert client.get(ROOT + "day-plan/", HTTP_IF_NONE_MATCH=day["ETag"]).status_code == 304
    assert client.get(ROOT + "day-plan/?date=2024-07-16").json()["intervals"][0]["plant_mw"] == 300
    assert client.get(ROOT + "day-plan/?date=2024-07-17").status_code == 404


def test_a_read_only_token_may_distribute_and_nothing_is_stored(api, fleet):
    UnitSettings.objects.update(coefficients=[10, 0.3, 0.0001])
    answer = api("client").post(ROOT + "distribute/", {"plant_mw": 600, "mode": "condition"}).json()
    assert answer["setpoints"] == [{"unit": "1", "mw": 300}, {"unit": "2", "mw": 200}, {"unit": "3", "mw": 100}]
    assert (answer["fuel"], answer["fuel_equal"]) == pytest.approx((224, 222))
    assert not Plan.objects.exists()


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"plant_mw": 250}, "To be stopped, the worst first: Unit 3."),
        ({"plant_mw": 600, "mode": "least-fuel"}, "There is none for: Unit 1, Unit 2, Unit 3."),
        ({"plant_mw": 600, "mode": "cheap"}, "mode"),
        ({"plant_mw": "NaN"}, "plant_mw"),
        ({"plant_mw": True}, "plant_mw"),
        ({}, "plant_mw"),
    ],
)
def test_distribute_says_why_not(api, fleet, body, words):
    response = api("client").post(ROOT + "distribute/", body, HTTP_ACCEPT_LANGUAGE="en")
    assert response.status_code == 400
    assert words in response.text


def test_a_plan_is_drafted_and_approved(api, fleet):
    shift, schedule = api("shift"), [{"start": "2024-07-15T10:00", "end": "2024-07-15T12:00", "plant_mw": 450}]
    draft = shift.post(ROOT + "plans/", {"mode": "equal", "schedule": schedule}).json()
    address = f"{ROOT}plans/{draft['id']}/"
    assert (draft["approval"], draft["intervals"][0]["setpoints"][0]) == (None, {"unit": "1", "mw": 150})
    assert api("shift", read_only=True).post(address + "approve/").status_code == 403
    assert api("chief").post(address + "approve/").json()["approved_by"] == "chief-north"
    assert (shift.post(address + "approve/").status_code, shift.delete(address).status_code) == (409, 409)
    assert [plan["id"] for plan in shift.get(ROOT + "plans/").json()["results"]] == [draft["id"]]
    assert shift.get(SETPOINTS).json()["plant_mw"] == 450
