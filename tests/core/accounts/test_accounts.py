from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from core.accounts import services
from core.errors import Conflict
from core.plants import tokens
from core.plants.models import AuditEntry, Grant

PASSWORD = "копчёный экономайзер"
NEW_ADMINISTRATOR = {"username": "first", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def user(person):
    user = person("engineer")
    user.set_password(PASSWORD)
    user.save()
    return user


def sign_in(name, password, client=None, **request):
    return (client or Client()).post("/sign-in/", {"username": name, "password": password}, **request).status_code


def lock_out(user):
    return [sign_in(f"{user.username}{' ' * spaces}", "wrong") for spaces in range(5)]


def test_signing_in_and_out(user, client):
    assert client.get("/password/").url == "/sign-in/?next=/password/"
    assert sign_in(user.username, PASSWORD, client) == 302
    assert client.get("/password/").status_code == 200
    client.post("/sign-out/")
    assert client.get("/password/").status_code == 302


def test_five_wrong_passwords_lock_that_name_at_that_address_for_ten_minutes(user):
    assert lock_out(user) == [200, 200, 200, 200, 429]
    assert sign_in(user.username, PASSWORD) == 429
    assert sign_in(user.username, PASSWORD, REMOTE_ADDR="127.0.0.2") == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=11))
    assert sign_in(user.username, PASSWORD) == 302


@pytest.mark.parametrize("name", ["", "a\0b", "я" * 1000])
def test_an_impossible_name_is_just_wrong(db, name):
    assert sign_in(name, "wrong") == 200


def test_changing_a_password_ends_the_other_sessions_and_is_audited(user, signed_in):
    here, elsewhere = signed_in("engineer"), signed_in("engineer")
    change = {"old_password": PASSWORD, "new_password1": "12345678", "new_password2": "12345678"}
    assert "entirely numeric" in here.post("/password/", change).text
    here.post("/password/", change | {"new_password1": "another good one", "new_password2": "another good one"})
    assert (here.get("/password/").status_code, elsewhere.get("/password/").status_code) == (200, 302)
    assert sign_in(user.username, "another good one") == 302
    assert AuditEntry.objects.get().action == "Changed their password"


def test_a_reset_from_the_command_line_lifts_the_lockout(user, capsys):
    lock_out(user)
    call_command("password", user.username)
    assert sign_in(user.username, capsys.readouterr().out.strip()) == 302
    assert sign_in(user.username, PASSWORD) == 200


def test_the_first_start_link_works_once(db, client):
    stale, link = services.new_first_start_path(), services.new_first_start_path()
    assert client.get(stale).status_code == 404
    assert client.post(link, NEW_ADMINISTRATOR | {"password2": "a slip"}).status_code == 200
    assert client.post(link, NEW_ADMINISTRATOR).url == "/"
    assert client.get("/password/").status_code == 200
    assert Client().post(link, NEW_ADMINISTRATOR | {"username": "second"}).status_code == 404
    assert list(User.objects.values_list("username", "is_superuser")) == [("first", True)]
    assert services.new_first_start_path() == ""


def test_of_two_who_opened_the_link_only_one_becomes_administrator(db):
    secret = services.new_first_start_path().split("/")[-2]
    services.create_administrator(secret, User(username="first"))
    with pytest.raises(Conflict):
        services.create_administrator(secret, User(username="second"))


def test_token_prints_the_token_alone(user, other_plant, capsys):
    Grant.objects.create(user=user, plant=other_plant, role="chief")
    call_command("token", user.username)
    printed = capsys.readouterr()
    assert tokens.find(printed.out.removesuffix("\n")).plant.code == "north"
    assert "is for the plant north" in printed.err
    call_command("token", user.username, "--plant", "south", "--read-only")
    token = tokens.find(capsys.readouterr().out.strip())
    assert (token.plant, token.read_only) == (other_plant, True)


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["nobody"], "no user called nobody"),
        (["engineer-north", "--plant", "west"], "no role in the plant west"),
    ],
)
def test_token_says_what_is_missing(user, capsys, arguments, told):
    with pytest.raises(SystemExit, match="2"):
        call_command("token", *arguments)
    printed = capsys.readouterr()
    assert (printed.out, told in printed.err) == ("", True)


def test_the_sign_in_without_a_password_does_not_exist_outside_the_demonstration(db, client):
    User.objects.create(username="chief")
    assert client.post("/demo/sign-in/", {"user": "chief"}).status_code == 404


@pytest.mark.urls("config.urls_demo")
def test_the_demonstration_signs_in_its_own_accounts_only(user):
    User.objects.create(username="chief")
    script = Client(enforce_csrf_checks=True)
    assert script.post("/demo/sign-in/", {"user": user.username}).status_code == 400
    assert script.post("/demo/sign-in/", {"user": "chief"}, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert script.post("/demo/sign-in/?next=//example.org/", {"user": "chief"}).url == "/"
    assert script.get("/password/").status_code == 200
