"""Probable slips of the pen, among stored months or among those about to be saved."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Equipment, Plant
from reliability.periods import add_months
from tte_analysis.indicators import Entry, Indicator
from tte_analysis.methods.slips import HISTORY_MONTHS, Slip, find_slips
from tte_analysis.services.books import Books


@dataclass(frozen=True)
class Doubt:
    equipment: Equipment
    month: dt.date
    indicator: Indicator
    slip: Slip

    @property
    def reason(self) -> str:
        return slip_reason(self.slip, self.indicator)

    def __str__(self) -> str:
        return f"{self.equipment}, {formats.month(self.month)}. {self.indicator.name}: {self.reason}"


def slip_reason(slip: Slip, indicator: Indicator) -> str:
    wording = {
        "below_range": _("%(value)s is below the least possible value, %(reference)s."),
        "above_range": _("%(value)s is above the greatest possible value, %(reference)s."),
        "net_above_gross": _("%(value)s is above the gross efficiency, %(reference)s."),
        "far_from_history": _("%(value)s is far from this object's usual %(reference)s."),
    }
    value = formats.with_unit(formats.number(slip.value, 6, trim=True), indicator.unit_label)
    return wording[slip.cause] % {"value": value, "reference": indicator.show(slip.reference)}


def slips_among(
    entries: Mapping[dt.date, Entry], months: Iterable[dt.date], indicators: list[Indicator]
) -> list[tuple[dt.date, Indicator, Slip]]:
    """Check some of one object's months, each against the year before it."""
    by_code = {each.code: each for each in indicators}
    found = []
    for month in months:
        entry = entries.get(month)
        if entry and entry.values:
            earlier = map(entries.get, _year_before(month))
            for slip in find_slips(entry.values, [each.values for each in earlier if each], indicators):
                if entry.confirmed.get(slip.indicator) != slip.value:
                    found.append((month, by_code[slip.indicator], slip))
    return found


@cache
def _year_before(month: dt.date) -> list[dt.date]:
    return [add_months(month, -back) for back in range(HISTORY_MONTHS, 0, -1)]


def doubts(books: Books, months: list[dt.date], objects: Iterable[Equipment] | None = None) -> list[Doubt]:
    """The slips in these months that nobody has confirmed, the latest first."""
    by_kind: dict[str, list[Indicator]] = {}
    for indicator in books.catalogue():
        by_kind.setdefault(indicator.kind, []).append(indicator)
    found = [
        Doubt(item, *slip)
        for item in (books.equipment.values() if objects is None else objects)
        for slip in slips_among(history_of(books, item), months, by_kind.get(item.kind, []))
    ]
    return sorted(found, key=lambda doubt: doubt.month, reverse=True)


def all_doubts(plant: Plant) -> list[Doubt]:
    books = Books.whole(plant)
    return doubts(books, list(books.entries))


def history_of(books: Books, item: Equipment) -> dict[dt.date, Entry]:
    return {month: entries[item.pk] for month, entries in books.entries.items() if item.pk in entries}
