"""Writing months. The grid, imports and REST all go through `save_entries`."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from core import formats
from core.errors import Conflict, UserError
from core.plants import audit
from core.plants.models import Equipment, Plant
from core.plants.services.plants import lock
from core.results import fingerprint
from tte_analysis.indicators import IDLE, Entry
from tte_analysis.models import ENTRY_FIELDS, Closing, MonthRecord
from tte_analysis.periods import Period, month_code
from tte_analysis.services.books import Books
from tte_analysis.services.slips import Doubt, doubts
from tte_analysis.signals import months_changed

Slot = tuple[int, dt.date]  # the id of the equipment, and the month


class Overtaken(Conflict):
    """The month is no longer as it was when the editing began."""


@dataclass(frozen=True)
class Revision:
    """None stands for no record."""

    equipment_id: int
    month: dt.date
    before: Entry | None
    after: Entry | None


@transaction.atomic
def save_entries(plant: Plant, user: Any, entries: Mapping[Slot, Entry | None], reason: str = "") -> list[Revision]:
    """Store all of them or none; None removes a record. Returns those that made a difference."""
    lock(plant)
    records = stored_records(plant, entries)
    revisions = [
        Revision(*slot, before, after)
        for slot, after in entries.items()
        if after != (before := records[slot].entry if slot in records else None)
    ]
    if not revisions:
        return []
    months = sorted({revision.month for revision in revisions})
    if closed := sorted(closed_months(plant).intersection(months)):
        raise Conflict(closed_message(closed[0]))
    if future := [each.month for each in revisions if each.after and each.month > plant.now().date()]:
        raise UserError(future_message(future[0]))

    new: list[MonthRecord] = []
    changed: list[MonthRecord] = []
    for revision in revisions:
        record = records.get((revision.equipment_id, revision.month))
        if revision.after:
            fields = asdict(revision.after) | {"equipment_id": revision.equipment_id, "month": revision.month}
            (changed if record else new).append(MonthRecord(pk=record.pk if record else None, plant=plant, **fields))
        elif record:
            vars(record).update(_history_user=user, _change_reason=reason)
            record.delete()
    history = {"batch_size": 500, "default_user": user, "default_change_reason": reason}
    bulk_create_with_history(new, MonthRecord, **history)
    if changed:
        bulk_update_with_history(changed, MonthRecord, ENTRY_FIELDS, **history)
    _record_in_audit(plant, user, revisions, months, reason)
    announce(plant, user, months)
    return revisions


def announce(plant: Plant, user: Any, months: list[dt.date]) -> None:
    transaction.on_commit(lambda: months_changed.send(Plant, plant=plant, user=user, months=months), robust=True)


def stored_records(plant: Plant, slots: Iterable[Slot]) -> dict[Slot, MonthRecord]:
    """These, and perhaps others of the same months."""
    months = {month for _, month in slots}
    if not months:
        return {}
    records = MonthRecord.objects.filter(plant=plant, month__range=(min(months), max(months)))
    return {(record.equipment_id, record.month): record for record in records}


def closed_months(plant: Plant) -> set[dt.date]:
    return set(Closing.objects.filter(plant=plant, reopened_at=None).values_list("month", flat=True))


def closed_message(month: dt.date) -> str:
    return _("The month of %(month)s is closed. Ask the chief engineer to reopen it before changing its data.") % {
        "month": formats.month(month)
    }


def future_message(month: dt.date) -> str:
    return _("The month of %(month)s has not begun yet.") % {"month": formats.month(month)}


class Sheet:
    """One kind's objects in one month, as the grid and REST edit them."""

    def __init__(self, plant: Plant, kind: str, month: dt.date) -> None:
        self.plant, self.kind, self.month = plant, kind, month
        self.books = Books.up_to(plant, Period(month))
        self.objects = self.books.objects(kind)
        self.indicators = [each for each in self.books.catalogue(Period(month)) if each.kind == kind]
        stored = self.books.entries[month]
        self.entries = {item.pk: stored[item.pk] for item in self.objects if item.pk in stored}

    @property
    def version(self) -> str:
        return fingerprint(sorted(self.entries.items()))

    def completed(self, typed: Mapping[int, Entry | None]) -> dict[int, Entry | None]:
        """With what the sheet does not show: the values of indicators out of use, and earlier confirmations."""
        shown = {each.code for each in self.indicators}
        completed: dict[int, Entry | None] = dict(typed)
        for pk, entry in typed.items():
            old = self.entries.get(pk, IDLE)
            hidden = {code: value for code, value in old.values.items() if code not in shown}
            if entry and entry.ran:
                completed[pk] = keeping_confirmations(replace(entry, values=hidden | entry.values), old)
            elif entry is None and hidden:
                completed[pk] = Entry(hidden)
        return completed

    def doubts(self, typed: Mapping[int, Entry | None] | None = None) -> list[Doubt]:
        """The slips that the month has, or would have with these entries."""
        stored = self.books.entries[self.month]
        self.books.entries[self.month] = {pk: e for pk, e in (stored | self.completed(typed or {})).items() if e}
        found = doubts(self.books, [self.month], self.objects)
        self.books.entries[self.month] = stored
        return found


@transaction.atomic
def save_sheet(
    plant: Plant,
    user: Any,
    kind: str,
    month: dt.date,
    typed: Mapping[int, Entry | None],
    *,
    version: str = "",
    confirm: bool = False,
    reason: str = "",
) -> list[Revision]:
    """With the `version` that was being edited, whoever comes second is told. `confirm` vouches for its slips."""
    lock(plant)
    sheet = Sheet(plant, kind, month)
    if version and version != sheet.version:
        raise Overtaken(_("Someone else changed this month while you were editing it. Nothing of yours was saved."))
    entries = sheet.completed(typed)
    for doubt in sheet.doubts(typed) if confirm else ():
        if entry := entries.get(doubt.equipment.pk):
            entries[doubt.equipment.pk] = _confirming(entry, doubt.indicator.code)
    return save_entries(plant, user, {(pk, month): entry for pk, entry in entries.items()}, reason)


@transaction.atomic
def confirm_value(plant: Plant, user: Any, item: Equipment, month: dt.date, code: str, value: float) -> None:
    """The value looks like a slip, but it has been checked and is right."""
    lock(plant)
    record = MonthRecord.objects.filter(equipment=item, month=month).first()
    if record is None or record.values.get(code) != value:
        raise Conflict(_("This value has been changed since the page was opened."))
    save_entries(plant, user, {(item.pk, month): _confirming(record.entry, code)})


def keeping_confirmations(entry: Entry, old: Entry) -> Entry:
    return replace(entry, confirmed={code: v for code, v in old.confirmed.items() if entry.values.get(code) == v})


def _confirming(entry: Entry, code: str) -> Entry:
    return replace(entry, confirmed=entry.confirmed | {code: entry.values[code]})


def _record_in_audit(plant: Plant, user: Any, revisions: list[Revision], months: list[dt.date], reason: str) -> None:
    """The values themselves are in the month's own history."""
    counts = {
        gettext_noop("Records added"): sum(each.before is None for each in revisions),
        gettext_noop("Records corrected"): sum(bool(each.before and each.after) for each in revisions),
        gettext_noop("Records removed"): sum(each.after is None for each in revisions),
        gettext_noop("Reason"): reason,
    }
    span = " – ".join(dict.fromkeys(map(month_code, (months[0], months[-1]))))
    changes = {name: count for name, count in counts.items() if count}
    audit.record(plant, user, gettext_noop("Saved monthly indicators"), span, after=changes)
