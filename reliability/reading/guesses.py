"""Where a log's cells show that a header was taken for the wrong field. What the user has chosen is left alone."""

from collections.abc import Callable
from itertools import islice

from django.utils.translation import gettext as _

from core.intake.cells import Cell, is_nothing
from core.intake.fields import WHEN_WORDS
from core.intake.headers import words
from core.intake.parse.spellings import is_clock, is_date
from core.intake.problems import shorten
from core.intake.table import Column, Table
from core.intake.units import HOURS_IN, unit_key
from reliability.reading.fields import LABELS

SAMPLE = 30
_RUNNING_TIME = words("service operating operation running uptime наработка работы")


def mend_guesses(table: Table) -> None:
    def guessed(name: str) -> Column | None:
        parts = [] if name in table.options.columns else table.mapping.get(name, [])
        return parts[0] if len(parts) == 1 else None

    def free(name: str) -> bool:
        return name not in table.mapping and name not in table.options.columns

    if (hours := guessed("hours")) and words(hours.header) & _RUNNING_TIME and "end" in table.mapping:
        del table.mapping["hours"]
    # «Время восстановления, ч» is how long the repair took, not when it ended.
    if (end := guessed("end")) and free("hours") and unit_key(end.unit) in HOURS_IN and not _mostly(end, is_date):
        table.mapping["hours"] = table.mapping.pop("end")
    if free("start") and "hours" in table.mapping and "end" not in table.mapping:
        days = [
            column
            for column in table.attributes.values()
            if words(column.title) <= WHEN_WORDS and _mostly(column, is_date)
        ]
        if len(days) == 1 and days[0].written and not any(days[0] in parts for parts in table.mapping.values()):
            table.mapping["start"] = [days[0], *_clock_after(table, days[0])]
            message = _("The column “%(header)s” was taken for “%(field)s”.")
            table.source.warn(message % {"header": shorten(days[0].header), "field": LABELS["start"]})


def _clock_after(table: Table, day: Column) -> list[Column]:
    after = table.columns[table.columns.index(day) + 1 :][:1]
    return [
        column
        for column in after
        if column in table.attributes.values() and words(column.title) <= WHEN_WORDS and _mostly(column, is_clock)
    ]


def _mostly(column: Column, test: Callable[[Cell], bool]) -> bool:
    cells = list(islice((cell for cell in column.cells if not is_nothing(cell)), SAMPLE))
    return sum(map(test, cells)) > len(cells) / 2
