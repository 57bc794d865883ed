"""Importing a previewed file, all of it or none, and taking an import back."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from typing import Any

import msgspec
from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext

from core.errors import Conflict, UserError
from core.intake.choices import SAME_AS, Choices
from core.intake.models import Upload, UploadState
from core.intake.options import ReadOptions
from core.intake.preview import Preview
from core.intake.progress import Progress, stretch
from core.intake.services import newcomers
from core.intake.services.examining import Examination, history_of
from core.intake.services.uploads import check_draft, check_open, is_busy, locked, preview_of, receive, start_job
from core.plants import audit
from core.plants.equipment import Directory
from core.plants.models import Plant
from core.plants.services.plants import lock

Transaction = Callable[[], AbstractContextManager[Any]]


def confirm(upload: Upload, user: Any, *, skip_bad: bool = False, revision: int | None = None) -> None:
    """Start the import, as `upload.job`. `revision` is that of the preview which the user saw."""
    check_open(upload)
    preview = preview_of(upload)
    if preview is None or revision not in (None, upload.revision):
        raise Conflict(_("The preview has changed since you saw it. Look at it again."))
    _check_ready(preview, skip_bad)
    start_job(upload, user, "intake.import", skip_bad=skip_bad)


def run_import(
    upload: Upload, user: Any, skip_bad: bool, progress: Progress, atomically: Transaction = transaction.atomic
) -> None:
    """The file is read before the transaction begins, so that others wait only while rows are written."""
    check_draft(upload)
    seen = preview_of(upload)
    examination = Examination(upload, user)
    examination.read(stretch(progress, 0, 0.35))
    try:
        with atomically():
            _store(examination, seen, skip_bad, stretch(progress, 0.35, 1))
    except Conflict:
        # What the user saw no longer holds: they must look again before they can confirm.
        stale = Upload.objects.filter(pk=upload.pk, state=UploadState.DRAFT, revision=upload.revision)
        stale.update(revision=upload.revision + 1)
        raise


def import_now(
    plant: Plant,
    user: Any,
    kind: str,
    name: str,
    data: bytes,
    options: ReadOptions | None = None,
    answers: Mapping[str, str] | None = None,
) -> Upload:
    """Import with no preview and no job. Whatever a preview would have asked about raises UserError."""
    options = options or ReadOptions()
    choices = Choices.load(msgspec.json.decode(msgspec.json.encode(options)) | {"answers": dict(answers or {})})
    upload = receive(plant, user, kind, ContentFile(data, name), choices)
    run_import(upload, user, options.skip_bad, lambda share: None)
    return upload


def _store(examination: Examination, seen: Preview | None, skip_bad: bool, progress: Progress) -> None:
    upload, importer, context, preview = (
        examination.upload,
        examination.importer,
        examination.context,
        examination.preview,
    )
    lock(upload.plant)
    fresh = locked(upload)
    check_draft(fresh)
    if fresh.revision != upload.revision:
        raise Conflict(_("The preview has changed since you saw it. Look at it again."))
    context.directory = Directory(upload.plant)
    newcomers.apply_joins(context, examination.choices.equipment)
    examination.name_newcomers()
    _check_answered(preview)
    preview.history = history_of(upload)
    created = newcomers.create(importer, context, preview.new_names)
    changes = examination.compare(stretch(progress, 0, 0.2))
    if seen is not None and _differs(seen, preview):
        raise Conflict(_overtaken(upload))
    _check_ready(preview, skip_bad)
    context.progress = stretch(progress, 0.2, 1)
    stored = importer.store(examination.reading, changes, context)
    counts = {name: getattr(preview.counts, name) for name in ("new", "changed", "same", "skipped", "bad")}
    for name, count in counts.items():
        setattr(upload, name, count)
    upload.state, upload.imported_by, upload.imported_at = UploadState.IMPORTED, context.user, timezone.now()
    upload.preview, upload.left_out = preview.dump(), examination.left_out
    upload.shape, upload.job_id = examination.shape, fresh.job_id
    upload.undo_data = {"records": stored, "created": created}
    upload.save()
    after = {gettext_noop("New rows"): upload.new, gettext_noop("Changed rows"): upload.changed}
    audit.record(upload.plant, context.user, gettext_noop("Imported a file"), upload.name, after=after)


def _differs(seen: Preview, now: Preview) -> bool:
    # Two new names that the user has joined count as one only once they exist.
    joined = any(new.choice.startswith(SAME_AS) for new in now.new_names)
    return seen.counts != now.counts and not (joined and seen.history == now.history)


def _overtaken(upload: Upload) -> str:
    others = upload.plant.uploads.filter(kind=upload.kind, imported_at__gte=upload.uploaded_at)
    if other := others.order_by("-imported_at").only("name", "imported_by").first():
        return _(
            "%(user)s has imported “%(name)s” since your preview, so it no longer holds. "
            "Nothing of yours was imported. Look at the new preview and confirm again."
        ) % {"user": other.imported_by or "—", "name": other.name}
    return _(
        "The plant's data have changed since your preview. Nothing was imported. "
        "Look at the new preview and confirm again."
    )


def _check_answered(preview: Preview) -> None:
    asked = [question.label for question in preview.questions if question.is_open]
    asked += [new.name for new in preview.new_names if not new.choice]
    if asked:
        raise UserError(_("These still need an answer: %(questions)s.") % {"questions": "; ".join(asked[:10])})


def _check_ready(preview: Preview, skip_bad: bool) -> None:
    if preview.error:
        raise UserError(preview.error)
    _check_answered(preview)
    if preview.bad and not skip_bad:
        raise UserError(
            ngettext(
                "%(count)s row is bad. Mend it, or import without it. Row %(row)s: %(reason)s",
                "%(count)s rows are bad. Mend them, or import without them. Row %(row)s: %(reason)s",
                preview.counts.bad,
            )
            % {"count": preview.counts.bad, "row": preview.bad[0].row, "reason": preview.bad[0].reason}
        )
    if not preview.usable:
        raise UserError(_("The file has no rows that can be imported."))


def blocking_import(upload: Upload) -> Upload | None:
    """A later import that repeated or changed stored rows may rest on this one's, so it must be undone first."""
    if not upload.new and not upload.changed:
        return None
    later = upload.plant.uploads.filter(
        kind=upload.kind, state=UploadState.IMPORTED, imported_at__gt=upload.imported_at
    )
    resting = later.filter(Q(changed__gt=0) | Q(same__gt=0, new__gt=0))
    return resting.order_by("-imported_at").only("name", "plant").first()


def request_undo(upload: Upload, user: Any) -> None:
    """Start the undoing, as `upload.job`."""
    _check_undoable(upload)
    if is_busy(upload):
        raise Conflict(_("This file is being worked on. Wait for that to end, or cancel it."))
    start_job(upload, user, "intake.undo")


@transaction.atomic
def run_undo(upload: Upload, user: Any) -> None:
    lock(upload.plant)
    upload = locked(upload)
    _check_undoable(upload)
    assert upload.undo_data is not None
    upload.importer.undo(upload, upload.undo_data["records"], user)
    kept = newcomers.take_back(upload.plant, upload.undo_data["created"], user)
    Upload.objects.filter(pk=upload.pk).update(
        state=UploadState.UNDONE, undone_by=user, undone_at=timezone.now(), undo_data={"kept": kept}
    )
    audit.record(upload.plant, user, gettext_noop("Undid an import"), upload.name)


def _check_undoable(upload: Upload) -> None:
    if upload.state != UploadState.IMPORTED:
        raise Conflict(_("This file is not imported, so there is nothing to undo."))
    if later := blocking_import(upload):
        raise Conflict(
            _("The later import of “%(name)s” repeats or changes stored rows. Undo it first.") % {"name": later}
        )
