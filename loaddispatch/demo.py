"""The demonstration's limits, fuel curves and plans. Those of the made plant are made."""

import csv
import datetime as dt
from contextlib import suppress

import numpy as np
from django.conf import settings
from django.contrib.auth.models import User

from core.errors import UserError
from core.plants.models import Plant, Role
from loaddispatch.methods.sharing import Mode
from loaddispatch.models import Override, UnitSettings
from loaddispatch.schedule import Period, day_bounds, steps_of
from loaddispatch.services import plans
from loaddispatch.services.fleet import Fleet, units_of
from loaddispatch.services.in_force import awaiting_approval, day_in_force

# Hour of the day → the share of the units' range that the plant load takes up.
DAILY_SHAPE = {0: 0.45, 4: 0.3, 6: 0.36, 9: 0.72, 13: 0.66, 17: 0.72, 20: 0.88, 24: 0.45}
SLOW_UNIT, MEASURED_UNIT = "2", "6"


def populate(made: Plant, published: Plant) -> None:
    for number, unit in enumerate(units_of(made)):
        # Tonnes of standard fuel an hour: about 330 g/kWh at full load.
        coefficients = [8.0, round(0.277 + 0.001 * (number * 3 % 8), 3), 0.00008]
        points = [[90, 34.2], [160, 55.4], [230, 77.3], [300, 100.1]] if unit.name == MEASURED_UNIT else None
        UnitSettings.objects.create(
            unit=unit,
            min_mw=90.0,
            ramp_mw_per_min=0.4 if unit.name == SLOW_UNIT else 3.0,
            coefficients=None if points else coefficients,
            points=points,
            scale_curve=True,
        )
    _add_published_units(published)
    refresh(made)


def refresh(made: Plant) -> None:
    """Approved plans that fit the plant for today and tomorrow, and a draft to approve."""
    supervisor = User.objects.filter(grants__plant=made, grants__role=Role.SHIFT).order_by("pk").first()
    if supervisor is None:
        return
    now = made.now()
    today, tomorrow = now.date(), now.date() + dt.timedelta(days=1)
    # A visitor may have left the units in a state that no plan can meet.
    with suppress(UserError):
        for day in (today, tomorrow):
            start, end = day_bounds(day, made.zone)
            ahead = [each for each in day_in_force(made, day) if each.slot.end > now]
            covered = sum((each.slot.end - each.slot.start for each in ahead), dt.timedelta())
            if covered < end - max(start, now) or any(each.stale for each in ahead):
                schedule = _schedule(made, day, since=max(start, now) if ahead else start)
                plans.approve(plans.draft(made, supervisor, schedule, Mode.CONDITION, whole=not ahead), supervisor)
        start = day_bounds(tomorrow, made.zone)[0]
        if not awaiting_approval(made).filter(valid_from=start).exists():
            plans.draft(made, supervisor, _schedule(made, tomorrow, start), Mode.LEAST_FUEL)


def _schedule(plant: Plant, day: dt.date, since: dt.datetime) -> list[Period]:
    """Half-hourly loads that the units can carry at any time from `since` to the day's end."""
    start, end = day_bounds(day, plant.zone)
    fleet = Fleet(plant, since, end)
    running = [[state for state in fleet.at(moment) if state.running] for moment in (since, *fleet.changes())]
    least = max(sum(state.min_mw for state in states) for states in running)
    most = min(sum(state.max_mw for state in states) for states in running)
    schedule = []
    for begins, ends in steps_of(day, plant.zone, minutes=30):
        share = float(
            np.interp((begins - start) / dt.timedelta(hours=1), list(DAILY_SHAPE), list(DAILY_SHAPE.values()))
        )
        load = min(max(round(least + share * (most - least), -1), least), most)
        schedule.append(Period(begins, ends, load))
    return schedule


def _add_published_units(plant: Plant) -> None:
    """Seven units ran. Their scores are recovered from the published loads, not taken from a ranking."""
    path = settings.ASSETS / "examples" / "published" / "running_units.csv"
    with path.open(encoding="utf-8", newline="") as file:
        rows = {row.pop("unit"): row for row in csv.DictReader(file)}
    for unit in units_of(plant):
        if unit.name in rows:
            UnitSettings.objects.create(unit=unit, **{name: float(cell) for name, cell in rows[unit.name].items()})
        else:
            UnitSettings.objects.create(unit=unit, min_mw=90.0)
            Override.objects.create(unit=unit, start=dt.datetime(2000, 1, 1, tzinfo=dt.UTC), running=False)
