"""Starting, finding and cancelling jobs."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone, translation

from core.jobs import broker
from core.jobs.models import Job, JobState
from core.jobs.pulse import pulse
from core.jobs.registry import find_kind
from core.jobs.runner import run_job
from core.plants.access import Action
from core.plants.models import Plant

RESULT_READERS = frozenset({Action.ANALYSE, Action.IMPORT_DATA})
OVERSEEING = RESULT_READERS | {Action.ADMINISTER}


def enqueue(
    kind: str, *, plant: Plant, user: Any = None, params: dict[str, Any] | None = None, back_url: str = ""
) -> Job:
    """Store a job, to be run in the active language. Workers hear of it when the caller's transaction commits.

    `back_url` is the page to offer if the job fails or is cancelled.
    """
    if find_kind(kind) is None:
        raise LookupError(f"No handler is declared for jobs of the kind {kind!r}")
    language = translation.get_language() or settings.LANGUAGE_CODE
    job = Job.objects.create(
        kind=kind, plant=plant, user=user, language=language, params=params or {}, back_url=back_url
    )
    if broker.runs_at_once():
        run_job(job.pk)
        job.refresh_from_db()
    else:
        transaction.on_commit(lambda: broker.announce([job.pk]), robust=True)
    return job


@contextmanager
def jobs_at_once() -> Iterator[None]:
    """Within this block `enqueue` does the work itself and returns a finished job."""
    token = broker.at_once.set(True)
    try:
        yield
    finally:
        broker.at_once.reset(token)


def visible_jobs(plant: Plant, user: Any, allowed: frozenset[Action]) -> QuerySet[Job]:
    """People see and cancel their own jobs; those who import, analyse or administer, all of the plant's."""
    jobs = plant.jobs.filter(parent=None).select_related("user").defer("params")
    return jobs if allowed & OVERSEEING else jobs.filter(user=user)


def may_read_result(job: Job, user: Any, allowed: frozenset[Action]) -> bool:
    """An administrator oversees everyone's jobs, but has no right to what they found."""
    return job.user_id == user.pk or bool(allowed & RESULT_READERS)


def get_job(plant: Plant, user: Any, allowed: frozenset[Action], pk: int) -> Job:
    job = get_object_or_404(plant.jobs.select_related("user"), parent=None, pk=pk)
    if not visible_jobs(plant, user, allowed).filter(pk=pk).exists():
        raise PermissionDenied
    return with_progress(job)


def with_progress(job: Job) -> Job:
    pulse().read_into(job)
    return job


def cancel(job: Job) -> Job:
    """A waiting job ends at once; a running one at its next report of progress, having stored nothing."""
    if job.is_finished:
        return job
    waiting = Job.objects.filter(pk=job.pk, state=JobState.QUEUED)
    if not (job.state == JobState.QUEUED and waiting.update(state=JobState.CANCELLED, finished_at=timezone.now())):
        pulse().ask_to_stop(job)
    job.refresh_from_db()
    return with_progress(job)
