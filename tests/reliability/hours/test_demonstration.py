"""The truths planted in the made log are found, whatever the date."""

import datetime as dt

import pytest
from django.utils import timezone

from core.plants.demo import create_plants
from reliability.demo import add_made_log
from reliability.methods.rules import Rule
from reliability.services import durations
from reliability.services.availability import AvailabilitySettings, plant_availability
from reliability.services.distributions import distributions
from reliability.services.log import load_log
from reliability.services.patterns import PatternSettings, plant_patterns
from reliability.services.status import Timeline
from reliability.services.study import Settings, Study


@pytest.mark.parametrize("today", ["2027-01-01 00:10", "2031-07-31 23:00"])
def test_the_planted_truths_are_found(db, monkeypatch, today):
    now = dt.datetime.fromisoformat(f"{today}+04:00")
    monkeypatch.setattr(timezone, "now", lambda: now)
    plant = create_plants()[0]
    add_made_log(plant)
    log = load_log(plant)

    study = Study(log, Settings())
    found = {g.variety: (g.verdict, g.confirmed) for g in durations.compare(study, "unit").groups if g.verdict.differs}
    assert found == {"4": ("longer", True), "2": ("longer", False)}
    assert (study.sample.rows, study.sample.events, study.sample.slices) == (246, 238, None)

    clusters = durations.clusters(Study(log, Settings(("unit", "device", "cause"), rule=Rule.STRICT))).clusters
    assert [cluster.where for cluster in clusters] == [{"unit": "4"}, {"device": "auxiliaries", "cause": "wear"}]

    months = plant_patterns(plant, PatternSettings(by="month"))
    busiest = sorted(months.counts, key=months.counts.get)[-3:]
    assert (months.pattern.verdict, sorted(busiest)) == ("pattern", ["6", "7", "8"])

    units = plant_availability(plant, AvailabilitySettings()).units
    assert [(u.name, u.trend.verdict, u.trend_confirmed) for u in units if u.trend.found] == [("7", "worsening", True)]
    assert list(Timeline(plant, plant.now()).at(plant.now())) == [units[7].equipment_id]


def test_the_slow_unit_differs_in_its_whole_distribution_and_the_unlucky_one_does_not(db, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: dt.datetime(2029, 5, 5, tzinfo=dt.UTC))
    plant = create_plants()[0]
    add_made_log(plant)
    groups = distributions(Study(load_log(plant), Settings()), "unit").groups
    assert [group.variety for group in groups if group.test.verdict == "differs"] == ["4"]
