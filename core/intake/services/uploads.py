"""A file from its arrival until it is confirmed or discarded."""

import hashlib
import zipfile
from datetime import timedelta
from functools import partial
from typing import Any

from django.core.files import File
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from core.errors import Conflict, UserError
from core.intake import limits
from core.intake.choices import Choices
from core.intake.models import Upload, UploadState
from core.intake.preview import Preview
from core.intake.progress import Progress
from core.intake.services.examining import Examination, history_of
from core.jobs.services import enqueue
from core.names import tidy
from core.plants.models import Plant

# A file that unpacks to less than this is previewed while the user waits, without a job.
QUICK_BYTES = 4 * 1024**2
DRAFTS_KEPT = timedelta(days=30)


def uploads_of(plant: Plant) -> QuerySet[Upload]:
    return plant.uploads.select_related("uploaded_by", "imported_by", "undone_by", "job").defer("undo_data", "left_out")


def receive(plant: Plant, user: Any, kind: str, file: File, choices: Choices | None = None) -> Upload:
    """Keep the file. Nothing is read from it yet."""
    limits.check_size(file.size)
    if not file.size:
        raise UserError(_("The file is empty."))
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    name = tidy("".join(char if char.isprintable() else " " for char in file.name or ""))[-200:]
    upload = Upload(plant=plant, kind=kind, name=name, size=file.size, sha256=digest.hexdigest(), uploaded_by=user)
    upload.choices = (choices or Choices()).dump()
    upload.file.save(name, file, save=False)
    try:
        upload.save()
    except BaseException:
        upload.file.delete(save=False)
        raise
    for stale in uploads_of(plant).filter(state=UploadState.DRAFT, uploaded_at__lt=timezone.now() - DRAFTS_KEPT):
        if not is_busy(stale):
            discard(stale)
    return upload


def is_quick(upload: Upload) -> bool:
    if upload.size > QUICK_BYTES:
        return False
    with upload.file.storage.open(upload.file.name or "", "rb") as stream:
        if stream.read(2) == b"\x1f\x8b":
            return False
        try:
            return sum(member.file_size for member in zipfile.ZipFile(stream).infolist()) <= QUICK_BYTES
        except (zipfile.BadZipFile, ValueError, OSError, NotImplementedError):
            return True


def is_busy(upload: Upload) -> bool:
    return upload.job is not None and not upload.job.is_finished


def preview_of(upload: Upload) -> Preview | None:
    """The stored preview, unless the choices have changed since it was worked out."""
    preview = Preview.load(upload.preview)
    return preview if preview and preview.revision == upload.revision else None


def current_preview(upload: Upload, user: Any) -> Preview | None:
    """For showing. A small draft is read again if the language, or what the plant holds, has changed."""
    preview = preview_of(upload)
    if upload.state != UploadState.DRAFT or is_busy(upload):
        return preview
    if (not preview or (preview.language, preview.history) != (get_language(), history_of(upload))) and is_quick(
        upload
    ):
        refresh(upload, user)
    return preview_of(upload)


def refresh(upload: Upload, user: Any) -> None:
    """Work out the preview again: now for a small file, and otherwise in `upload.job`."""
    check_open(upload)
    if is_quick(upload):
        save_preview(examine(upload, user))
    else:
        start_job(upload, user, "intake.preview")


def examine(upload: Upload, user: Any, progress: Progress = lambda share: None) -> Examination:
    examination = Examination(upload, user)
    examination.run(progress)
    return examination


def save_preview(examination: Examination) -> None:
    """Store it, unless a later correction or the import itself has overtaken it."""
    upload = examination.upload
    shown = preview_of(upload)
    if shown and shown.counts != examination.preview.counts:
        examination.preview.revision += 1  # whoever still has the old counts on screen cannot confirm them
    found = {
        "revision": examination.preview.revision,
        "preview": examination.preview.dump(),
        "choices": examination.choices.dump(),
        "left_out": examination.left_out,
        "shape": examination.shape,
        "guessed_shape": upload.guessed_shape or examination.guessed_shape,
    }
    Upload.objects.filter(pk=upload.pk, revision=upload.revision, state=UploadState.DRAFT).update(**found)
    for name, value in found.items():
        setattr(upload, name, value)


def correct(upload: Upload, user: Any, choices: Choices) -> None:
    with transaction.atomic():
        check_open(locked(upload))
        Upload.objects.filter(pk=upload.pk).update(choices=choices.dump(), revision=F("revision") + 1)
        upload.refresh_from_db(fields=["choices", "revision"])
    refresh(upload, user)


@transaction.atomic
def discard(upload: Upload) -> None:
    check_open(locked(upload))
    transaction.on_commit(partial(upload.file.storage.delete, upload.file.name or ""), robust=True)
    upload.delete()


def locked(upload: Upload) -> Upload:
    """Inside a transaction: the upload as it is now, held against other writers."""
    fresh = Upload.objects.select_for_update(no_key=True).defer("left_out").filter(pk=upload.pk).first()
    if fresh is None:
        raise Conflict(_("Somebody has discarded this file."))
    return fresh


def check_draft(upload: Upload) -> None:
    if upload.state != UploadState.DRAFT:
        raise Conflict(_("This file has already been imported. Nothing was added a second time."))


def check_open(upload: Upload) -> None:
    check_draft(upload)
    if is_busy(upload):
        raise Conflict(_("This file is being worked on. Wait for that to end, or cancel it."))


def start_job(upload: Upload, user: Any, kind: str, **params: Any) -> None:
    params |= {"upload": upload.pk, "revision": upload.revision}
    job = enqueue(kind, plant=upload.plant, user=user, params=params, back_url=upload.get_absolute_url())
    Upload.objects.filter(pk=upload.pk).update(job=job)
    upload.refresh_from_db()


def imported_twin(upload: Upload) -> Upload | None:
    """An earlier import of the very same bytes."""
    return uploads_of(upload.plant).filter(kind=upload.kind, sha256=upload.sha256, state=UploadState.IMPORTED).first()
