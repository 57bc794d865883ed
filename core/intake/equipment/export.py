"""The plant's equipment as a table that imports again unchanged."""

from datetime import date

from django.utils.translation import gettext as _

from core.intake.equipment.reading import FIELDS
from core.intake.importing import Sample
from core.intake.services.downloads import Download
from core.plants.models import Kind, Plant
from core.reports import Column
from core.reports.values import Kind as ColumnKind

_KINDS: dict[str, ColumnKind] = {"number": "number", "moment": "date"}


def equipment_table(plant: Plant) -> Download:
    items = list(plant.equipment.select_related("parent").prefetch_related("aliases"))
    plates = sorted({name for item in items for name in item.attributes})
    columns = [Column(str(field.label), _KINDS.get(field.kind, "text")) for field in FIELDS]
    rows = [
        [
            item.name,
            str(Kind(item.kind).label),
            item.parent.name if item.parent else None,
            item.capacity_mw,
            item.in_service_from,
            item.retired_on,
            "; ".join(alias.spelling for alias in item.aliases.all()) or None,
            *(item.attributes.get(name) for name in plates),
        ]
        for item in items
    ]
    return _("Equipment"), [*columns, *map(Column, plates)], rows


def example() -> Sample:
    unit, boiler, turbine = (str(kind.label) for kind in (Kind.UNIT, Kind.BOILER, Kind.TURBINE))
    return Sample(
        [*(field.label for field in FIELDS), _("Maker"), _("Fuel")],
        [
            ["1", unit, None, 300, date(1985, 6, 1), None, None, None, _("gas")],
            ["1", boiler, "1", None, None, None, _("B-1"), _("Maker A"), None],
            ["1", turbine, "1", None, None, None, None, _("Maker B"), None],
        ],
    )
