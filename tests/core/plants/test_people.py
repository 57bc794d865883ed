import pytest
from django.contrib.auth.models import User
from django.test import Client

from core.errors import UserError
from core.plants import tokens
from core.plants.models import Grant
from core.plants.services import people


def test_a_new_person_gets_a_password_that_is_shown_once(plant, signed_in):
    response = signed_in("admin").post("/plants/north/people/", {"username": "watch", "role": "shift"})
    assert User.objects.get(username="watch").check_password(response.context["secret"])
    assert "no-store" in response["Cache-Control"]
    assert response.context["secret"] not in str(list(plant.audit.values()))


def test_an_operator_needs_a_machine_of_their_kind(plant, units, person):
    with pytest.raises(UserError, match="Choose a boiler"):
        people.grant_role(plant, "op", "boiler", person("admin"), machine=plant.equipment.filter(kind="turbine")[0])


def test_a_taken_name_is_not_given_to_another_person(plant, other_plant, person):
    taken = person("chief", other_plant).username
    with pytest.raises(UserError, match="is taken"):
        people.grant_role(plant, taken.upper(), "shift", person("admin"), full_name="Another person")


def test_an_administrator_cannot_take_over_an_account_of_another_plant(plant, other_plant, person):
    theirs = person("chief", other_plant)
    people.grant_role(plant, theirs.username, "shift", person("admin"))
    with pytest.raises(UserError, match="beyond your plants"):
        people.reset_password(plant, theirs, person("admin"))


def test_a_reset_ends_the_old_sessions(person, signed_in):
    shift = signed_in("shift")
    response = signed_in("admin").post(f"/plants/north/people/{person('shift').pk}/reset-password/")
    assert person("shift").check_password(response.context["secret"])
    assert shift.get("/plants/north/equipment/").status_code == 302


def test_the_last_administrator_stays(person):
    admin = person("admin")
    with pytest.raises(UserError, match="needs an administrator"):
        people.withdraw_role(admin.grants.get(), admin)


def test_tokens_go_with_the_last_role(plant, person):
    user = person("shift")
    secret = tokens.issue(user, plant)
    people.withdraw_role(user.grants.get(), person("admin"))
    Grant.objects.create(user=user, plant=plant, role="shift")
    assert tokens.find(secret) is None


def test_the_installations_administrator_sees_only_plants_with_a_grant(plant):
    client = Client()
    client.force_login(User.objects.create_superuser("root"))
    assert client.get("/plants/north/people/").status_code == 404
    client.post("/new-plant/", {"name": "West", "code": "west", "timezone": "Asia/Baku"})
    assert client.get("/plants/west/people/").status_code == 200
    assert set(Grant.objects.values_list("role", flat=True)) == {"engineer", "admin"}
