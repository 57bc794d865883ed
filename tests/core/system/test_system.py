import sqlite3
from datetime import timedelta

import psycopg
import pytest
from django.db import OperationalError
from django.test import Client
from django.utils import timezone

from core.jobs.models import Job
from core.system import health, home
from core.system.faults import Outage, outage_behind


def sqlite_error(*statements):
    database = sqlite3.connect(":memory:")
    with pytest.raises(sqlite3.Error) as caught:
        database.executescript(";".join(statements))
    database.close()
    return caught.value


@pytest.mark.parametrize(
    ("make", "outage"),
    [
        (lambda: sqlite_error("PRAGMA max_page_count = 1", "CREATE TABLE t (x)"), Outage.DISK_FULL),
        (lambda: sqlite_error("SELECT * FROM missing"), None),
        (psycopg.errors.DiskFull, Outage.DISK_FULL),
        (psycopg.errors.DeadlockDetected, Outage.DATABASE_BUSY),
        (psycopg.errors.AdminShutdown, Outage.DATABASE_AWAY),
        (psycopg.errors.ConnectionTimeout, Outage.DATABASE_AWAY),
        (psycopg.errors.UndefinedTable, None),
        (FileNotFoundError, None),
    ],
)
def test_the_machines_troubles_are_told_from_the_programs(make, outage):
    wrapped = OperationalError()
    wrapped.__cause__ = make()
    assert outage_behind(wrapped) is outage


def test_a_crash_gives_a_plain_page_in_the_readers_language(db, monkeypatch):
    monkeypatch.setattr("core.accounts.views.services.first_start_link", lambda secret: 1 / 0)
    page = Client(raise_request_exception=False).get("/first-start/x/", headers={"Accept-Language": "ru"})
    assert (page.status_code, "Произошла ошибка" in page.text, "ZeroDivision" in page.text) == (500, True, False)


def test_a_wrong_address_is_a_page_for_people_and_json_for_programs(client):
    assert "There is no such page" in client.get("/nowhere/").text
    assert "address is wrong" in client.get("/api/v1/nowhere/").json()["detail"]


def test_an_expired_form_says_what_to_do(db):
    page = Client(enforce_csrf_checks=True).post("/sign-in/")
    assert (page.status_code, "reload the page" in page.text) == (403, True)


@pytest.mark.parametrize("path", ["/sign-in/", "/nowhere/", "/api/v1/docs/"])
def test_no_page_allows_inline_script_or_eval(db, client, path):
    policy = dict(rule.strip().split(" ", 1) for rule in client.get(path)["Content-Security-Policy"].split(";"))
    assert policy["script-src"] == policy["default-src"] == "'self'"


def test_a_lock_is_shared_by_readers_and_refused_to_a_writer(tmp_path):
    with home.lock(tmp_path, "data", shared=True), home.lock(tmp_path, "data", shared=True, wait_seconds=0):  # noqa: SIM117
        with pytest.raises(home.Locked), home.lock(tmp_path, "data", wait_seconds=0):
            pass


def test_the_secret_key_is_made_once(tmp_path):
    home.prepare(tmp_path / "a")
    key = home.read_secret_key(tmp_path / "a")
    for name in "ab":
        home.prepare(tmp_path / name)
    assert len(key) >= 50
    assert home.read_secret_key(tmp_path / "a") == key != home.read_secret_key(tmp_path / "b")


def test_health_notices_stopped_workers_failures_and_no_backup(plant, settings, tmp_path, django_assert_num_queries):
    def levels():
        return [vital.level for vital in health.summary()[:3]]

    settings.ZVENO_HOME = tmp_path
    assert levels() == ["good", "good", "warn"]
    (tmp_path / "last-backup").touch()
    Job.objects.create(plant=plant, kind="any", created_at=timezone.now() - timedelta(minutes=5))
    Job.objects.create(plant=plant, kind="any", state="failed", finished_at=timezone.now())
    with django_assert_num_queries(1):
        assert levels() == ["bad", "warn", "good"]
