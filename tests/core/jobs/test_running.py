import errno
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone, translation
from django.utils.translation import gettext

from core.errors import UserError
from core.jobs import runner, services, sweeper
from core.jobs.models import Job
from core.jobs.runner import run_job
from core.plants.models import Equipment


def add_unit(context):
    with context.finishing(url="/there/") as outcome:
        unit = Equipment.objects.create(plant=context.plant, name=f"attempt {context.job.attempts}")
        outcome.result = {"unit": unit.name}


def square(context):
    if context.params["n"] < 0:
        raise UserError("No negative numbers.")
    return context.params["n"] ** 2


def ended(job):
    run_job(job.pk)
    job.refresh_from_db()
    return job


def in_thread(function, *args):
    try:
        return function(*args)
    finally:
        connection.close()


def abandon(job, attempts=1, silent_for=3600):
    heartbeat = timezone.now() - timedelta(seconds=silent_for)
    Job.objects.filter(pk=job.pk).update(state="running", attempts=attempts, heartbeat_at=heartbeat)


def test_a_job_stores_its_work_and_its_result(queued):
    job = ended(queued(add_unit))
    assert (job.state, job.progress, job.result, job.url) == ("done", 1, {"unit": "attempt 1"}, "/there/")
    assert ended(job).attempts == Equipment.objects.count() == 1


def test_an_unknown_kind_is_refused_when_queued_and_fails_plainly_when_met(plant):
    with pytest.raises(LookupError):
        services.enqueue("nothing", plant=plant)
    assert "does not know this kind" in ended(Job.objects.create(kind="nothing", plant=plant, language="en")).error


def test_a_job_runs_in_its_users_language_on_its_plants_clock(queued):
    def report(context):
        return [gettext("Background jobs"), timezone.get_current_timezone_name()]

    with translation.override("ru"):
        job = queued(report)
    assert ended(job).result == ["Фоновые задачи", "Europe/Moscow"]


@pytest.mark.parametrize(
    ("error", "told"),
    [
        (UserError("Row 7 has no unit."), "Row 7 has no unit."),
        (KeyError("a detail"), "The work stopped on a fault in Zveno."),
        (OSError(errno.ENOSPC, "a detail"), "The server's disk is full."),
    ],
)
def test_a_failure_stores_nothing_and_is_told_plainly(queued, error, told):
    def fail(context):
        with context.finishing():
            Equipment.objects.create(plant=context.plant, name="1")
            raise error

    job = ended(queued(fail))
    assert job.state == "failed"
    assert job.error.startswith(told)
    assert "a detail" not in job.error
    assert not Equipment.objects.exists()


def test_a_job_cancelled_while_waiting_never_runs(queued):
    job = ended(services.cancel(queued(add_unit)))
    assert (job.state, job.attempts, Equipment.objects.count()) == ("cancelled", 0, 0)


def test_cancelling_a_finished_job_changes_nothing(queued):
    job = queued(add_unit)
    run_job(job.pk)
    assert services.cancel(job).state == "done"


@pytest.mark.django_db(transaction=True)
def test_progress_is_seen_and_cancel_is_heard_while_the_job_holds_the_write_lock(queued):
    def long_import(context):
        with context.finishing():
            Equipment.objects.create(plant=context.plant, name="1")
            for _ in range(3000):
                try:
                    context.progress(0.4, "Строка 40")
                except Exception:
                    continue
                time.sleep(0.01)

    job = queued(long_import)
    with ThreadPoolExecutor() as pool:
        running = pool.submit(in_thread, run_job, job.pk)
        while (seen := services.with_progress(Job.objects.get())).progress == 0 and not running.done():
            time.sleep(0.01)
        assert (seen.state, seen.progress, seen.note) == ("running", 0.4, "Строка 40")
        services.cancel(seen)
    assert (Job.objects.get().state, Equipment.objects.count()) == ("cancelled", 0)


@pytest.mark.django_db(transaction=True)
def test_of_many_workers_given_one_job_only_one_runs_it(queued):
    runs, start = [], threading.Barrier(6)

    def count(context):
        runs.append(context.job.attempts)

    job = queued(count)
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda _: (start.wait(), in_thread(run_job, job.pk)), range(6)))
    assert runs == [1]


def test_a_worker_given_up_for_dead_cannot_store_its_work(queued):
    def overtaken(context):
        if context.job.attempts == 1:
            runner.retry_or_give_up(Job.objects.get())
            run_job(context.job.pk)
        add_unit(context)

    assert ended(queued(overtaken)).state == "done"
    assert [unit.name for unit in Equipment.objects.all()] == ["attempt 2"]


@pytest.mark.parametrize(
    ("attempts", "silent_for", "state"), [(1, 5, "running"), (1, 61, "queued"), (2, 61, "queued"), (3, 61, "failed")]
)
def test_a_silent_job_is_tried_three_times(queued, attempts, silent_for, state):
    abandon(queued(add_unit), attempts, silent_for)
    sweeper.release_silent_jobs(timedelta(seconds=60))
    assert Job.objects.get().state == state


def test_a_job_cancelled_after_its_worker_died_is_not_run_again(queued):
    abandon(queued(add_unit))
    services.cancel(Job.objects.get())
    sweeper.sweep()
    assert Job.objects.get().state == "cancelled"


@pytest.mark.parametrize(("messages", "again"), [(0, True), (5, False), (None, False)])
def test_waiting_jobs_are_announced_again_only_to_an_empty_queue(queued, monkeypatch, messages, again):
    job, announced = queued(add_unit), []
    monkeypatch.setattr(sweeper, "announce", announced.extend)
    monkeypatch.setattr(sweeper, "waiting_messages", lambda: messages)
    sweeper.sweep()
    assert announced == ([job.pk] if again else [])


@pytest.fixture
def squares(declare, queued):
    def gather(context):
        return context.fan_out(declare(square), [{"n": n} for n in context.params["numbers"]])

    return lambda *numbers: queued(gather, params={"numbers": numbers})


@pytest.mark.parametrize(("numbers", "expected"), [((3, 1, 2), [9, 1, 4]), ((), [])])
def test_one_worker_alone_finishes_a_job_with_parts(squares, numbers, expected):
    assert ended(squares(*numbers)).result == expected
    assert Job.objects.count() == 1


def test_parts_done_by_other_workers_come_back_in_order(squares, monkeypatch):
    elsewhere = []
    monkeypatch.setattr("core.jobs.context.announce", lambda ids: elsewhere.extend(map(run_job, ids)))
    assert ended(squares(3, 1, 2)).result == [9, 1, 4]
    assert len(elsewhere) == 2


def test_a_failed_part_fails_the_whole_with_its_message(squares):
    job = ended(squares(1, -1, 2))
    assert (job.state, job.error, Job.objects.count()) == ("failed", "No negative numbers.", 1)


def test_a_part_stops_when_its_whole_has_ended_and_leaves_no_files(queued, settings, tmp_path):
    settings.ZVENO_HOME, went_on = tmp_path, []

    def orphan(context):
        Job.objects.all().delete()
        context.beat()
        context.progress(0.5)
        went_on.append(True)

    run_job(queued(orphan).pk)
    assert (went_on, list(tmp_path.glob("run/*"))) == ([], [])
