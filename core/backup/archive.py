"""The backup file: a zip whose last 64 bytes, its comment, are the SHA-256 of all that comes before them.

manifest.json           the format, the version, the migrations applied, each table's columns and row count
tables/NAME.jsonl       one JSON array for each row
files/PATH              the uploaded files
"""

import hashlib
import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path, PureWindowsPath
from typing import IO

import msgspec
from django.utils.translation import gettext as _

from core.errors import UserError

FORMAT = 1
MANIFEST = "manifest.json"
SEAL_BYTES = 64


class Table(msgspec.Struct):
    columns: list[str]
    rows: int


class Manifest(msgspec.Struct):
    format: int
    version: str
    made_at: datetime
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    files: list[str]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def table_entry(name: str) -> str:
    return f"tables/{name}.jsonl"


def file_entry(name: str) -> str:
    return f"files/{name}"


@contextmanager
def writing(path: Path) -> Iterator[zipfile.ZipFile]:
    """The file appears whole or not at all, so a failed backup never replaces a good one."""
    draft = path.with_name(f"{path.name}.{os.getpid()}.part")
    try:
        draft.touch(mode=0o600)
        with draft.open("r+b") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3, strict_timestamps=False) as archive:
                archive.comment = b"0" * SEAL_BYTES
                yield archive
            file.write(_seal_of(file))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def reading(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Checks every byte before it yields anything."""
    damaged = UserError(
        _("%(file)s is damaged, cut short or not a Zveno backup. Nothing was changed.") % {"file": path}
    )
    with path.open("rb") as file:
        if _seal_of(file) != file.read():
            raise damaged
        try:
            archive = zipfile.ZipFile(file)
            described = msgspec.json.decode(archive.read(MANIFEST))
            if described["format"] > FORMAT:
                raise from_later_version(described["version"])
            manifest = msgspec.convert(described, Manifest)
        except (zipfile.BadZipFile, KeyError, TypeError, msgspec.DecodeError):
            raise damaged from None
        entries = {MANIFEST, *map(table_entry, manifest.tables), *map(file_entry, manifest.files)}
        if entries != set(archive.namelist()) or not all(map(_stays_inside, manifest.files)):
            raise damaged
        yield archive, manifest


def from_later_version(version: str) -> UserError:
    message = _("The backup was made by a later Zveno, %(version)s. Install that version. Nothing was changed.")
    return UserError(message % {"version": version})


def _seal_of(file: IO[bytes]) -> bytes:
    """Leaves the file's position where the seal begins."""
    left = max(0, file.seek(0, os.SEEK_END) - SEAL_BYTES)
    file.seek(0)
    digest = hashlib.sha256()
    while chunk := file.read(min(left, 2**20)):
        digest.update(chunk)
        left -= len(chunk)
    file.seek(file.tell())
    return digest.hexdigest().encode()


def _stays_inside(name: str) -> bool:
    path = PureWindowsPath(name)  # the stricter reading: either slash, and drive letters
    return bool(path.parts) and not path.anchor and ".." not in path.parts
