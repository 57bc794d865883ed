"""Where a log's cells show what its headers did not. What the user has chosen is left alone."""

import re
from collections.abc import Callable
from itertools import islice

from django.utils.translation import gettext as _

from core.intake.cells import Cell, is_data, is_nothing, label_of
from core.intake.fields import WHEN_WORDS, Vocabulary
from core.intake.headers import words
from core.intake.parse.spellings import is_clock, is_date
from core.intake.problems import shorten
from core.intake.table import Column, Table
from core.intake.transposing import MEASURE_HEADERS
from core.intake.units import HOURS_IN, is_other_measure, unit_key
from reliability.reading.fields import LABELS
from reliability.reading.words import is_status, never_took_place

SAMPLE = 30
MOST_STATUSES = 50
_RUNNING_TIME = words("service operating operation running uptime наработка работы")
_STOP = words("stop stopped")
_HAPPENINGS = words(
    "failure trip shutdown startup stop sync online отказ останов отключение пуск устранение восстановление"
)
_STATUS = words("status approval статус statusu")
_MAYBE_STATUS = words("state decision состояние решение согласование")
_IN_TITLE = re.compile(r"\b(?:в|in) (сутках|днях|минутах|days|minutes)\b", re.IGNORECASE)
_NUMBER = words("id ref reference number № ticket номер заявка")


def mend_guesses(table: Table) -> None:
    _mend_unit(table)
    _mend_times(table)
    _take_measures(table)
    for name in ("mw_available", "mw_lost", "capacity"):  # "Lost, MWh" is an attribute
        if (column := _guessed(table, name)) and is_other_measure(column.unit, "MW"):
            del table.mapping[name]
    if _free(table, "start") and "hours" in table.mapping and "end" not in table.mapping:
        days = [column for column in _spare(table) if _says_when(column) and _mostly(column, is_date)]
        if len(days) == 1:
            _take(table, "start", days[0], *_clock_after(table, days[0]))
    if _free(table, "id") and "revision" in table.mapping:
        if len(numbers := [column for column in _spare(table) if words(column.header) & _NUMBER]) == 1:
            _take(table, "id", numbers[0])
        else:
            table.source.warn(_("There are revisions but no column of request numbers, so none was taken for older."))


def ask_about_end(table: Table) -> None:
    """A column under an unknown header may well hold the ends, and without them every event would be open."""
    if _free(table, "end") and _free(table, "hours"):
        for column in _spare(table):
            if _mostly(column, is_date) or _counts_time(column):
                message = _(
                    "No column was found for the end or the duration. Is it “%(header)s”? If not, leave it out."
                )
                flag = f"--column {'hours' if _counts_time(column) else 'end'}=HEADER"
                raise table.source.error(message % {"header": shorten(column.header)}, "columns", flag)


def find_status(table: Table) -> None:
    """A cancelled request must not count as an outage because its column is called “Approval”."""
    for column in _spare(table) if _free(table, "status") else ():
        header = words(column.header)
        named = header & _STATUS or (header & _MAYBE_STATUS and _mostly(column, lambda cell: is_status(label_of(cell))))
        if (
            named
            and len(cells := set(column.cells)) <= MOST_STATUSES
            and any(map(never_took_place, map(label_of, cells)))
        ):
            _take(table, "status", column)
            return


def _mend_unit(table: Table) -> None:
    """“Unit” may head the durations' unit of measure, with the machine under another header."""
    column = _guessed(table, "unit")
    if column and "hours" in table.mapping and _is_measure(column):
        del table.mapping["unit"]
        vocabulary = Vocabulary(table.fields)
        named = [other for other in _spare(table) if other is not column and "unit" in vocabulary.ranks(other.header)]
        if len(named) == 1:
            _take(table, "unit", named[0])


def _is_measure(column: Column) -> bool:
    cells = islice((cell for cell in column.cells if not is_nothing(cell)), SAMPLE)
    return words(column.header) in MEASURE_HEADERS and {unit_key(str(cell)) in HOURS_IN for cell in cells} == {True}


def _mend_times(table: Table) -> None:
    for name in ("start", "end"):  # «Отказ» may say what failed, not when
        column = _guessed(table, name)
        if (
            column
            and words(column.header) <= _HAPPENINGS
            and _mostly(column, lambda cell: label_of(cell)[0].isalpha() and not is_date(cell))
        ):
            del table.mapping[name]
    if (hours := _guessed(table, "hours")) and words(hours.header) & _RUNNING_TIME:
        del table.mapping["hours"]
    # «Время восстановления, ч» is how long the repair took, not when it ended.
    if (end := _guessed(table, "end")) and _free(table, "hours") and _counts_time(end):
        table.mapping["hours"] = table.mapping.pop("end")
    timed = [column for column in _spare(table) if _counts_time(column)]
    if _free(table, "hours") and "end" not in table.mapping and len(timed) == 1:
        _take(table, "hours", timed[0])
    # "Stop" before "Start" speaks of the unit, not of its outage.
    first, second = (table.mapping.get(name, []) for name in ("end", "start"))
    chosen = {"start", "end"} & table.options.columns.keys()
    if first and second and not chosen and first[0].place < second[0].place and words(first[0].header) & _STOP:
        _take(table, "start", *first)
        _take(table, "end", *second)


def _take_measures(table: Table) -> None:
    """The unit of the durations may be named in the title, or for each row in a column of its own."""
    hours = table.mapping.get("hours", [])
    titled = _IN_TITLE.search(" ".join(table.titles))
    if titled and len(hours) == 1 and not hours[0].unit and unit_key(hours[0].header) not in HOURS_IN:
        hours[0].unit = titled[1]
        table.source.warn(
            _("“%(header)s” was read as the title says: %(unit)s.")
            % {"header": shorten(hours[0].header), "unit": titled[0]}
        )
    for column in _spare(table) if len(hours) == 1 else ():
        if words(column.header) in MEASURE_HEADERS and _mostly(column, lambda cell: unit_key(str(cell)) in HOURS_IN):
            pairs = zip(hours[0].cells, column.cells, strict=True)
            hours[0].cells = [f"{label_of(cell)} {unit}" if is_data(cell) else cell for cell, unit in pairs]


def _take(table: Table, name: str, *parts: Column) -> None:
    table.mapping[name] = list(parts)
    message = _("The column “%(header)s” was taken for “%(field)s”.")
    table.source.warn(message % {"header": shorten(parts[0].header), "field": LABELS[name]})


def _guessed(table: Table, name: str) -> Column | None:
    parts = [] if name in table.options.columns else table.mapping.get(name, [])
    return parts[0] if len(parts) == 1 else None


def _free(table: Table, name: str) -> bool:
    return name not in table.mapping and name not in table.options.columns


def _spare(table: Table) -> list[Column]:
    return [column for name, column in table.attributes.items() if name not in table.mapping]


def _says_when(column: Column) -> bool:
    return bool(column.written) and words(column.title) <= WHEN_WORDS


def _counts_time(column: Column) -> bool:
    idle = unit_key(column.unit) in HOURS_IN and not words(column.header) & _RUNNING_TIME
    return idle and not _mostly(column, is_date)


def _clock_after(table: Table, day: Column) -> list[Column]:
    after = table.columns[table.columns.index(day) + 1 :][:1]
    return [column for column in after if column in _spare(table) and _says_when(column) and _mostly(column, is_clock)]


def _mostly(column: Column, test: Callable[[Cell], bool]) -> bool:
    cells = list(islice((cell for cell in column.cells if not is_nothing(cell)), SAMPLE))
    return sum(map(test, cells)) > len(cells) / 2
