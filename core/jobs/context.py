"""What a handler is given."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils import timezone

from core.errors import UserError
from core.jobs.broker import announce, runs_at_once
from core.jobs.models import Job, JobState
from core.jobs.pulse import pulse

PART_POLL_SECONDS = 0.02


class Stopped(BaseException):
    """The job was cancelled or handed to another worker. No `except Exception` in a handler may swallow that."""


@dataclass
class Outcome:
    result: Any = None
    url: str = ""


class JobContext:
    def __init__(self, job: Job, run_part: Callable[[int, "JobContext"], None], whole: "JobContext | None") -> None:
        self.job = job
        self.plant = job.plant
        self.user = job.user
        self.params: dict[str, Any] = job.params
        self.finished = False
        self._run_part = run_part
        self._whole = whole
        self._share = 0.0
        self._note = ""
        self._wanted = True

    def progress(self, share: float, note: str = "") -> None:
        """Say how much is done, from 0 to 1. Raises if the job was cancelled. Cheap enough for an inner loop."""
        self._share, self._note = min(max(0.0, float(share)), 1.0), str(note)
        if runs_at_once():
            self.beat()
        self._stop_if_unwanted()

    def beat(self) -> None:
        if not self.finished and not pulse().beat(self.job, self._share, self._note):
            self._wanted = False

    @contextmanager
    def finishing(self, result: Any = None, url: str = "") -> Iterator[Outcome]:
        """The one transaction that stores the work and marks the job done: both happen once, or neither does."""
        outcome = Outcome(result, url)
        with transaction.atomic():
            yield outcome
            self.beat()
            self._stop_if_unwanted()
            still_ours = self.job.this_attempt().update(
                state=JobState.DONE,
                progress=1,
                note="",
                result=outcome.result,
                url=outcome.url,
                finished_at=timezone.now(),
            )
            if not still_ours:
                raise Stopped
        self.finished = True

    def fan_out(
        self, kind: str, parts: Sequence[dict[str, Any]], progress: tuple[float, float] = (0.0, 1.0)
    ) -> list[Any]:
        """Run a job of this kind for each set of parameters, on any free workers, and return their results in order.

        This job takes unclaimed parts itself rather than wait for them, so a single worker cannot deadlock.
        Call it outside any transaction. `progress` is the stretch of the bar that the parts fill.
        """
        job = self.job
        created = Job.objects.bulk_create(
            Job(kind=kind, plant=job.plant, user=job.user, parent=job, language=job.language, params=params)
            for params in parts
        )
        ids = [part.pk for part in created]
        if not runs_at_once():
            # Other workers start from the far end, so they seldom reach for the part that this one is taking.
            announce(reversed(ids[1:]))
        rows = job.parts.filter(pk__gte=min(ids, default=0)).order_by("pk")
        while open_parts := list(rows.exclude(state=JobState.DONE).values_list("pk", "state", "error")):
            done = 1 - len(open_parts) / len(ids)
            self.progress(progress[0] + done * (progress[1] - progress[0]), self._note)
            self._help_with(open_parts)
        results = list(rows.values_list("result", flat=True))
        if len(results) != len(ids):
            raise Stopped  # a later attempt has cleared these parts away
        return results

    def _help_with(self, open_parts: Sequence[tuple[int, str, str]]) -> None:
        for _pk, state, error in open_parts:
            if state == JobState.FAILED:
                raise UserError(error)
            if state == JobState.CANCELLED:
                raise Stopped
        unclaimed = next((pk for pk, state, _error in open_parts if state == JobState.QUEUED), None)
        if unclaimed is None:
            time.sleep(PART_POLL_SECONDS)
        else:
            self._run_part(unclaimed, self)

    def _stop_if_unwanted(self) -> None:
        if not self._wanted:
            raise Stopped
        if self._whole:
            self._whole._stop_if_unwanted()
