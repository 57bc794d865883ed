"""The audit trail: rows are added, and never changed or removed."""

from typing import Any, NoReturn

from django.db import models
from django.utils import timezone

from core.plants.models.plant import Plant


def _refuse(*args: Any, **kwargs: Any) -> NoReturn:
    raise PermissionError("The audit trail cannot be edited.")


class AuditQuerySet(models.QuerySet["AuditEntry"]):
    update = _refuse
    delete = _refuse


class AuditEntry(models.Model):
    """Names are copied as text, so that an entry outlives what it describes."""

    plant = models.ForeignKey(Plant, models.SET_NULL, null=True, related_name="audit")
    at = models.DateTimeField(default=timezone.now)
    username = models.CharField(max_length=150, blank=True)
    action = models.CharField(max_length=200)  # in English; translated when shown
    subject = models.TextField(blank=True)
    changes = models.JSONField(default=dict)  # field → [before, after]

    objects = AuditQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.username}: {self.action}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        super().save(*args, **kwargs)

    delete = _refuse
