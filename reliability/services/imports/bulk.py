"""Writing many events at once. The ORM makes an object of each, and takes ten times as long."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

import msgspec
from django.db import connection

from reliability.models import Event
from reliability.services.records import Record

T = TypeVar("T")
BATCH = 10_000

# What `values_of` gives, in its order.
COLUMNS = (*Record.__struct_fields__, "as_imported", "upload_id", "row", "version")

_EPOCH = dt.datetime(1970, 1, 1)
_ALL = [field.attname for field in Event._meta.concrete_fields]


def batches(items: Iterable[T], size: int = BATCH) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def values_of(
    record: Record, as_imported: Record | None, upload_id: int | None, row: int | None, version: int
) -> tuple:
    start, end = record.start, record.end
    return (
        record.equipment_id,
        record.state,
        record.derated,
        _time(start),
        _time(end),
        record.hours if start is None or end is None else (end - start) / 3600,
        record.mw_available,
        record.mw_lost,
        record.capacity_mw,
        record.external_id,
        record.revision,
        msgspec.json.encode(record.attributes).decode(),
        as_imported and msgspec.json.encode(as_imported).decode(),
        upload_id,
        row,
        version,
    )


def insert(rows: Sequence[tuple], *first_columns: str) -> None:
    """Each row is the values of `first_columns`, then `values_of`."""
    columns = (*first_columns, *COLUMNS)
    target = f"{_table(Event)} ({_listed(columns)})"
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql":
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows)
            return
        with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)


def update(rows: Sequence[tuple]) -> None:
    """Each row is `values_of`, then the event's id."""
    settings = ", ".join(f"{connection.ops.quote_name(column)} = %s" for column in COLUMNS)
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {_table(Event)} SET {settings} WHERE id = %s", rows)


def delete(events: Any) -> None:
    """Without the signals that would write a past version of each."""
    chosen, params = events.values("pk").query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {_table(Event)} WHERE id IN ({chosen})", params)


def keep_versions(events: Any, kind: str, reason: str, user_id: int | None, at: dt.datetime) -> None:
    """Copy these events, as they are now, into their history."""
    chosen, params = events.values("pk").query.sql_with_params()
    marks = ("history_type", "history_change_reason", "history_user_id", "history_date")
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {_table(Event.history.model)} ({_listed([*_ALL, *marks])}) "
            f"SELECT {_listed(_ALL)}, %s, %s, CAST(%s AS integer), %s FROM {_table(Event)} WHERE id IN ({chosen})",
            (kind, reason, user_id, connection.ops.adapt_datetimefield_value(at), *params),
        )


def _time(seconds: int | None) -> str | None:
    """As Django writes it: in UTC, which is also the zone of its connections."""
    return None if seconds is None else str(_EPOCH + dt.timedelta(0, seconds))


def _table(model: Any) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _listed(columns: Iterable[str]) -> str:
    return ", ".join(map(connection.ops.quote_name, columns))
