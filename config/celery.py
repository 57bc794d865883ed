"""The Celery app: on Redis if there is one, otherwise on a queue inside the server's process."""

from celery import Celery
from django.conf import settings

from core.jobs.broker import QUEUE

# No fix-ups: `core.jobs.tasks` looks after the database connections, and Django is already set up.
app = Celery("zveno", fixups=[], include=["core.jobs.tasks"])
app.conf.update(
    task_default_queue=QUEUE,
    task_ignore_result=True,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_redirect_stdouts=False,
)
if settings.REDIS_URL:
    app.conf.update(
        broker_url=settings.REDIS_URL,
        broker_transport_options={"socket_connect_timeout": 1, "socket_timeout": 5},
        # A busy worker leaves the next message to the others.
        task_acks_late=True,
        worker_prefetch_multiplier=1,
        worker_max_memory_per_child=600_000,  # KiB: a process that a big import has swollen is replaced after it
        worker_cancel_long_running_tasks_on_connection_loss=False,
    )
else:
    app.conf.update(
        broker_url="memory://localhost/",
        broker_transport_options={"polling_interval": 0.05},
        worker_prefetch_multiplier=0,
    )
app.set_default()
