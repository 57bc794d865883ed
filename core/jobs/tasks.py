from celery import shared_task
from django.db import close_old_connections, connection

from core.jobs.broker import RUN_TASK
from core.jobs.runner import run_job

# Nobody is watching a spinner here, so a job can outwait the longest import.
SQLITE_WAIT_MS = 15 * 60 * 1000


@shared_task(name=RUN_TASK, ignore_result=True)
def run(job_id: int) -> None:
    close_old_connections()
    try:
        if connection.vendor == "sqlite":
            with connection.cursor() as cursor:
                cursor.execute(f"PRAGMA busy_timeout = {SQLITE_WAIT_MS}")
        run_job(job_id)
    finally:
        close_old_connections()
