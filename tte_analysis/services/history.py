"""Who changed a month's values, and when; and which months there are."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

from django.db.models import Count
from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Equipment, Plant
from reliability.periods import months_between
from tte_analysis.indicators import AMOUNTS, KINDS, OUTPUT, Entry, Indicator
from tte_analysis.models import ENTRY_FIELDS, MonthRecord
from tte_analysis.services.months import Sheet, closed_months


@dataclass(frozen=True)
class Correction:
    at: dt.datetime
    user: Any
    objects: list[Equipment]
    changes: list[str]
    reason: str


def corrections(sheet: Sheet) -> list[Correction]:
    """The latest first. Objects that were entered together make one line."""
    history = MonthRecord.history.filter(month=sheet.month, equipment_id__in=[item.pk for item in sheet.objects])
    found: list[Correction] = []
    last: dict[int, Entry | None] = {}
    for row in history.select_related("history_user").order_by("history_id"):
        entry = None if row.history_type == "-" else Entry(*(getattr(row, name) for name in ENTRY_FIELDS))
        old, last[row.equipment_id] = last.get(row.equipment_id), entry
        changes = (
            differences(old, entry, sheet.indicators) if old and entry else [_("entered") if entry else _("removed")]
        )
        line = Correction(row.history_date, row.history_user, [], changes, row.history_change_reason or "")
        if not (found and _together(found[-1], line)):
            found.append(line)
        found[-1].objects.append(sheet.books.equipment[row.equipment_id])
    return found[::-1]


def _together(one: Correction, other: Correction) -> bool:
    same = (one.user, one.changes, one.reason) == (other.user, other.changes, other.reason)
    return same and other.at - one.at < dt.timedelta(minutes=1)


def differences(old: Entry, new: Entry, indicators: list[Indicator]) -> list[str]:
    """What changed, in words."""
    names = {each.code: each.name for each in indicators} | {code: str(label) for code, (label, _u) in AMOUNTS.items()}
    found = [] if old.ran == new.ran else [_("ran after all") if new.ran else _("did not run")]
    before, after = old.cells, new.cells
    for code in {**before, **after}:
        if before.get(code) != after.get(code) and (code != OUTPUT or (old.ran and new.ran)):
            was, now = (formats.number(cells.get(code), 6, trim=True) for cells in (before, after))
            found.append(f"{names.get(code, code)}: {was} → {now}")
    checked = _("%(indicator)s: confirmed as right")
    return found + [
        checked % {"indicator": names.get(code, code)} for code in new.confirmed if code not in old.confirmed
    ]


@dataclass(frozen=True)
class MonthState:
    month: dt.date
    records: dict[str, int]
    """How many objects of each kind have a record."""
    closed: bool


def month_states(plant: Plant) -> list[MonthState]:
    """Every month from the first that has data to the last, the latest first."""
    counted = MonthRecord.objects.filter(plant=plant).values_list("month", "equipment__kind").annotate(Count("pk"))
    counts = {(month, kind): count for month, kind, count in counted}
    if not counts:
        return []
    closed = closed_months(plant)
    return [
        MonthState(month, {kind: counts.get((month, kind), 0) for kind in KINDS}, month in closed)
        for month in reversed(months_between(min(counts)[0], max(counts)[0]))
    ]
