import datetime as dt

import pytest

from core.plants.models import Equipment
from reliability.demo import add_published_outages
from reliability.kinds import all_kinds
from reliability.models import Analysis, Event
from reliability.services import analyses
from reliability.services.study import Settings


@pytest.fixture
def published(plant):
    """`plant` with the 44 published outages."""
    for name in "12345678":
        Equipment.objects.create(plant=plant, name=name, capacity_mw=300)
    add_published_outages(plant)
    return plant


@pytest.fixture
def record(plant):
    """`record("1", "2024-03-01 08:00", 12, device="pump")`; no hours leaves the event open."""

    def make(unit, start, hours, at=plant, state="forced", mw_lost=None, capacity=300, **attributes):
        machine, _ = Equipment.objects.get_or_create(
            plant=at, kind="unit", name=unit, defaults={"capacity_mw": capacity}
        )
        start = dt.datetime.fromisoformat(start).replace(tzinfo=at.zone)
        end = None if hours is None else start + dt.timedelta(hours=hours)
        return Event.objects.create(
            plant=at, equipment=machine, state=state, start=start, end=end, mw_lost=mw_lost, attributes=attributes
        )

    return make


@pytest.fixture
def analyse(plant):
    def run(kind="outages", user=None, at=plant, **settings):
        job = analyses.start(at, user, all_kinds()[kind].method, Settings(**settings))
        assert job.state == "done", job.error
        return Analysis.objects.get(pk=job.result["analysis"])

    return run
