"""A finished analysis of the log, kept as it was worked out."""

from django.conf import settings
from django.db import models

from core.plants.models import Plant
from core.results import StoredResult


class Analysis(StoredResult):
    plant = models.ForeignKey(Plant, models.CASCADE, related_name="analyses")
    pooled = models.ManyToManyField(Plant, blank=True, related_name="pooled_analyses")  # the other plants in its pool
    kind = models.CharField(max_length=32)
    summary = models.JSONField(default=dict, blank=True)  # enough for lists and desks, so that they need no `result`
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["plant", "kind"], name="analysis_by_kind")]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"
