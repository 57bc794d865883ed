"""Events as a table that can be imported again unchanged."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from core.names import name_key
from core.plants.models import Plant
from core.reports import Column
from core.reports.description import Row
from reliability.models import Event
from reliability.reading.fields import LABELS
from reliability.services.finding import Found, Machines


def export_table(plant: Plant, events: Found) -> tuple[list[Column], Iterator[Row]]:
    """Every field has its column, also when empty, so that no attribute is taken for one on the way back."""
    names = Machines(plant).names
    attributes: dict[str, str] = {}
    for values in Event.objects.filter(plant=plant).order_by("pk").values_list("attributes", flat=True).iterator():
        for name in values:
            attributes.setdefault(name_key(name), name)
    columns = [
        Column(LABELS["unit"]),
        Column(LABELS["state"]),
        Column(LABELS["start"], "datetime"),
        Column(LABELS["end"], "datetime"),
        Column(LABELS["hours"], "number", _("h"), 2),
        *(Column(LABELS[field], "number", _("MW")) for field in ("mw_available", "mw_lost", "capacity")),
        Column(LABELS["id"]),
        Column(LABELS["revision"], "number"),
        *(Column(name) for name in attributes.values()),
    ]

    def row(event: Event) -> Row:
        own = {name_key(name): variety for name, variety in event.attributes.items()}
        return [
            names[event.equipment_id],
            event.label,
            *(moment and moment.astimezone(plant.zone) for moment in (event.start, event.end)),
            event.hours,
            event.mw_available,
            event.mw_lost,
            event.capacity_mw,
            event.external_id or None,
            event.revision,
            *(own.get(key) for key in attributes),
        ]

    return columns, map(row, events)
