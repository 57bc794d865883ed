"""Is the system well? For the administrator's desk."""

import shutil
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from django.conf import settings
from django.db import connection
from django.db.models import Count, Min, Q
from django.utils import timezone
from django.utils.translation import gettext as _

import core
from core import formats
from core.backup.saving import last_backup_at
from core.jobs.broker import waiting_messages
from core.jobs.models import LONG_WAIT, UNFINISHED, Job, JobState
from core.system.wording import REDIS_AWAY

WEEK = timedelta(days=7)
GIGABYTE = 10**9


@dataclass(frozen=True)
class Vital:
    label: str
    value: str
    level: Literal["good", "warn", "bad"] = "good"
    advice: str = ""


def summary() -> list[Vital]:
    """One query. It tells of the whole installation, and names nothing of any plant."""
    database = "SQLite" if connection.vendor == "sqlite" else "PostgreSQL"
    return [*_jobs(), _backup(), _disk(), Vital(_("Database"), database), Vital(_("Version"), core.__version__)]


def _jobs() -> list[Vital]:
    now = timezone.now()
    failed = Q(state=JobState.FAILED, finished_at__gte=now - WEEK, parent=None)
    jobs = Job.objects.filter(Q(state__in=UNFINISHED) | failed).aggregate(
        running=Count("pk", filter=Q(state=JobState.RUNNING)),
        waiting=Count("pk", filter=Q(state=JobState.QUEUED)),
        waiting_since=Min("created_at", filter=Q(state=JobState.QUEUED)),
        failed=Count("pk", filter=failed),
    )
    label, counts = _("Background jobs"), _("Running: %(running)s. Waiting: %(waiting)s.") % jobs
    if settings.REDIS_URL and waiting_messages() is None:
        queue = Vital(label, counts, "bad", str(REDIS_AWAY))
    elif jobs["waiting"] and not jobs["running"] and now - jobs["waiting_since"] > LONG_WAIT:
        queue = Vital(label, counts, "bad", _("Jobs are waiting and none is running. Check that a worker is started."))
    else:
        queue = Vital(label, counts)
    label, count = _("Failed jobs in the last week"), formats.number(jobs["failed"])
    failures = Vital(label, count, "warn", _("The list of jobs gives each one's cause.")) if jobs["failed"] else None
    return [queue, failures or Vital(label, count)]


def _backup() -> Vital:
    label, made_at = _("Last backup"), last_backup_at()
    value = formats.moment(made_at, timezone.get_current_timezone()) if made_at else _("None yet")
    if settings.DEMO or (made_at and timezone.now() - made_at < WEEK):
        return Vital(label, value)
    return Vital(label, value, "warn", _("Run “zveno backup FILE” every day, and keep the file on another disk."))


def _disk() -> Vital:
    free = shutil.disk_usage(settings.ZVENO_HOME).free / GIGABYTE
    label, value = _("Free disk space"), formats.with_unit(formats.number(free, 1), _("GB"))
    if free >= 5:
        return Vital(label, value)
    return Vital(label, value, "warn" if free >= 1 else "bad", _("Free some space: a full disk takes no new data."))
