import datetime as dt

import pytest

from core.plants.models import Equipment
from reliability.models import Event
from tests.tte_analysis.published import MONTH
from tte_analysis.indicators import IDLE, Entry
from tte_analysis.periods import parse_month
from tte_analysis.services.months import save_entries


@pytest.fixture
def machine(plant):
    """`machine("boiler", "1")`, made with its unit if need be."""

    def find(kind, name):
        unit, _ = Equipment.objects.get_or_create(plant=plant, kind="unit", name=name)
        if kind == "unit":
            return unit
        return Equipment.objects.get_or_create(plant=plant, kind=kind, name=name, defaults={"parent": unit})[0]

    return find


@pytest.fixture
def enter(plant, machine):
    """`enter("2024-03", {"1": {"net_efficiency": 84}, "2": None})`: None is an object that did not run."""

    def save(month, rows, kind="boiler"):
        entries = {
            (machine(kind, name).pk, parse_month(month)): Entry.of(cells, ()) if cells else IDLE
            for name, cells in rows.items()
        }
        return save_entries(plant, None, entries)

    return save


@pytest.fixture
def published_month(enter):
    enter("2024-03", MONTH)


@pytest.fixture
def log(plant, machine):
    """`log("1", "current_repair", "2024-03-10", "2024-04-20")`"""

    def add(name, state, start, end, kind="unit"):
        start, end = (text and dt.datetime.fromisoformat(text).replace(tzinfo=plant.zone) for text in (start, end))
        return Event.objects.create(plant=plant, equipment=machine(kind, name), state=state, start=start, end=end)

    return add
