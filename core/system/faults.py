"""Telling the machine's troubles from the program's."""

import errno
import logging
from enum import Enum, auto

NO_ROOM = {errno.ENOSPC, getattr(errno, "EDQUOT", errno.ENOSPC)}


class Outage(Enum):
    DISK_FULL = auto()
    DATABASE_BUSY = auto()
    DATABASE_AWAY = auto()


# By the beginning of SQLite's error name or of PostgreSQL's SQLSTATE, the first match winning.
DATABASE_CODES = {
    Outage.DISK_FULL: ("SQLITE_FULL", "SQLITE_IOERR_SHMSIZE", "53100"),
    Outage.DATABASE_BUSY: ("SQLITE_BUSY", "SQLITE_LOCKED", "40001", "40P01", "53300", "55P03"),
    Outage.DATABASE_AWAY: ("SQLITE_CANTOPEN", "SQLITE_IOERR", "08", "57P"),
}


def outage_behind(error: BaseException | None) -> Outage | None:
    """What is wrong with the machine, or None if this error is the program's own."""
    found = set()
    while error is not None:
        found.add(_outage(error))
        error = error.__cause__ or error.__context__
    return next((outage for outage in Outage if outage in found), None)


def _outage(error: BaseException) -> Outage | None:
    if isinstance(error, OSError):
        return Outage.DISK_FULL if error.errno in NO_ROOM else None
    code = getattr(error, "sqlite_errorname", None) or getattr(error, "sqlstate", None)
    if code:
        return next((outage for outage, codes in DATABASE_CODES.items() if code.startswith(codes)), None)
    # A server that cannot be reached gives no code.
    lost = any(kind.__module__ == "psycopg" and kind.__name__ == "OperationalError" for kind in type(error).__mro__)
    return Outage.DATABASE_AWAY if lost else None


class BriefOutages(logging.Filter):
    """An outage fails every request alike: log one line for each, not a traceback."""

    def filter(self, record: logging.LogRecord) -> bool:
        error = record.exc_info[1] if record.exc_info else None
        if outage_behind(error):
            record.msg, record.args = f"{record.getMessage()}: {' '.join(str(error).split())}", None
            record.exc_info = record.exc_text = None
        return True
