"""Servers and workers killed when a job has written all its rows and has not committed them."""

from contextlib import contextmanager

import pytest

from tests.processes.harness import wait_until
from tests.processes.stored import API, analyse, confirm, ended, made_log, program_of, send_log, setpoints

pytestmark = pytest.mark.processes

ROWS = 500
WORK = {
    "reliability_event": (lambda engineer: confirm(engineer, send_log(engineer, made_log(ROWS))), ROWS),
    "reliability_analysis": (analyse, 1),
}


@contextmanager
def holding(installation):
    (installation.home / "hold").touch()
    yield lambda: wait_until((installation.home / "held").exists)
    for name in ("hold", "held"):
        (installation.home / name).unlink()


def kill_during_each_kind_of_work(installation, victim, start_another):
    engineer = program_of(installation, "engineer")
    for table, (start, adds) in WORK.items():
        before = installation.count(table)
        with holding(installation) as until_held:
            started = start(engineer)
            until_held()
            assert engineer.get(f"{API}/jobs/{started.json()['id']}/").json()["state"] == "running"
            assert setpoints(installation).status == 200
            victim.kill()
        assert installation.count(table) == before
        victim = start_another()
        job = ended(engineer, started)
        assert (job["state"], job["attempts"], installation.count(table)) == ("done", 2, before + adds)


def test_a_killed_server_loses_no_import_or_analysis_and_applies_none_twice(one_pc):
    one_pc.environment["ZVENO_JOB_LEASE"] = "3600"  # a restart does not wait for it
    kill_during_each_kind_of_work(one_pc, one_pc.serve(), one_pc.serve)


def test_a_killed_worker_loses_no_import_or_analysis_and_applies_none_twice(fleet):
    fleet.serve()
    kill_during_each_kind_of_work(fleet, fleet.worker(), fleet.worker)


def test_a_job_that_keeps_killing_its_worker_fails_and_the_next_one_runs(fleet):
    fleet.serve()
    fleet.worker()
    engineer, before = program_of(fleet, "engineer"), fleet.count("reliability_analysis")
    (fleet.home / "die").touch()
    job = ended(engineer, analyse(engineer))
    assert (job["state"], job["attempts"], fleet.count("reliability_analysis")) == ("failed", 3, before)
    assert "cut short every time" in job["error"]
    (fleet.home / "die").unlink()
    assert ended(engineer, analyse(engineer))["state"] == "done"
