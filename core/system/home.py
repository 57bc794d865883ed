"""The data folder, its secret key and its locks. Needs no Django: the settings read it."""

import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

SECRET_KEY_FILE = "secret-key"


def read_secret_key(home: Path) -> str:
    try:
        return (home / SECRET_KEY_FILE).read_text(encoding="ascii").strip()
    except (OSError, ValueError):
        return ""


def prepare(home: Path) -> None:
    """Make the folder and its secret key, if they are not there yet."""
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    with lock(home, "key"):
        if not read_secret_key(home):
            (home / SECRET_KEY_FILE).touch(mode=0o600)
            (home / SECRET_KEY_FILE).write_text(secrets.token_urlsafe(50), encoding="ascii")


class Locked(Exception):
    """Another process holds the lock."""


@contextmanager
def lock(home: Path, name: str, *, shared: bool = False, wait_seconds: float = 3600) -> Iterator[None]:
    """A lock between processes that dies with its holder. SQLite's is the one that Python has on every system."""
    (home / "run").mkdir(exist_ok=True)
    with closing(sqlite3.connect(home / "run" / f"{name}.lock", timeout=wait_seconds, isolation_level=None)) as file:
        try:
            file.execute("PRAGMA journal_mode = OFF")  # so that a full disk can still be locked
            file.execute("BEGIN" if shared else "BEGIN EXCLUSIVE")
            file.execute("SELECT count(*) FROM sqlite_master").fetchall()
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname == "SQLITE_BUSY":
                raise Locked from error
            raise
        yield
