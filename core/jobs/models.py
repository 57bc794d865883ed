from datetime import timedelta

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from core.jobs.registry import find_kind


class JobState(models.TextChoices):
    QUEUED = "queued", pgettext_lazy("job", "Waiting")
    RUNNING = "running", pgettext_lazy("job", "Running")
    DONE = "done", pgettext_lazy("job", "Done")
    FAILED = "failed", pgettext_lazy("job", "Failed")
    CANCELLED = "cancelled", pgettext_lazy("job", "Cancelled")


UNFINISHED = [JobState.QUEUED, JobState.RUNNING]
LONG_WAIT = timedelta(seconds=30)


class Job(models.Model):
    """A piece of background work. The row is the truth; a Celery message only says "look at this row"."""

    kind = models.CharField(max_length=100)
    plant = models.ForeignKey("plants.Plant", models.CASCADE, related_name="jobs")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    parent = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="parts")
    language = models.CharField(max_length=10)
    params = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    state = models.CharField(max_length=10, choices=JobState, default=JobState.QUEUED)
    # Every claim raises it, so it also fences off a worker that was given up for dead.
    attempts = models.PositiveSmallIntegerField(default=0)
    progress = models.FloatField(default=0)
    note = models.TextField(blank=True)
    cancel_requested = models.BooleanField(default=False)

    result = models.JSONField(null=True, blank=True, encoder=DjangoJSONEncoder)
    url = models.TextField(blank=True)
    error = models.TextField(blank=True)
    back_url = models.TextField(blank=True)

    created_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True, blank=True)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["state"], name="job_state")]
        constraints = [
            models.CheckConstraint(name="job_progress_is_share", condition=models.Q(progress__range=(0, 1))),
            models.CheckConstraint(
                name="job_finished_has_time",
                condition=models.Q(state__in=["queued", "running"], finished_at__isnull=True)
                | models.Q(state__in=["done", "failed", "cancelled"], finished_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("jobs:detail", args=[self.plant.code, self.pk])

    @property
    def title(self) -> str:
        kind = find_kind(self.kind)
        return str(kind.title) if kind else self.kind

    @property
    def is_finished(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def percent(self) -> int:
        return int(self.progress * 100)

    @property
    def is_overdue(self) -> bool:
        return self.state == JobState.QUEUED and timezone.now() - self.created_at > LONG_WAIT

    @property
    def seconds_taken(self) -> float | None:
        return (self.finished_at - self.started_at).total_seconds() if self.finished_at and self.started_at else None

    def this_attempt(self) -> "models.QuerySet[Job]":
        """The row, for as long as the attempt seen here still holds it: the condition of every update."""
        return Job.objects.filter(pk=self.pk, state=JobState.RUNNING, attempts=self.attempts)
