import pytest
from django.urls import reverse

from core.errors import Conflict, UserError
from tests.tte_analysis.actions.boilers import JANUARY
from tte_analysis.actions.models import Recommendation
from tte_analysis.actions.services import steps


def url(name, recommendation):
    return reverse(name, args=["north", recommendation.pk])


def test_each_step_is_kept_with_its_author(plant, hot_flue, person, signed_in):
    shop = signed_in("shop")
    shop.post(url("actions:assign", hot_flue), {"assignee": person("boiler").pk, "note": "<b>Blow the soot</b>"})
    signed_in("boiler").post(url("actions:acknowledge", hot_flue))
    page = shop.post(url("actions:close", hot_flue), {"state": "done"}, follow=True)
    assert list(hot_flue.steps.values_list("state", "author")) == [
        ("assigned", "shop-north"),
        ("acknowledged", "boiler-north"),
        ("done", "shop-north"),
    ]
    assert plant.audit.filter(action__contains="recommendation").count() == 3
    assert "&lt;b&gt;Blow the soot" in page.text


def test_declining_needs_a_reason(hot_flue, signed_in):
    page = signed_in("shop").post(url("actions:close", hot_flue), {"state": "declined", "note": " "})
    assert "Say why" in page.text
    assert Recommendation.objects.get().state == "new"


def test_whoever_comes_second_is_told_and_keeps_what_they_typed(hot_flue, person, signed_in):
    steps.assign(hot_flue, person("shop"), person("repairs"), version=0)
    late = {"assignee": person("boiler").pk, "note": "Mine", "version": 0}
    page = signed_in("shop").post(url("actions:assign", hot_flue), late)
    assert "Someone has just changed" in page.text
    assert "Mine</textarea>" in page.text
    steps.close(Recommendation.objects.get(), person("shop"), "done")
    with pytest.raises(Conflict):
        steps.acknowledge(hot_flue, person("boiler"))


def test_it_is_assigned_only_to_someone_who_will_see_it(hot_flue, person, other_plant):
    for outsider in (person("turbine"), person("admin"), person("shop", other_plant)):
        with pytest.raises(UserError, match="does not work on this machine"):
            steps.assign(hot_flue, person("shop"), outsider)


def test_staff_acknowledge_only_what_is_theirs(hot_flue, person, signed_in):
    repairs = signed_in("repairs")
    assert repairs.post(url("actions:acknowledge", hot_flue)).status_code == 403
    steps.assign(hot_flue, person("shop"), person("repairs"))
    response = repairs.post(url("actions:acknowledge", hot_flue), {"next": "//elsewhere.invalid/"})
    assert (response.url, Recommendation.objects.get().state) == ("/plants/north/", "acknowledged")


def test_an_operator_has_nothing_to_do_with_another_machine(enter, signed_in, api):
    enter(JANUARY, 120, 150, 120)
    other = Recommendation.objects.get()
    assert signed_in("boiler").post(url("actions:acknowledge", other)).status_code == 404
    assert api("boiler").get(reverse("actions-api:list", args=["north"])).json()["results"] == []


def test_the_whole_loop_by_rest(hot_flue, api):
    shop, operator = api("shop"), api("boiler")
    (listed,) = shop.get(reverse("actions-api:list", args=["north"]), {"state": "new"}).json()["results"]
    assert (listed["indicator"], listed["actual"], listed["target"], listed["assignee"]) == (
        "flue_gas_temp",
        150,
        130,
        None,
    )
    assert shop.post(url("actions-api:assign", hot_flue), {"assignee": "boiler-north"}).json()["state"] == "assigned"
    assert operator.post(url("actions-api:acknowledge", hot_flue), {"version": 0}).status_code == 409
    assert operator.post(url("actions-api:acknowledge", hot_flue), {"version": 1}).json()["state"] == "acknowledged"
    assert shop.post(url("actions-api:close", hot_flue), {"decision": "declined"}).status_code == 400
    assert shop.post(url("actions-api:close", hot_flue), {"decision": "done"}).json()["state"] == "done"
