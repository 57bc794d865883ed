"""A made plant of any size, with something for every desk to show. Its figures are random and mean nothing."""

import datetime as dt

import numpy as np
from django.contrib.auth.models import User

from core.jobs.services import jobs_at_once
from core.plants.models import Equipment, Grant, Kind, Origin, Plant, Role
from loaddispatch.methods.sharing import Mode
from loaddispatch.schedule import Period
from loaddispatch.services import plans
from reliability.kinds import all_kinds
from reliability.models import Event
from reliability.services import analyses
from reliability.services.study import Settings
from tte_analysis.actions.services import steps
from tte_analysis.actions.services.recompute import recompute
from tte_analysis.indicators import shipped
from tte_analysis.models import MonthRecord
from tte_analysis.periods import add_months

HOUR = dt.timedelta(hours=1)
DEVICES = ["boiler", "turbine", "auxiliaries", "generator", "transformer"]


def made_plant(code: str, units: int, years: int) -> tuple[Plant, dict[str, User]]:
    """The plant, and a user for each role. Each unit has two events a month, and a planned repair every year."""
    rng = np.random.default_rng(1)
    plant = Plant.objects.create(code=code, name="Made plant", timezone="Europe/Moscow", origin=Origin.MADE)
    for number in map(str, range(1, units + 1)):
        unit = Equipment.objects.create(plant=plant, name=number, capacity_mw=300)
        for kind in (Kind.BOILER, Kind.TURBINE):
            Equipment.objects.create(plant=plant, kind=kind, name=number, parent=unit)
    people = {role: User.objects.create(username=f"{role}-{code}") for role in Role.values}
    for role, user in people.items():
        Grant.objects.create(plant=plant, user=user, role=role, equipment=plant.equipment.filter(kind=role).first())
    months = [add_months(plant.now().date(), -back) for back in range(12 * years, 0, -1)]
    _add_log(plant, months, rng)
    _add_months(plant, months, rng)
    _add_recommendations(plant, people, months)
    with jobs_at_once():
        analyses.start(plant, people[Role.ENGINEER], all_kinds()["outages"].method, Settings(attributes=("unit",)))
    start = plant.now().astimezone(dt.UTC).replace(minute=0, second=0, microsecond=0)
    day = [Period(start + hour * HOUR, start + (hour + 1) * HOUR, units * (170 + 4 * hour)) for hour in range(24)]
    plans.approve(plans.draft(plant, people[Role.SHIFT], day, Mode.CONDITION), people[Role.SHIFT])
    plans.draft(plant, people[Role.SHIFT], day, Mode.EQUAL)
    return plant, people


def _add_log(plant: Plant, months: list[dt.date], rng: np.random.Generator) -> None:
    events = []
    for place, unit in enumerate(plant.equipment.filter(kind=Kind.UNIT)):
        for back, month in enumerate(reversed(months)):
            planned = back % 12 == place % 9 + 1
            spells = [("forced", 2, min(rng.lognormal(3, 0.8) * (4 if place == 0 else 1), 200))]
            spells += [("planned", 12, 300) if planned else ("reserve", 15, 48)]
            for state, day, hours in spells:
                start = dt.datetime(month.year, month.month, day, tzinfo=plant.zone)
                event = Event(plant=plant, equipment=unit, state=state, start=start, end=start + hours * HOUR)
                event.attributes = {"device": str(rng.choice(DEVICES))}
                events.append(event.fill_hours())
    Event.objects.bulk_create(events, batch_size=500)


def _add_months(plant: Plant, months: list[dt.date], rng: np.random.Generator) -> None:
    records = []
    for item in plant.equipment.all():
        own = [each for each in shipped() if each.kind == item.kind]
        usual = np.array([((each.low or 0) + (each.high or 100)) / 2 for each in own])
        # The first unit is the worst in everything, so that its operators have work to do.
        handicap = np.array([-0.04 * each.sign for each in own]) if item.name == "1" else 0
        for month in months:
            values = usual * (1 + handicap + rng.normal(0, 0.01, len(own)))
            cells = {each.code: round(value, 3) for each, value in zip(own, values.tolist(), strict=True)}
            if "net_efficiency" in cells:
                cells["gross_efficiency"] = cells["net_efficiency"] + 3
            records.append(MonthRecord(plant=plant, equipment=item, month=month, values=cells, output_mwh=150_000))
    MonthRecord.objects.bulk_create(records, batch_size=500)


def _add_recommendations(plant: Plant, people: dict[str, User], months: list[dt.date]) -> None:
    recompute(plant, months[-2])
    for each in steps.of_plant(plant).open()[::4]:
        steps.close(each, people[Role.SHOP], "done")
    recompute(plant)
    for each in steps.of_plant(plant).open().exclude(equipment__name="1")[::3]:
        steps.assign(each, people[Role.SHOP], people[Role.REPAIRS])
