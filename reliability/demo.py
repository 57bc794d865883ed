"""The example plants' event logs."""

import csv

from django.conf import settings

from core.plants.models import Kind, Plant
from reliability import demo_analyses
from reliability.made_log import made_log
from reliability.models import Event


def populate(made: Plant, published: Plant) -> None:
    add_published_outages(published)
    add_made_log(made)
    demo_analyses.populate(made, published)


def add_published_outages(plant: Plant) -> None:
    """The 44 forced outages of one year, as Farhadzadeh, Muradaliyev and Farzaliyev give them: without dates."""
    units = _units(plant)
    with (settings.ASSETS / "examples" / "published" / "forced_outages.csv").open(encoding="utf-8", newline="") as file:
        Event.objects.bulk_create(
            Event(
                plant=plant,
                equipment_id=units[row["unit"]],
                hours=float(row["hours"]),
                attributes={"device": row["device"]},
            )
            for row in csv.DictReader(file)
        )


def add_made_log(plant: Plant) -> None:
    units = _units(plant)
    Event.objects.bulk_create(
        Event(
            plant=plant,
            equipment_id=units[event.unit],
            state=event.state.value,
            derated=event.mw_lost is not None,
            start=event.start.replace(tzinfo=plant.zone),
            end=event.end and event.end.replace(tzinfo=plant.zone),
            mw_lost=event.mw_lost,
            attributes=event.attributes,
        ).fill_hours()
        for event in made_log(plant.now().date())
    )


def _units(plant: Plant) -> dict[str, int]:
    return dict(plant.equipment.filter(kind=Kind.UNIT).values_list("name", "pk"))
