"""Putting a backup in the place of the present data: all of it or none, and what was there is kept."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from django.conf import settings
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.utils.translation import gettext as _

from core.backup import archive, saving, tables
from core.errors import UserError
from core.system import home, installation

SQLITE_FILES = ("", "-wal", "-shm")


@dataclass(frozen=True)
class Restored:
    manifest: archive.Manifest
    previous: Path | None  # where the data that was replaced now lies


def restore(path: Path) -> Restored:
    if not path.is_file():
        raise UserError(_("There is no file %(file)s.") % {"file": path})
    with archive.reading(path) as (source, manifest):
        if not set(manifest.migrations) <= set(MigrationLoader(None).graph.nodes):
            raise archive.from_later_version(manifest.version)
        installation.open_home()
        with _alone(), TemporaryDirectory(prefix="restoring-", dir=settings.ZVENO_HOME) as folder:
            staging = Path(folder)
            _unpack_files(source, manifest, staging / "uploads")
            replace = _replace_sqlite if connection.vendor == "sqlite" else _replace_postgresql
            previous = replace(source, manifest, staging)
            _move(Path(settings.MEDIA_ROOT), staging / "replaced")
            _move(staging / "uploads", Path(settings.MEDIA_ROOT))
    return Restored(manifest, previous)


@contextmanager
def _alone() -> Iterator[None]:
    try:
        with home.lock(settings.ZVENO_HOME, "in-use", wait_seconds=2):
            yield
    except home.Locked:
        raise UserError(_("Zveno is running on this data. Stop the server and the workers, then restore.")) from None


def _unpack_files(source: ZipFile, manifest: archive.Manifest, folder: Path) -> None:
    for name in manifest.files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with source.open(archive.file_entry(name)) as packed, (folder / name).open("wb") as file:
            shutil.copyfileobj(packed, file)


def _replace_sqlite(source: ZipFile, manifest: archive.Manifest, staging: Path) -> Path | None:
    """Built beside the present database, which is moved away unopened: it may be the damage being mended."""
    live, built = Path(connection.settings_dict["NAME"]), staging / "zveno.sqlite3"
    connection.close()
    connection.settings_dict["NAME"] = str(built)
    try:
        _build(source, manifest)
    finally:
        connection.close()
        connection.settings_dict["NAME"] = str(live)
    previous = saving.safety_place("before-restore") if live.exists() or Path(settings.MEDIA_ROOT).exists() else None
    if previous:
        previous.mkdir()
        _move(Path(settings.MEDIA_ROOT), previous / "uploads")
    for ending in SQLITE_FILES:
        _move(Path(f"{live}{ending}"), (previous or staging) / f"zveno.sqlite3{ending}")
    _move(built, live)
    return previous


def _replace_postgresql(source: ZipFile, manifest: archive.Manifest, staging: Path) -> Path | None:
    """One transaction, tables and all."""
    installation.connect()
    installation.refuse_later_version()
    migrations = tables.applied_migrations()
    previous = saving.keep_safety_copy("before-restore") if migrations else None
    with transaction.atomic(), connection.cursor() as cursor:
        for name in [*(tables.models_after(migrations) if migrations else ()), "django_migrations"]:
            cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(name)} CASCADE")
        _build(source, manifest)
    return previous


def _build(source: ZipFile, manifest: archive.Manifest) -> None:
    """The backup's own schema, then its rows, then every migration written since."""
    MigrationExecutor(connection).migrate(_last_applied(manifest.migrations))
    models = tables.models_after(manifest.migrations)
    try:
        with transaction.atomic():
            tables.empty(models)  # of what migrations put in
            for name, table in manifest.tables.items():
                with source.open(archive.table_entry(name)) as lines:
                    tables.load(models[name], table.columns, lines)
            connection.check_constraints()
    except (DataError, IntegrityError) as error:
        message = _("This database refuses a row of the backup, so nothing was changed: %(cause)s")
        raise UserError(message % {"cause": error}) from error
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())


def _last_applied(migrations: list[tuple[str, str]]) -> list[tuple[str, str | None]]:
    nodes = MigrationLoader(None).graph.node_map
    applied = set(migrations)
    return [key for key in migrations if not any(child.key in applied for child in nodes[key].children)]


def _move(old: Path, new: Path) -> None:
    if old.exists():
        shutil.move(old, new)
