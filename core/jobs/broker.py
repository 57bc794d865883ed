"""Telling workers about rows. A message may be lost or doubled: the sweeper and the claim make up for both."""

import logging
from collections.abc import Iterable
from contextvars import ContextVar
from typing import Any

from django.conf import settings
from django.utils.module_loading import import_string

logger = logging.getLogger(__name__)

RUN_TASK = "zveno.run_job"
QUEUE = "zveno"

at_once: ContextVar[bool] = ContextVar("jobs_at_once", default=False)


def runs_at_once() -> bool:
    """Whether jobs run in the caller's own thread, with no worker."""
    return at_once.get() or settings.JOBS_AT_ONCE


def celery_app() -> Any:
    """Loaded on first use: commands that only read a file have no need of Celery."""
    return import_string(settings.JOBS_CELERY_APP)


def announce(job_ids: Iterable[int]) -> None:
    from kombu.exceptions import OperationalError

    try:
        with celery_app().connection_for_write() as link:
            link.ensure_connection(max_retries=0)
            for job_id in job_ids:
                celery_app().send_task(RUN_TASK, args=[job_id], connection=link, retry=False, ignore_result=True)
    except OperationalError as error:
        logger.warning("The queue cannot be reached, so jobs will wait for it: %s", error)


def waiting_messages() -> int | None:
    """How many messages no worker has begun on, or None if the queue cannot be reached."""
    from celery.worker import state
    from kombu.exceptions import OperationalError

    with celery_app().connection_for_write() as link:
        try:
            link.ensure_connection(max_retries=0)
            queued = link.default_channel.queue_declare(QUEUE).message_count
        except (OperationalError, *link.connection_errors, *link.channel_errors):
            return None
    # A worker inside this process takes messages off the queue before it has a thread for them.
    return int(queued) + max(0, len(state.reserved_requests) - len(state.active_requests))
