"""Celery workers: one inside the server when there is no Redis, or processes of their own."""

import os
import threading

from django.db import connections

from core.jobs.broker import celery_app

THREADS_INSIDE_SERVER = 2
ALONE = {"without_heartbeat": True, "without_mingle": True, "without_gossip": True}


def start_inside_server() -> None:
    worker = celery_app().WorkController(pool_cls="threads", concurrency=THREADS_INSIDE_SERVER, **ALONE)
    threading.Thread(target=worker.start, name="worker", daemon=True).start()


def work(concurrency: int) -> None:
    """Take jobs from Redis until told to stop."""
    connections.close_all()  # a forked child must not share its parent's
    pool = "prefork" if hasattr(os, "fork") else "threads"
    worker = celery_app().Worker(pool_cls=pool, concurrency=concurrency, quiet=True, loglevel="WARNING", **ALONE)
    worker.start()
    raise SystemExit(worker.exitcode)
