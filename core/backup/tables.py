"""Rows to and from a form that any database and any later version can read.

Models are taken from the migrations that were applied, not from today's code: so a database can be copied before an
upgrade, and an old backup is loaded into its own schema and then migrated like any other database.
"""

import base64
import datetime as dt
import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import IO, Any

from django.core.management.color import no_style
from django.db import connection, models, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models.functions import Cast
from django.utils.duration import duration_iso_string

BATCH = 2000
Model = type[models.Model]
PLAIN_FIELDS = (models.IntegerField, models.FloatField, models.BooleanField, models.CharField, models.TextField)


def applied_migrations() -> list[tuple[str, str]]:
    loader = MigrationLoader(connection)
    return sorted(key for key in loader.applied_migrations if key in loader.graph.nodes)


def models_after(migrations: list[tuple[str, str]]) -> dict[str, Model]:
    """By table name, with the tables of many-to-many fields."""
    apps = MigrationLoader(None).graph.make_state(migrations).apps
    found = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if model._meta.managed and not model._meta.proxy}


def fields_of(model: Model) -> dict[str, Any]:
    return {str(field.column): field for field in model._meta.local_concrete_fields if not field.generated}


@contextmanager
def snapshot() -> Iterator[None]:
    """Every table as it was at one moment, without holding up those who write."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
        try:
            yield
        finally:
            connection.connection.rollback()


def dump(model: Model, out: IO[bytes]) -> int:
    # JSON goes as its text, which keeps JSON's null apart from SQL's.
    columns = [
        Cast(field.attname, models.TextField()) if isinstance(field, models.JSONField) else field.attname
        for field in fields_of(model).values()
    ]
    encode = json.JSONEncoder(default=_as_text, ensure_ascii=False, separators=(",", ":")).encode
    count = 0
    for rows in _batches(model._base_manager.order_by("pk").values_list(*columns).iterator(BATCH)):
        out.write("".join(f"{encode(row)}\n" for row in rows).encode())
        count += len(rows)
    return count


def load(model: Model, columns: list[str], lines: Iterable[bytes]) -> None:
    """Straight into the table: no defaults, signals or `auto_now` may alter a row on its way back."""
    fields = fields_of(model)
    readers = [(place, read) for place, column in enumerate(columns) if (read := _reader(fields[column]))]

    def decode(line: bytes) -> list[Any]:
        row = json.loads(line)
        for place, read in readers:
            if row[place] is not None:
                row[place] = read(row[place])
        return row

    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for line in lines:
                    copy.write_row(decode(line))
        else:
            for rows in _batches(map(decode, lines)):
                cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows)
        for statement in connection.ops.sequence_reset_sql(no_style(), [model]):
            cursor.execute(statement)


def empty(table_names: Iterable[str]) -> None:
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), list(table_names)))


def _reader(field: Any) -> Callable[[Any], Any] | None:
    while field.is_relation:
        field = field.target_field
    if isinstance(field, (*PLAIN_FIELDS, models.JSONField, models.FileField)):
        return None
    if isinstance(field, models.BinaryField):
        return base64.b64decode
    database = transaction.get_connection()
    return lambda text: field.get_db_prep_save(field.to_python(text), database)


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return duration_iso_string(value) if isinstance(value, dt.timedelta) else str(value)


def _batches(items: Iterable[Any]) -> Iterator[list[Any]]:
    rest = iter(items)
    return iter(lambda: list(islice(rest, BATCH)), [])
