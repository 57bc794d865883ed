"""Fixtures for every test: two plants, people in each role, REST clients and a browser."""

import pytest
from django.contrib.auth.models import User
from django.core.cache import cache
from django.test import Client
from django.utils import translation
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings
from rest_framework.test import APIClient

from core.plants import tokens
from core.plants.models import Equipment, Grant, Kind, Plant

pytest_plugins = ["tests.browser"]

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=50, database=None, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("seeded")


def pytest_itemcollected(item):
    if item.get_closest_marker("django_db") or {"db", "transactional_db", "live_server"} & {*item.fixturenames}:
        item.add_marker("database")


@pytest.fixture(autouse=True)
def _fresh_start():
    cache.clear()
    with translation.override("en"):
        yield


@pytest.fixture
def plant(db):
    return Plant.objects.create(code="north", name="North plant", timezone="Europe/Moscow")


@pytest.fixture
def other_plant(db):
    return Plant.objects.create(code="south", name="South plant", timezone="Asia/Baku")


@pytest.fixture
def units(plant):
    """Units 1 to 3 of `plant`, 300 MW each, with a boiler and a turbine of the same name."""
    made = [Equipment.objects.create(plant=plant, name=name, capacity_mw=300) for name in "123"]
    for unit in made:
        for kind in (Kind.BOILER, Kind.TURBINE):
            Equipment.objects.create(plant=plant, kind=kind, name=unit.name, parent=unit)
    return made


@pytest.fixture
def person(plant):
    """`person("engineer")`, or `person("engineer", other_plant)`. An operator gets the plant's first such machine."""

    def make(role, at=plant):
        user, _ = User.objects.get_or_create(username=f"{role}-{at.code}")
        Grant.objects.get_or_create(user=user, plant=at, role=role, equipment=at.equipment.filter(kind=role).first())
        return user

    return make


@pytest.fixture
def signed_in(person, plant):
    """`signed_in("engineer").get(url)`"""

    def make(role, at=plant):
        client = Client()
        client.force_login(person(role, at))
        return client

    return make


@pytest.fixture
def api(person, plant):
    """`api("engineer").post(url, {...})`, with a real token."""

    def make(role, at=plant, read_only=False):
        return APIClient(HTTP_AUTHORIZATION=f"Token {tokens.issue(person(role, at), at, read_only=read_only)}")

    return make
