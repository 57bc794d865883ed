import uuid
from typing import TYPE_CHECKING

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import pgettext_lazy

if TYPE_CHECKING:
    from core.intake.importing import Importer


class UploadState(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("upload", "Not imported yet")
    IMPORTED = "imported", pgettext_lazy("upload", "Imported")
    UNDONE = "undone", pgettext_lazy("upload", "Undone")


def stored_name(upload: "Upload", filename: str) -> str:
    """The user's own name for the file never reaches the disk."""
    return f"{upload.plant_id}/{uuid.uuid4().hex}"


class Upload(models.Model):
    """A file as it was sent, what the user said about it, and what became of it."""

    plant = models.ForeignKey("plants.Plant", models.CASCADE, related_name="uploads")
    kind = models.CharField(max_length=40)
    name = models.CharField(max_length=200)
    file = models.FileField(upload_to=stored_name)
    size = models.PositiveBigIntegerField(default=0)
    sha256 = models.CharField(max_length=64)
    state = models.CharField(max_length=10, choices=UploadState, default=UploadState.DRAFT)

    choices = models.JSONField(default=dict)
    # Rises with every correction, so that nobody confirms a preview that they have not seen.
    revision = models.PositiveIntegerField(default=0)
    preview = models.JSONField(null=True, blank=True, encoder=DjangoJSONEncoder)
    # Fingerprints of the headers, as first guessed and as finally read: the keys of a remembered mapping.
    guessed_shape = models.CharField(max_length=64, blank=True)
    shape = models.CharField(max_length=64, blank=True)
    job = models.ForeignKey("jobs.Job", models.SET_NULL, null=True, blank=True, related_name="+")

    new = models.PositiveIntegerField(default=0)
    changed = models.PositiveIntegerField(default=0)
    same = models.PositiveIntegerField(default=0)
    skipped = models.PositiveIntegerField(default=0)
    bad = models.PositiveIntegerField(default=0)
    # For the download: {"bad": [[row, reason], …], "skipped": […]}.
    left_out = models.JSONField(default=dict)
    undo_data = models.JSONField(null=True, blank=True, encoder=DjangoJSONEncoder)

    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)
    imported_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    imported_at = models.DateTimeField(null=True, blank=True)
    undone_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    undone_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(
                name="upload_state_has_its_times",
                condition=models.Q(state="draft", imported_at__isnull=True, undone_at__isnull=True)
                | models.Q(state="imported", imported_at__isnull=False, undone_at__isnull=True)
                | models.Q(state="undone", imported_at__isnull=False, undone_at__isnull=False),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("intake:upload", args=[self.plant.code, self.pk])

    @property
    def importer(self) -> "Importer":
        from core.intake.importing import importers

        return importers()[self.kind]

    def content(self) -> bytes:
        with self.file.storage.open(self.file.name or "", "rb") as stream:
            return stream.read()
