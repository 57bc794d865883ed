"""Puts right what a crash, a restart or an emptied queue left behind. The server calls it every few seconds."""

from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from core.jobs.broker import announce, waiting_messages
from core.jobs.models import Job, JobState
from core.jobs.pulse import pulse
from core.jobs.runner import retry_or_give_up, running_here


def sweep() -> None:
    release_silent_jobs(timedelta(seconds=settings.JOB_LEASE_SECONDS))
    announce_forgotten_jobs()


def release_silent_jobs(silence: timedelta) -> None:
    """Take jobs away from workers that have given no sign of life for this long."""
    for job in Job.objects.filter(state=JobState.RUNNING).defer("params", "result"):
        pulse().read_into(job)
        if job.pk not in running_here and job.heartbeat_at and timezone.now() - job.heartbeat_at >= silence:
            retry_or_give_up(job)


def announce_forgotten_jobs() -> None:
    """Rows that wait while the queue is empty have lost their messages. A long queue is left alone, not doubled."""
    waiting = list(Job.objects.filter(state=JobState.QUEUED).order_by("pk").values_list("pk", flat=True))
    if waiting and waiting_messages() == 0:
        announce(waiting)
