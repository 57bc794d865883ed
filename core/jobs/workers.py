"""Celery workers: one inside the server when there is no Redis, or processes of their own."""

import os
import sys
import threading
from typing import Any

from django.db import connections

from core.jobs.broker import celery_app
from core.jobs.runner import running_here

USUAL_SWITCH_SECONDS = sys.getswitchinterval()
THREADS_INSIDE_SERVER = 2
ALONE = {"without_heartbeat": True, "without_mingle": True, "without_gossip": True}


def start_inside_server() -> None:
    from celery.signals import task_postrun, task_prerun

    task_prerun.connect(_favour_pages)
    task_postrun.connect(_stop_favouring_pages)
    worker = celery_app().WorkController(pool_cls="threads", concurrency=THREADS_INSIDE_SERVER, **ALONE)
    threading.Thread(target=worker.start, name="worker", daemon=True).start()


def work(concurrency: int) -> None:
    """Take jobs from Redis until told to stop."""
    connections.close_all()  # a forked child must not share its parent's
    pool = "prefork" if hasattr(os, "fork") else "threads"
    worker = celery_app().Worker(pool_cls=pool, concurrency=concurrency, quiet=True, loglevel="WARNING", **ALONE)
    worker.start()
    raise SystemExit(worker.exitcode)


def _favour_pages(**kwargs: Any) -> None:
    """After each query a page waits one switch interval for a busy job's thread to give up the interpreter."""
    sys.setswitchinterval(0.0005)


def _stop_favouring_pages(**kwargs: Any) -> None:
    if not running_here:
        sys.setswitchinterval(USUAL_SWITCH_SECONDS)
