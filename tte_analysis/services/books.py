"""A stretch of a plant's months, read from the database once."""

import datetime as dt
from collections import defaultdict
from functools import cached_property

from django.db.models import Exists, Max, OuterRef, Q, QuerySet

from core.plants.models import Equipment, Kind, Plant
from core.results import from_json, to_json
from reliability.periods import add_months, months_between
from reliability.services.availability import forced_shares
from tte_analysis.indicators import KINDS, Entry, Indicator
from tte_analysis.methods.slips import HISTORY_MONTHS
from tte_analysis.methods.table import Values
from tte_analysis.models import ENTRY_FIELDS, Closing, MonthRecord
from tte_analysis.periods import Period


class Books:
    """Everything is fetched when first needed, in a number of queries that does not depend on the data."""

    def __init__(self, plant: Plant, first: dt.date, last: dt.date) -> None:
        self.plant, self.first, self.last = plant, first, last
        self._values: dict[tuple[str, dt.date], Values] = {}

    @classmethod
    def up_to(cls, plant: Plant, period: Period) -> "Books":
        """With the year before, which trends and the search for slips look back on."""
        return cls(plant, add_months(period.first, -HISTORY_MONTHS), period.last)

    @classmethod
    def whole(cls, plant: Plant) -> "Books":
        months = months_with_data(plant) or [plant.now().date().replace(day=1)]
        return cls(plant, add_months(months[0], -HISTORY_MONTHS), months[-1])

    @cached_property
    def equipment(self) -> dict[int, Equipment]:
        return {item.pk: item for item in self.plant.equipment.all()}

    @cached_property
    def entries(self) -> dict[dt.date, dict[int, Entry]]:
        """Month → id of the equipment → entry; empty for a month with none."""
        found: dict[dt.date, dict[int, Entry]] = defaultdict(dict)
        records = MonthRecord.objects.filter(plant=self.plant, month__range=(self.first, self.last))
        for month, equipment_id, *fields in records.values_list("month", "equipment_id", *ENTRY_FIELDS):
            found[month][equipment_id] = Entry(*fields)
        return found

    def objects(self, kind: str) -> list[Equipment]:
        return [item for item in self.equipment.values() if item.kind == kind]

    def values(self, kind: str, month: dt.date) -> Values:
        """The objects' own values, by their names."""
        if (kind, month) not in self._values:
            entries = self.entries[month]
            self._values[kind, month] = {i.name: entries[i.pk].values for i in self.objects(kind) if i.pk in entries}
        return self._values[kind, month]

    def parts(self, unit: Equipment, kind: str) -> list[Equipment]:
        return self._parts.get((unit.pk, kind), [])

    def catalogue(self, period: Period | None = None) -> list[Indicator]:
        """The indicators in use. A closed month keeps those that it was closed with."""
        if period and period.length == 1 and period.first in self._frozen:
            return from_json(list[Indicator], self._frozen[period.first]["catalogue"])
        return self._catalogue

    def forced_shares(self, month: dt.date) -> dict[int, float]:
        """Each unit's forced time share over the twelve months that end with this one, in per cent."""
        if month in self._frozen:
            return from_json(dict[int, float], self._frozen[month]["forced_shares"])
        return {unit: 100 * share for unit, share in self.logged_shares.get(month, {}).items()}

    @cached_property
    def logged_shares(self) -> dict[dt.date, dict[int, float]]:
        """The same from 0 to 1, as the log now has them, whether the month is closed or not."""
        return forced_shares(self.plant, months_between(self.first, self.last))

    def basis(self, month: dt.date) -> dict:
        """What a month's results rest on besides its own data, as a closing stores it."""
        return to_json({"catalogue": self.catalogue(), "forced_shares": self.forced_shares(month)})

    @cached_property
    def _parts(self) -> dict[tuple[int | None, str], list[Equipment]]:
        parts = defaultdict(list)
        for item in self.equipment.values():
            parts[item.parent_id, item.kind].append(item)
        return parts

    @cached_property
    def _catalogue(self) -> list[Indicator]:
        return [item.indicator for item in self.plant.indicators.filter(in_use=True)]

    @cached_property
    def _frozen(self) -> dict[dt.date, dict]:
        closings = Closing.objects.filter(plant=self.plant, reopened_at=None, month__range=(self.first, self.last))
        return dict(closings.values_list("month", "settings"))


def latest_month(plant: Plant, kind: str | None = None) -> dt.date | None:
    return _records(plant, kind).aggregate(latest=Max("month"))["latest"]


def months_with_data(plant: Plant, kind: str | None = None) -> list[dt.date]:
    """Oldest first. Whole units have data wherever their boilers or turbines do."""
    return list(_records(plant, kind).order_by("month").values_list("month", flat=True).distinct())


def objects_with_data(plant: Plant) -> list[Equipment]:
    """Boilers first, then turbines, then units."""
    recorded = plant.equipment.filter(Exists(MonthRecord.objects.filter(equipment=OuterRef("pk"))), kind__in=KINDS)
    return sorted(recorded, key=lambda item: KINDS.index(item.kind))


def in_service(item: Equipment, month: dt.date) -> bool:
    """Whether the register has it at the plant for any part of the month."""
    begun = item.in_service_from is None or item.in_service_from < add_months(month, 1)
    return begun and (item.retired_on is None or item.retired_on > month)


def _records(plant: Plant, kind: str | None) -> QuerySet[MonthRecord]:
    records = MonthRecord.objects.filter(plant=plant)
    if kind == Kind.UNIT:
        return records.filter(Q(equipment__kind=kind) | Q(equipment__parent__isnull=False))
    return records.filter(equipment__kind=kind) if kind else records
