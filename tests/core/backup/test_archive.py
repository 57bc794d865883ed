import io
import json
import random
from datetime import UTC, datetime

import msgspec
import pytest
from django.db import connection

from core.backup import archive, restoring, saving, tables
from core.errors import UserError
from core.jobs.models import Job


def write(path, files=(), **changes):
    manifest = archive.Manifest(archive.FORMAT, "9.0", datetime.now(UTC), [], {}, list(files))
    with archive.writing(path) as out:
        for name in files:
            out.writestr(archive.file_entry(name), b"unit,hours\n1,5\n")
        out.writestr(archive.MANIFEST, msgspec.json.encode(msgspec.structs.replace(manifest, **changes)))
    return path


def open_backup(path):
    with archive.reading(path) as (_source, manifest):
        return manifest


def test_a_change_to_any_byte_and_any_cut_are_noticed(tmp_path):
    path = write(tmp_path / "backup.zip", ["журнал.csv"])
    assert open_backup(path).files == ["журнал.csv"]
    whole, chance = path.read_bytes(), random.Random(1)
    for place in range(len(whole)):
        flipped = whole[:place] + bytes([whole[place] ^ (1 << chance.randrange(8))]) + whole[place + 1 :]
        for damaged in (flipped, whole[:place]):
            path.write_bytes(damaged)
            with pytest.raises(UserError, match="damaged"):
                open_backup(path)


@pytest.mark.parametrize("name", ["../outside", "/outside", "a\\..\\..\\outside", "C:outside"])
def test_a_file_cannot_be_restored_outside_the_uploads(tmp_path, name):
    with pytest.raises(UserError, match="damaged"):
        open_backup(write(tmp_path / "backup.zip", [name]))


@pytest.mark.parametrize("later", [{"format": archive.FORMAT + 1}, {"migrations": [("plants", "0999_future")]}])
def test_a_later_versions_backup_is_refused(tmp_path, settings, later):
    settings.ZVENO_HOME = tmp_path / "home"
    with pytest.raises(UserError, match=r"a later Zveno, 9\.0"):
        restoring.restore(write(tmp_path / "backup.zip", **later))
    assert not settings.ZVENO_HOME.exists()


def test_a_failed_backup_leaves_the_previous_one(tmp_path):
    path = write(tmp_path / "backup.zip")
    with pytest.raises(OSError, match="full"), archive.writing(path):
        raise OSError("full")
    assert (open_backup(path).version, list(tmp_path.iterdir())) == ("9.0", [path])


@pytest.mark.parametrize(
    ("name", "told"), [(".", "is a folder"), ("notes.txt", "is not a backup"), ("no/such.zip", "cannot be written")]
)
def test_a_backup_goes_only_where_it_can_do_no_harm(tmp_path, name, told):
    (tmp_path / "notes.txt").write_text("mine", encoding="utf-8")
    with pytest.raises(UserError, match=told):
        saving.back_up(tmp_path / name)
    assert (tmp_path / "notes.txt").read_text(encoding="utf-8") == "mine"


def test_awkward_values_come_back_exactly(plant):
    moment = datetime(2024, 10, 27, 0, 30, 0, 123456, UTC)
    for params, result in (({"ə": [None, 1e-300, "\u2028"]}, None), ("a bare string", False), (12, [])):
        note = "tab\t line\n\r \\N \\. 'quote' %s"
        Job.objects.create(plant=plant, params=params, result=result, note=note, progress=1 / 3, created_at=moment)
    before, out = list(Job.objects.values()), io.BytesIO()
    assert tables.dump(Job, out) == 3
    assert "2024-10-27 00:30:00.123456+00:00" in json.loads(out.getvalue().splitlines()[0])
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM jobs_job")
    tables.load(Job, list(tables.fields_of(Job)), io.BytesIO(out.getvalue()))
    assert list(Job.objects.values()) == before
    assert Job.objects.filter(result__isnull=True).count() == 1
    assert Job.objects.create(plant=plant).pk > before[0]["id"]
