"""Making a backup. The server may go on working meanwhile."""

import datetime as dt
import zipfile
from contextlib import suppress
from pathlib import Path

import msgspec
from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

import core
from core.backup import archive, tables
from core.errors import UserError

LAST_BACKUP = "last-backup"


def back_up(path: Path) -> archive.Manifest:
    if path.is_dir():
        raise UserError(_("%(file)s is a folder. Give the name of the file to write.") % {"file": path})
    if path.exists() and path.stat().st_size and not _is_backup(path):
        raise UserError(_("%(file)s exists and is not a backup, so it is left alone.") % {"file": path})
    if path.resolve().is_relative_to(Path(settings.MEDIA_ROOT).resolve()):
        raise UserError(_("A backup cannot be kept among the uploaded files that it holds."))
    try:
        manifest = _write(path)
    except OSError as error:
        raise UserError(
            _("%(file)s cannot be written: %(cause)s.") % {"file": path, "cause": error.strerror}
        ) from error
    with suppress(OSError):  # a full data disk is the very time to back up to another
        (settings.ZVENO_HOME / LAST_BACKUP).touch()
    return manifest


def last_backup_at() -> dt.datetime | None:
    mark = settings.ZVENO_HOME / LAST_BACKUP
    return dt.datetime.fromtimestamp(mark.stat().st_mtime, dt.UTC) if mark.exists() else None


def keep_safety_copy(occasion: str) -> Path:
    path = safety_place(occasion).with_suffix(".zip")
    _write(path)
    return path


def safety_place(occasion: str) -> Path:
    folder = settings.ZVENO_HOME / "backups"
    folder.mkdir(exist_ok=True)
    return folder / f"{occasion}-{timezone.now():%Y%m%d-%H%M%S-%f}"


def _write(path: Path) -> archive.Manifest:
    with archive.writing(path) as out:
        with tables.snapshot():
            migrations = tables.applied_migrations()
            manifest = archive.Manifest(archive.FORMAT, core.__version__, timezone.now(), migrations, {}, [])
            for name, model in sorted(tables.models_after(migrations).items()):
                with out.open(archive.table_entry(name), "w", force_zip64=True) as entry:
                    manifest.tables[name] = archive.Table(list(tables.fields_of(model)), tables.dump(model, entry))
        # After the rows: a file is saved before the row that names it, so none of theirs can be missed.
        for file in sorted(Path(settings.MEDIA_ROOT).rglob("*")):
            name = file.relative_to(settings.MEDIA_ROOT).as_posix()
            with suppress(FileNotFoundError):  # discarded just now
                if file.is_file():
                    out.write(file, archive.file_entry(name))
                    manifest.files.append(name)
        out.writestr(archive.MANIFEST, msgspec.json.encode(manifest))
    return manifest


def _is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as existing:
            return archive.MANIFEST in existing.namelist()
    except (zipfile.BadZipFile, OSError):
        return False
