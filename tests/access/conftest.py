"""The demonstration, built once for all the walks, and a visitor of every kind."""

from dataclasses import dataclass

import pytest
from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.test import Client

from core.plants import tokens
from core.plants.demo import ACCOUNTS
from core.plants.models import Equipment, Grant, Plant, Role
from core.system.seeding import seed


@dataclass
class Visitor:
    session: str = ""
    token: str = ""

    def ask(self, method, url, language="en"):
        """One request, with whatever it changed undone."""
        client = Client(headers={"Accept-Language": language})
        if url.startswith("/api/") and self.token:
            client.defaults["HTTP_AUTHORIZATION"] = f"Token {self.token}"
        elif self.session:
            client.cookies[settings.SESSION_COOKIE_NAME] = self.session
        with transaction.atomic():
            response = getattr(client, method)(url)
            response.body = response.getvalue()
            transaction.set_rollback(True)
        return response


def visitor(user, plant):
    client = Client()
    client.force_login(user)
    return Visitor(client.cookies[settings.SESSION_COOKIE_NAME].value, tokens.issue(user, plant))


def stranger():
    user = User.objects.create_user("stranger")
    plant = Plant.objects.create(code="elsewhere", name="Соседняя ТЭС")
    machines = {kind: Equipment.objects.create(plant=plant, kind=kind, name="1") for kind in ("boiler", "turbine")}
    for role in Role.values:
        Grant.objects.create(user=user, plant=plant, role=role, equipment=machines.get(role))
    return visitor(user, plant)


@pytest.fixture(scope="package")
def _demonstration(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        made, _ = seed()
        people = {str(role): visitor(User.objects.get(username=name), made) for name, role in ACCOUNTS.items()}
        yield people | {"stranger": stranger(), "nobody": Visitor()}
        transaction.set_rollback(True)


@pytest.fixture
def visitors(_demonstration, db):
    return _demonstration


@pytest.fixture
def made(visitors):
    return Plant.objects.get(code="demo")
