"""Backups of a running server, restores into either database, upgrades, and what earlier versions wrote."""

import json
import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.processes.harness import Installation, wait_until
from tests.processes.stored import (
    API,
    LATEST,
    VERSIONS,
    confirm,
    ended,
    made_log,
    program_of,
    send_log,
    setpoints,
    signed_in,
)

pytestmark = pytest.mark.processes

EVENTS = LATEST.facts["events"] + 44  # the made plant's, and the published outages


def everything(installation):
    """Every row as Django's own serializer reads it, and every uploaded file."""
    rows = json.loads(installation.run("dumpdata", "--all", "--skip-checks").stdout)
    uploads = installation.home / "uploads"
    return rows, {path.relative_to(uploads): path.read_bytes() for path in uploads.rglob("*") if path.is_file()}


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_backup_made_during_an_import_comes_back_whole_in_either_database(one_pc, postgresql, tmp_path):
    server, backup, engineer = one_pc.serve(), tmp_path / "копия.zip", program_of(one_pc, "engineer")
    (one_pc.home / "hold").touch()
    importing = confirm(engineer, send_log(engineer, made_log(200)))
    wait_until((one_pc.home / "held").exists)  # the import has SQLite's write lock, and keeps it
    one_pc.run("backup", backup)
    expected = everything(one_pc)
    assert len(expected[1]) == 2
    assert "Stop the server" in one_pc.run("restore", backup, expect=2).stderr
    (one_pc.home / "hold").unlink()
    assert ended(engineer, importing)["state"] == "done"
    server.stop()

    with Installation(tmp_path / "moved", DATABASE_URL=postgresql.new_database()) as moved:
        moved.run("restore", backup)
        assert everything(moved) == expected
        moved.run("backup", backup)
        moved.serve()  # takes up the import that was under way, and goes on numbering rows after the restored ones
        assert ended(program_of(moved, "engineer"), importing)["state"] == "done"
        assert moved.count("reliability_event") == EVENTS + 200

    one_pc.run("restore", backup)
    assert everything(one_pc) == expected
    [replaced] = (one_pc.home / "backups").glob("before-restore-*")
    assert Installation(replaced).count("reliability_event") == EVENTS + 200


def test_a_damaged_backup_touches_nothing_and_a_sound_one_mends_a_damaged_database(one_pc, tmp_path):
    damaged, sound = tmp_path / "damaged.zip", LATEST.backup.read_bytes()
    damaged.write_bytes(sound[:5000] + bytes([sound[5000] ^ 1]) + sound[5001:])
    before = files_in(one_pc.home)
    assert "is damaged" in one_pc.run("restore", damaged, expect=2).stderr
    assert files_in(one_pc.home) == before

    (one_pc.home / "zveno.sqlite3").write_bytes(b"not a database any more" * 100)
    assert "restore" in one_pc.run("serve", "--port", 0, expect=2).stderr
    one_pc.run("restore", LATEST.backup)
    assert one_pc.count("reliability_event") == EVENTS


def test_postgresql_is_left_as_it_was_when_it_refuses_a_row_and_is_replaced_otherwise(one_pc, fleet, tmp_path):
    with closing(sqlite3.connect(one_pc.home / "zveno.sqlite3")) as database, database:
        database.execute("UPDATE plants_plant SET name = ?", ["too long " * 100])
    one_pc.run("backup", tmp_path / "unfit.zip")
    names = fleet.query("SELECT name FROM plants_plant")
    assert "nothing was changed" in fleet.run("restore", tmp_path / "unfit.zip", expect=2).stderr
    assert fleet.query("SELECT name FROM plants_plant") == names
    assert "is kept in" in fleet.run("restore", LATEST.backup).stdout
    assert fleet.count("reliability_event") == EVENTS


def test_sqlite_is_backed_up_before_a_migration_and_that_backup_is_migrated_when_restored(one_pc):
    one_pc.run("migrate", "sessions", "zero")  # as if this version had brought a new table
    [by_hand] = (one_pc.home / "backups").iterdir()
    server = one_pc.serve()
    [backup] = set((one_pc.home / "backups").iterdir()) - {by_hand}
    assert backup.name in server.output
    with zipfile.ZipFile(backup) as packed:
        tables = json.loads(packed.read("manifest.json"))["tables"]
    assert ("django_session" in tables, tables["reliability_event"]["rows"]) == (False, EVENTS)
    server.stop()
    one_pc.run("restore", backup)
    assert one_pc.count("django_session") == 0


def test_a_later_versions_database_is_refused(one_pc):
    with closing(sqlite3.connect(one_pc.home / "zveno.sqlite3")) as database, database:
        database.execute("INSERT INTO django_migrations (app, name, applied) VALUES ('plants', '0999', '2040-01-01')")
    assert "a later version" in one_pc.run("serve", "--port", 0, expect=2).stderr


@pytest.mark.parametrize("form", ["data folder", "backup"])
@pytest.mark.parametrize("stored", VERSIONS, ids=lambda stored: stored.folder.name)
def test_what_a_released_version_wrote_still_opens(stored, form, tmp_path):
    facts = stored.facts
    with Installation(tmp_path / "home") as installation:
        if form == "backup":
            installation.run("restore", stored.backup)
        else:
            stored.unpack(installation.home)
        installation.serve()
        engineer, chief = program_of(installation, "engineer", stored), signed_in(installation, "chief", stored)
        assert engineer.get(f"{API}/events/").json()["count"] == facts["events"]
        assert engineer.get(f"{API}/imports/{facts['upload']['id']}/original/").text == facts["upload"]["text"]
        assert setpoints(installation, stored).json()["setpoints"] == facts["setpoints"]
        for page in ("", f"analyses/{facts['analysis']}/", f"review/{facts['closed_month']}/?format=xlsx"):
            assert chief.get(f"/plants/demo/{page}").status == 200, page
