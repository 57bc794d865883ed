"""Carrying out an import's plan, and taking it back."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef
from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec.structs import replace

from core.errors import UserError
from core.intake.models import Upload
from core.plants.models import Equipment
from reliability.models import Event
from reliability.reading.rows import Rows
from reliability.services.events import BY_IMPORT, BY_UNDO
from reliability.services.imports import bulk
from reliability.services.imports.planning import Plan, records
from reliability.services.records import Record

IDS_AT_ONCE = 5000
NAMED = 5


def store(
    upload: Upload,
    user: User | None,
    rows: Rows,
    plan: Plan,
    equipment_ids: Sequence[int],
    progress: Callable[[float], None],
) -> None:
    """New events get no history yet (see `keep_first_version`); changed and withdrawn ones get it now."""
    now, user_id = timezone.now(), user.pk if user else None
    total, done = max(len(plan.new) + len(plan.changed), 1), 0
    numbers = rows.numbers.tolist()
    for changes in bulk.batches(plan.changed, IDS_AT_ONCE):
        events = _with_first_versions([event.pk for _index, event, _merged in changes])
        bulk.update(
            [
                (
                    *bulk.values_of(merged.record, merged.as_imported, upload.pk, numbers[index], event.version + 1),
                    event.pk,
                )
                for index, event, merged in changes
            ]
        )
        bulk.keep_versions(events, "~", BY_IMPORT, user_id, now)
        progress((done := done + len(changes)) / total)
    for withdrawn in bulk.batches(plan.withdrawn, IDS_AT_ONCE):
        events = _with_first_versions([event.pk for _index, event in withdrawn])
        # The last version keeps the row's revision, so that an older file cannot bring the request back.
        last = [(event, _revised(event.record, rows.revision[index]), numbers[index]) for index, event in withdrawn]
        bulk.update(
            [
                (*bulk.values_of(record, None, upload.pk, row, event.version + 1), event.pk)
                for event, record, row in last
            ]
        )
        bulk.keep_versions(events, "-", BY_IMPORT, user_id, now)
        bulk.delete(events)
    plant_id, upload_id = upload.plant_id, upload.pk
    # In order of time the indexes grow at their ends; rows that start together keep the file's order.
    new = plan.new[rows.start[plan.new].argsort(kind="stable")]
    for batch in bulk.batches(zip(new.tolist(), records(rows, new, equipment_ids), strict=True)):
        bulk.insert(
            [(plant_id, *bulk.values_of(record, None, upload_id, numbers[index], 1)) for index, record in batch],
            "plant_id",
        )
        progress((done := done + len(batch)) / total)


def undo(upload: Upload, user: User | None) -> None:
    """Remove what it added, and give back what it changed or withdrew."""
    written = Event.history.filter(upload=upload, history_change_reason=BY_IMPORT).exclude(history_type="+")
    _refuse_if_corrected(upload, written)
    now, user_id = timezone.now(), user.pk if user else None
    for marks in bulk.batches(list(written.values_list("id", "history_id", "history_type")), IDS_AT_ONCE):
        _give_back(marks, upload)
        bulk.keep_versions(Event.objects.filter(pk__in=[mark[0] for mark in marks]), "~", BY_UNDO, user_id, now)
    Event.history.filter(id__in=Event.history.filter(upload=upload, history_type="+").values("id")).delete()
    bulk.delete(Event.objects.filter(upload=upload))


def _revised(record: Record, revision: float) -> Record:
    return record if math.isnan(revision) else replace(record, revision=float(revision))


def _with_first_versions(ids: list[int]) -> Any:
    events = Event.objects.filter(pk__in=ids)
    bare = events.filter(~Exists(Event.history.filter(id=OuterRef("pk"))))
    for upload_id, user_id, at in set(bare.values_list("upload_id", "upload__imported_by", "upload__imported_at")):
        bulk.keep_versions(bare.filter(upload_id=upload_id), "+", BY_IMPORT, user_id, at or timezone.now())
    return events


def _give_back(marks: list[tuple[int, int, str]], upload: Upload) -> None:
    """`marks` are the versions that the import wrote; each event returns to the one before."""
    mark_of = {pk: history_id for pk, history_id, _kind in marks}
    before, version = {}, {}
    for past in Event.history.filter(id__in=mark_of).order_by("history_id"):
        version[past.id] = past.version + 1
        if past.history_id < mark_of[past.id]:
            before[past.id] = past
    needed = {past.equipment_id for past in before.values()}
    if Equipment.objects.filter(pk__in=needed).count() < len(needed):
        raise UserError(_("This import cannot be undone: equipment whose events it changed has since been removed."))
    values = {
        pk: bulk.values_of(
            Record.of(past),
            past.as_imported and Record.from_json(past.as_imported),
            past.upload_id,
            past.row,
            version[pk],
        )
        for pk, past in before.items()
    }
    bulk.update([(*values[pk], pk) for pk, _mark, kind in marks if kind == "~"])
    bulk.insert([(pk, upload.plant_id, *values[pk]) for pk, _mark, kind in marks if kind == "-"], "id", "plant_id")


def _refuse_if_corrected(upload: Upload, written: Any) -> None:
    corrected = Event.objects.filter(upload=upload, as_imported__isnull=False).select_related("plant", "equipment")
    as_written = {past.id: Record.of(past) for past in written.filter(id__in=corrected.values("pk"))}
    since = [str(event) for event in corrected if as_written.get(event.pk) != Record.of(event)]
    if since:
        message = _(
            "Events of this import have since been corrected by hand: %(events)s. "
            "Take back those corrections or delete those events, and then undo it."
        )
        raise UserError(message % {"events": "; ".join(since[:NAMED]) + ("; …" if len(since) > NAMED else "")})
