"""Which columns hold which fields."""

from collections.abc import Sequence
from itertools import islice

from django.utils.translation import gettext as _

from core.intake.body import is_summary
from core.intake.cells import Cell, column_letter, is_data, is_nothing, label_of, text_of
from core.intake.fields import ACTUAL, CONTAINED, EXACT, WHEN_WORDS, Field, Rank, Vocabulary
from core.intake.headers import split_unit, words
from core.intake.parse.spellings import is_clock, is_date
from core.intake.problems import shorten
from core.intake.table import Column, Table, quoted
from core.intake.units import HOURS_IN, unit_key
from core.names import name_key

_SAMPLE = 30


def find_column(table: Table, header: str) -> Column | None:
    """The column that the user means: by its header, with or without the unit, or by its letter."""
    key = name_key(header)
    for found in (
        [column for column in table.columns if column.header == header],
        [column for column in table.columns if name_key(column.header) == key],
        [column for column in table.columns if key in (name_key(column.title), name_key(column.subheader))],
        [column for column in table.columns if words(column.header) == words(header)],
    ):
        if len(found) == 1:
            return found[0]
    return next(
        (column for column in table.columns if column.place >= 0 and column_letter(column.place) == header), None
    )


def no_such_column(table: Table, header: str, option: str) -> Exception:
    message = _("There is no column “%(header)s”. The columns are: %(found)s.")
    found = quoted([column.header for column in table.columns], 40)
    return table.source.error(message % {"header": shorten(header), "found": found}, option)


def match_fields(table: Table, vocabulary: Vocabulary, *, strict: bool = True) -> None:
    """Fill in the table's mapping: first what the user said, then what the headers say."""
    for name, headers in table.options.columns.items():
        found = [find_column(table, header) for header in headers]
        if strict and None in found and not _names_rows(table, headers):
            raise no_such_column(table, headers[found.index(None)], "columns")
        if found and None not in found:
            table.mapping[name] = [part for part in found if part is not None]
    if strict and any(is_data(part.written) for parts in table.mapping.values() for part in parts):
        message = _(
            "Row %(row)s was taken for the headers, but holds numbers. "
            "If there are no headers, say so (--header-row 0)."
        )
        table.source.warn(message % {"row": table.guess.header_row})
    declined = {name for name, headers in table.options.columns.items() if not headers}
    for header in table.options.ignore:
        if (column := find_column(table, header)) is not None:
            table.ignored.add(column)
        elif strict:
            raise no_such_column(table, header, "columns")
    taken = {column for parts in table.mapping.values() for column in parts} | table.ignored
    offers: dict[str, dict[Column, Rank]] = {field.name: {} for field in table.fields}
    for column in table.columns:
        ranks = vocabulary.ranks(column.written) or vocabulary.ranks(column.subheader)
        for name, rank in ranks.items():
            offers[name][column] = rank
    wanted = [field for field in table.fields if offers[field.name] and field.name not in {*table.mapping, *declined}]

    def turn(field: Field) -> tuple[bool, int, bool, int]:
        # Moments go first: they claim the columns of clock times beside them, which could pass for durations.
        closeness, place = min(offers[field.name].values())
        return field.kind != "moment", closeness, not field.required, place

    for field in sorted(wanted, key=turn):
        free = {
            column: rank
            for column, rank in offers[field.name].items()
            if column not in taken and (rank[0] == EXACT or _suits(field, column))
        }
        parts = _moment_columns(table, field, free, taken) if field.kind == "moment" else _best(table, field, free)
        if parts and field.kind == "duration":
            # "Days" may stand before the "Hours" that matched best.
            firsts = [column for column in free if column.place == parts[0].place - 1] + parts
            runs = [_with_smaller_units(table, field, first, taken) for first in firsts]
            parts = next(run for run in runs if parts[0] in run)
        if parts:
            table.mapping[field.name] = parts
            taken.update(parts)
            if any(free.get(part, (EXACT, 0))[0] == CONTAINED for part in parts):
                message = _("The column “%(header)s” was taken for “%(field)s”.")
                table.source.warn(message % {"header": shorten(parts[0].header), "field": field.label})


def _names_rows(table: Table, headers: Sequence[str]) -> bool:
    """In a table with its objects across, the user names rows, which become columns only once it is turned."""
    labels = {label_of(cell) for column in table.columns[:4] for cell in column.cells[:1000]}
    return set(map(name_key, headers)) <= {name_key(text) for label in labels for text in (label, split_unit(label)[0])}


def _best(table: Table, field: Field, offers: dict[Column, Rank]) -> list[Column]:
    filled = {column: rank for column, rank in offers.items() if _sample(column)} or offers
    best = [column for column, rank in filled.items() if rank == min(filled.values())]
    best = [column for column in best if words(column.written) & ACTUAL] or best  # "Start (plan)", "Start (actual)"
    if any(column.cells != best[0].cells for column in best[1:]):
        table.rivals[field.name] = [column.header for column in best]
    return best[:1]


def _with_smaller_units(table: Table, field: Field, first: Column, taken: set[Column]) -> list[Column]:
    """Whole hours in one column and the odd minutes in the next are one duration."""
    parts = [first]
    for column in table.columns[table.columns.index(first) + 1 :]:
        larger, smaller = (HOURS_IN.get(unit_key(each.unit or each.written), 0) for each in (parts[-1], column))
        if column in taken or not 0 < smaller < (larger or 1) or (column.unit and column.title != first.title):
            break
        wholes, odd = ([text_of(cell) for cell in _sample(each)] for each in (parts[-1], column))
        if not all(text.isdecimal() for text in wholes + odd) or any(
            float(text) * smaller >= (larger or 1) for text in odd
        ):
            break
        parts.append(column)
    if len(parts) > 1:
        table.rivals.pop(field.name, None)
    return parts


def _moment_columns(table: Table, field: Field, offers: dict[Column, Rank], taken: set[Column]) -> list[Column]:
    """A date column with the column of clock times that goes with it, or just one column."""
    clocks = {column: rank for column, rank in offers.items() if _holds_clock_times(column)}
    others = {column: rank for column, rank in offers.items() if column not in clocks}
    dates = _best(table, field, {column: rank for column, rank in others.items() if _mostly_dates(column)} or others)
    if not dates:
        # One "Date" column may serve both the start and the end.
        bare = [column for column in table.columns if _only_says_when(column) and _mostly_dates(column)]
        if len(bare) == 1 and clocks:
            return bare + _best(table, field, clocks)
        return _best(table, field, {column: rank for column, rank in clocks.items() if rank[0] == EXACT})
    after = table.columns[table.columns.index(dates[0]) + 1 :][:1]
    beside = [column for column in after if column not in taken and _holds_clock_times(column)]
    if beside and (beside[0] in clocks or _is_bare_time(table, beside[0])):
        return dates + beside
    return dates + _best(
        table, field, {column: rank for column, rank in clocks.items() if rank[0] <= offers[dates[0]][0]}
    )


def _is_bare_time(table: Table, column: Column) -> bool:
    """Whether a column beside a date is its time of day. "Hours" is a duration, unless each date has its own."""
    if not column.written:
        return not all(text_of(cell).isdecimal() for cell in _sample(column))
    if unit_key(column.unit or column.written) in HOURS_IN:
        return _only_says_when(column) and sum(other.written == column.written for other in table.columns) > 1
    return _only_says_when(column)


def _only_says_when(column: Column) -> bool:
    return bool(column.written) and words(column.title if column.unit else column.written) <= WHEN_WORDS


def _sample(column: Column) -> Sequence[Cell]:
    """The first few values, without repeated headers and the labels of totals."""
    header = words(column.written)

    def is_value(cell: Cell) -> bool:
        if not isinstance(cell, str) or cell[0].isdigit():
            return True
        return not (is_nothing(cell) or is_summary(cell) or words(cell) <= header)

    return list(islice(filter(is_value, islice((cell for cell in column.cells if cell != ""), 2000)), _SAMPLE))


def _mostly_dates(column: Column) -> bool:
    cells = _sample(column)
    return sum(map(is_date, cells)) > len(cells) / 2


def _holds_clock_times(column: Column) -> bool:
    cells = _sample(column)
    if unit_key(column.unit) in HOURS_IN and all(text_of(cell).replace(",", "").isdecimal() for cell in cells):
        return False  # "Stopped for, h"
    return sum(is_clock(cell) and not is_date(cell) for cell in cells) > len(cells) / 2


def _suits(field: Field, column: Column) -> bool:
    """Whether the cells bear out a header that only contains the field's name."""
    if field.kind == "moment":
        return _mostly_dates(column) or (_holds_clock_times(column) and bool(words(column.written) & WHEN_WORDS))
    cells = _sample(column)
    return sum(text_of(cell)[0].isdigit() for cell in cells) > len(cells) / 2 and not _mostly_dates(column)
