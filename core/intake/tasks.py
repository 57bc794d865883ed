"""Previewing, importing and undoing as jobs."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import Conflict
from core.intake.models import Upload
from core.intake.services import confirming, uploads
from core.jobs.context import JobContext
from core.jobs.registry import job_handler


def _upload(context: JobContext) -> Upload:
    upload = context.plant.uploads.filter(pk=context.params["upload"]).first()
    if upload is None:
        raise Conflict(_("Somebody has discarded this file."))
    if upload.revision != context.params["revision"]:
        raise Conflict(_("The preview has changed since you saw it. Look at it again."))
    return upload


@job_handler("intake.preview", gettext_lazy("Checking a file"))
def preview(context: JobContext) -> None:
    upload = _upload(context)
    examination = uploads.examine(upload, context.user, context.progress)
    with context.finishing({"upload": upload.pk}, upload.get_absolute_url()):
        uploads.save_preview(examination)


@job_handler("intake.import", gettext_lazy("Importing a file"))
def store(context: JobContext) -> None:
    upload = _upload(context)
    confirming.run_import(
        upload,
        context.user,
        context.params["skip_bad"],
        context.progress,
        lambda: context.finishing({"upload": upload.pk}, upload.get_absolute_url()),
    )


@job_handler("intake.undo", gettext_lazy("Undoing an import"))
def undo(context: JobContext) -> None:
    upload = _upload(context)
    with context.finishing({"upload": upload.pk}, upload.get_absolute_url()):
        confirming.run_undo(upload, context.user)
