import datetime as dt
from types import SimpleNamespace

import pytest
from django.utils import timezone

from loaddispatch.methods.sharing import Mode
from loaddispatch.models import UnitSettings
from loaddispatch.services import plans
from reliability.models import Event
from tests.loaddispatch.days import at, hourly


@pytest.fixture
def clock(monkeypatch):
    """Stands at 10:20 until a test sets `clock.now`."""
    shown = SimpleNamespace(now=at(10, 20))
    monkeypatch.setattr(timezone, "now", lambda: shown.now.astimezone(dt.UTC))
    return shown


@pytest.fixture
def fleet(units, clock):
    """Three units of 100 to 300 MW, scored 0.2, 0 and −0.2."""
    for unit, score in zip(units, (0.2, 0.0, -0.2), strict=True):
        UnitSettings.objects.create(unit=unit, min_mw=100, score=score)
    return units


@pytest.fixture
def log(plant):
    def record(unit, start, end=None, state="forced", **more):
        return Event.objects.create(plant=plant, equipment=unit, state=state, start=start, end=end, **more)

    return record


@pytest.fixture
def drafted(plant, fleet, person):
    def make(*loads, first=10, mode=Mode.EQUAL):
        return plans.draft(plant, person("shift"), hourly(*loads, first=first), mode)

    return make


@pytest.fixture
def approved(drafted, person):
    return lambda *loads, **options: plans.approve(drafted(*loads, **options), person("chief"))
