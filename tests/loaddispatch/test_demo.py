import csv
import datetime as dt

import pytest

from core.plants.demo import create_plants
from loaddispatch import demo
from loaddispatch.methods.sharing import Mode
from loaddispatch.reports.wall import review_reports
from loaddispatch.services import calculation
from loaddispatch.services.in_force import awaiting_approval, day_in_force, in_force
from reliability.models import Event
from tests.needs import PUBLISHED
from tte_analysis.indicators import Entry
from tte_analysis.services.months import save_entries


@pytest.fixture
def plants(db, clock):
    made, published = create_plants()
    demo.populate(made, published)
    return made, published


def test_there_is_always_a_plan_that_fits_the_present_and_a_draft(plants, clock):
    made = plants[0]
    assert (len(day_in_force(made, made.now().date())), made.plans.count()) == (48, 3)
    demo.refresh(made)
    assert made.plans.count() == 3

    Event.objects.create(plant=made, equipment=made.equipment.get(kind="unit", name="2"), start=clock.now)
    assert in_force(made).stale
    for later in (dt.timedelta(minutes=50), dt.timedelta(days=40)):
        clock.now += later
        demo.refresh(made)
        assert not in_force(made).stale
        assert not in_force(made, clock.now + dt.timedelta(hours=24)).stale
        assert awaiting_approval(made).count() == 1


def test_the_published_plants_wall_form_is_the_published_table(plants):
    with (PUBLISHED / "load_distribution.csv").open(encoding="utf-8") as file:
        printed = [[float(cell) for cell in row] for row in list(csv.reader(file))[1:]]
    rows = calculation.over_range(calculation.basis_at(plants[1]), Mode.CONDITION, 770, 1750, 140)
    assert [[row.plant_mw, *row.setpoints_mw] for row in rows] == [pytest.approx(row, abs=0.15) for row in printed]


def test_the_monthly_review_gets_the_wall_form_of_its_own_ranking_only(plant, units, clock):
    june = dt.date(2024, 6, 1)
    save_entries(
        plant, None, {(unit.pk, june): Entry({"specific_fuel_use": 320 + 5 * i}) for i, unit in enumerate(units)}
    )
    assert [report.title for report in review_reports(plant, june)] == ["Load distribution among the units"]
    assert review_reports(plant, dt.date(2024, 5, 1)) == []
