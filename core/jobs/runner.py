"""The life of one job: claim it, keep it alive, run its handler, record how it ended."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import close_old_connections, connection
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from core.errors import UserError
from core.jobs.broker import runs_at_once
from core.jobs.context import JobContext, Stopped
from core.jobs.models import Job, JobState
from core.jobs.pulse import pulse
from core.jobs.registry import find_kind
from core.system.faults import Outage, outage_behind
from core.system.wording import OUTAGES

logger = logging.getLogger(__name__)

BEAT_SECONDS = 0.3

# Jobs running in this process are alive even when a long C call keeps their heartbeat thread from running.
running_here: set[int] = set()


def run_job(job_id: int, whole: JobContext | None = None) -> None:
    """Run the job if it is still waiting. Safe to call for the same job from any number of workers at once."""
    job = _claim(job_id)
    if job is None:
        return
    context = JobContext(job, run_job, whole)
    running_here.add(job.pk)
    try:
        with translation.override(job.language), timezone.override(job.plant.zone):
            _attempt(context)
    finally:
        running_here.discard(job.pk)


def end_attempt(job: Job, state: JobState, error: str = "") -> None:
    """End the job, or with QUEUED give it another attempt, unless someone else has got there first."""
    finished_at = None if state == JobState.QUEUED else timezone.now()
    if job.this_attempt().update(state=state, error=error, progress=0, note="", finished_at=finished_at):
        job.parts.all().delete()
    if not Job.objects.filter(pk=job.pk, finished_at=None).exists():
        pulse().clear(job)


def retry_or_give_up(job: Job) -> None:
    """Deal with an attempt that was cut short from outside."""
    pulse().read_into(job)
    if job.cancel_requested:
        end_attempt(job, JobState.CANCELLED)
    elif job.attempts < settings.JOB_MAX_ATTEMPTS:
        end_attempt(job, JobState.QUEUED)
    else:
        with translation.override(job.language):
            message = _(
                "The work was cut short every time it was tried, so it was given up. Nothing was changed. "
                "The server may be short of memory: tell the administrator."
            )
        end_attempt(job, JobState.FAILED, message)


def _claim(job_id: int) -> Job | None:
    job = Job.objects.select_related("plant", "user").filter(pk=job_id, state=JobState.QUEUED).first()
    if job is None:
        return None
    now = timezone.now()
    unclaimed = Job.objects.filter(pk=job_id, state=JobState.QUEUED, attempts=job.attempts)
    if not unclaimed.update(state=JobState.RUNNING, attempts=job.attempts + 1, started_at=now, heartbeat_at=now):
        return None
    job.state, job.attempts, job.started_at = JobState.RUNNING, job.attempts + 1, now
    return job


def _attempt(context: JobContext) -> None:
    job = context.job
    try:
        with _heartbeat(context):
            _handle(context)
    except Stopped:
        end_attempt(job, JobState.CANCELLED)
    except UserError as error:
        end_attempt(job, JobState.FAILED, str(error))
    except Exception as error:
        logger.exception("Job %s (%s) crashed", job.pk, job.kind)
        _record_crash(job, error)
        if runs_at_once():
            raise
    else:
        job.parts.all().delete()
        pulse().clear(job)


def _handle(context: JobContext) -> None:
    kind = find_kind(context.job.kind)
    if kind is None:
        raise UserError(_("This version of Zveno does not know this kind of work. Start it again from its page."))
    context.beat()
    context.progress(0)
    result = kind.handler(context)
    if not context.finished:
        with context.finishing(result):
            pass


def _record_crash(job: Job, error: Exception) -> None:
    if not connection.in_atomic_block:
        close_old_connections()
    # If even this cannot be written, the job's lease runs out and the sweeper takes over.
    with suppress(DatabaseError):
        outage = outage_behind(error)
        if outage is Outage.DISK_FULL:
            end_attempt(job, JobState.FAILED, str(OUTAGES[outage]))
        elif outage:
            retry_or_give_up(job)
        else:
            message = _(
                "The work stopped on a fault in Zveno. Nothing was changed. "
                "The administrator will find the details in the server's log, under job %(number)s."
            )
            end_attempt(job, JobState.FAILED, message % {"number": job.pk})


@contextmanager
def _heartbeat(context: JobContext) -> Iterator[None]:
    """Beat from a thread, whose own connection is outside the handler's transaction."""
    if runs_at_once():
        yield
        return
    over = threading.Event()

    def keep_beating() -> None:
        while not over.wait(BEAT_SECONDS):
            try:
                context.beat()
            except DatabaseError:
                connection.close()
        connection.close()

    thread = threading.Thread(target=keep_beating, name=f"heartbeat-{context.job.pk}", daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        thread.join()
