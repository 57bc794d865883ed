"""What passes between a running job and everyone else: progress and signs of life one way, "cancel" the other.

On PostgreSQL it goes through the job's row. SQLite has one writer, and during an import that is the job itself,
so there it goes through small files beside the database.
"""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone

from core.jobs.models import Job, JobState


class RowPulse:
    def beat(self, job: Job, share: float, note: str) -> bool:
        """Report that the job is alive. False if it should stop."""
        wanted = job.this_attempt().filter(cancel_requested=False)
        return bool(wanted.update(progress=share, note=note, heartbeat_at=timezone.now()))

    def ask_to_stop(self, job: Job) -> None:
        Job.objects.filter(pk=job.pk, state=JobState.RUNNING).update(cancel_requested=True)

    def read_into(self, job: Job) -> None:
        """Bring the job's progress, note, heartbeat and cancel flag up to date."""

    def clear(self, job: Job) -> None:
        """Forget a job that has ended."""


class FilePulse(RowPulse):
    def beat(self, job: Job, share: float, note: str) -> bool:
        path = self._path(job, "progress")
        # A full disk must be reported by the work itself, not by its progress bar.
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            # Written in place and ended by a newline: truncating would show a reader an empty file.
            with path.open("r+b" if path.exists() else "wb") as file:
                file.write(f"{share:.4f} {' '.join(note.split())}\n".encode())
        return not self._path(job, "cancel").exists() and job.this_attempt().exists()

    def ask_to_stop(self, job: Job) -> None:
        path = self._path(job, "cancel")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()

    def read_into(self, job: Job) -> None:
        if job.is_finished:
            return
        job.cancel_requested = self._path(job, "cancel").exists()
        if job.state != JobState.RUNNING:
            return
        path = self._path(job, "progress")
        with suppress(OSError, ValueError):
            job.heartbeat_at = datetime.fromtimestamp(path.stat().st_mtime, UTC)
            share, _, job.note = path.read_bytes().partition(b"\n")[0].decode().partition(" ")
            job.progress = float(share)

    def clear(self, job: Job) -> None:
        for path in self._path(job, "cancel").parent.glob(f"{self._stem(job)}.*"):
            with suppress(OSError):
                path.unlink()

    def _path(self, job: Job, subject: str) -> Path:
        suffix = subject if subject == "cancel" else f"{job.attempts}.{subject}"
        return Path(settings.ZVENO_HOME) / "run" / f"{self._stem(job)}.{suffix}"

    def _stem(self, job: Job) -> str:
        # Ids recur after a restore; the time of creation keeps old files from speaking for new jobs.
        return f"job-{job.pk}-{job.created_at.astimezone(UTC):%Y%m%d%H%M%S%f}"


def pulse() -> RowPulse:
    return FilePulse() if connection.vendor == "sqlite" else RowPulse()
