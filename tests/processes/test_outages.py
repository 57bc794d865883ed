"""Redis, the database and the disk fail under a running server."""

import os
import subprocess
from pathlib import Path

import pytest

from tests import needs
from tests.processes.harness import WITH_TRAP, Installation, wait_until
from tests.processes.stored import (
    API,
    LATEST,
    analyse,
    confirm,
    ended,
    made_log,
    program_of,
    send_log,
    setpoints,
    signed_in,
)

pytestmark = pytest.mark.processes

EVENT = {"unit": "1", "state": "forced", "hours": 5}


def test_without_redis_pages_work_and_jobs_resume_when_it_comes_back_empty(fleet, redis):
    fleet.serve()
    engineer, person = program_of(fleet, "engineer"), signed_in(fleet, "engineer")
    lost_with_the_queue = analyse(engineer)
    redis.close()
    never_queued = analyse(engineer)
    assert person.get("/plants/demo/").status == 200
    assert setpoints(fleet).json()["setpoints"] == LATEST.facts["setpoints"]
    fleet.worker()
    redis.start()
    assert [ended(engineer, job)["state"] for job in (lost_with_the_queue, never_queued)] == ["done", "done"]

    redis.close()  # and again, now under a worker that was connected
    waiting = analyse(engineer)
    redis.start()
    assert ended(engineer, waiting)["state"] == "done"


def test_without_the_database_the_answer_is_a_plain_503_and_then_all_recovers(fleet, postgresql):
    server = fleet.serve()
    fleet.worker()
    engineer, person = program_of(fleet, "engineer"), signed_in(fleet, "engineer")
    before = fleet.count("reliability_analysis")
    (fleet.home / "hold").touch()
    under_way = analyse(engineer)
    wait_until((fleet.home / "held").exists)
    postgresql.stop()
    try:
        (fleet.home / "hold").unlink()
        page, rest, health = person.get("/plants/demo/"), setpoints(fleet), person.get("/healthz")
    finally:
        postgresql.start()
    assert (page.status, rest.status, health.status) == (503, 503, 503)
    assert "The database cannot be reached" in page.text
    assert "The database cannot be reached" in rest.json()["detail"]
    assert [person.get("/plants/demo/").status for _ in range(15)] == [200] * 15  # every thread's connection
    assert (ended(engineer, under_way)["state"], fleet.count("reliability_analysis")) == ("done", before + 1)
    assert "Traceback" not in server.output


@pytest.fixture
def small_disk(tmp_path):
    """A server whose data folder is a 32 MB disk that only its own process has mounted, and that folder."""
    private = [needs.program("unshare"), "--map-root-user", "--mount"]
    if subprocess.run([*private, "true"], check=False).returncode:
        needs.missing("this system does not let a process mount a disk of its own")
    mount = 'mount -t tmpfs -o size=32m small "$ZVENO_HOME" && cp -r "$DATA"/. "$ZVENO_HOME" && exec "$@"'
    (tmp_path / "home").mkdir()
    program = [*private, "sh", "-c", mount, "sh", *WITH_TRAP]
    with Installation(tmp_path / "home", program, DATA=LATEST.unpack(tmp_path / "data")) as installation:
        yield installation, Path(f"/proc/{installation.serve().pid}/root{installation.home}")


def fill(folder, leaving):
    disk = os.statvfs(folder)
    with (folder / "filler").open("ab") as filler:
        filler.write(bytes(disk.f_bavail * disk.f_frsize - leaving))


def test_a_full_disk_refuses_changes_whole_and_says_why(small_disk):
    installation, folder = small_disk
    engineer, person = program_of(installation, "engineer"), signed_in(installation, "engineer")
    upload = send_log(engineer, made_log(5000))

    fill(folder, leaving=200_000)  # enough to start the import, not to finish it
    job = ended(engineer, confirm(engineer, upload))
    assert (job["state"], "disk is full" in job["error"]) == ("failed", True)

    fill(folder, leaving=0)
    refused = send_log(engineer, made_log(100))
    assert (refused.status, "disk is full" in refused.json()["detail"]) == (503, True)
    accepted = 0  # SQLite may still have room in space that it already holds
    while (answer := engineer.send("POST", f"{API}/events/", EVENT)).status == 201:
        accepted += 1
    assert (answer.status, "disk is full" in answer.json()["detail"]) == (503, True)
    assert (person.get("/plants/demo/").status, setpoints(installation).status) == (200, 200)
    assert engineer.get(f"{API}/events/").json()["count"] == LATEST.facts["events"] + accepted

    (folder / "filler").unlink()
    assert ended(engineer, confirm(engineer, upload))["state"] == "done"
    assert engineer.get(f"{API}/events/").json()["count"] == LATEST.facts["events"] + accepted + 5000
    assert len([path for path in (folder / "uploads").rglob("*") if path.is_file()]) == 2  # no stub of the refused one
