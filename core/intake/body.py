"""Which rows under the header are records, and which are totals, notes and repeated headers."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.intake import parse
from core.intake.cells import Cell, is_data, label_of
from core.intake.containers.sheet import Sheet
from core.intake.fields import EXACT, Vocabulary
from core.intake.layout import Header
from core.intake.parse.spellings import is_date, month_of
from core.intake.problems import FileError, Problem
from core.intake.table import Column, Table

_SURE_TOTAL = r"(?:итого?|общий итог|подытог|sub-?total|grand total|cəmi|yekun)\b.*|всего(?:\W*| (?:по|за)\b.*)"
_SUMMARY = (
    r"(?:(?:в )?средне[ем](?: значение)?|средн(?:\.|яя|ие)|сумма|totals?|sum|mean|average|avg|orta|ümumi"
    r"|максимум|минимум|медиана|maximum|minimum|median)"
    r"(?:\W*|,? (?:по|за|for|of all|over|all)\b.*|\s*[:(].*)"
    r"|всего\b.*|totals? (?:unit |boiler )?\S*\d\S*|.{1,40} (?:total|итог|итого|всего|üzrə cəmi)\W*"
    r"|(?:plant|station|fleet|overall) (?:mean|average)\W*|(?:в целом )?по (?:станции|цеху|грэс|тэц|тэс)\W*"
    r"|среднестанционн\w+(?: значени\w)?|средний по .*"
    r"|(?:в т\. ?ч\.|в том числе|из них|of which|o cümlədən).*"
)
_TOTAL_ANYWHERE = re.compile(_SURE_TOTAL, re.IGNORECASE | re.DOTALL)
_TOTAL_FIRST = re.compile(f"{_SURE_TOTAL}|{_SUMMARY}", re.IGNORECASE | re.DOTALL)
# Where the name of an object belongs, and the row has no date, much more can be taken for a summary.
_TOTAL_FOR_NAME = re.compile(
    r"(?:total|average|mean|sum of|count|number of|max|min|all|overall|средн\w*|суммарн\w+|общ[аеи]\w|количество|число"
    r"|макс\w*|мин(?:им\w+)?|все|норма(?:тив)?|ном(?:инал)?|план|откл(?:онение)?|лучш\w+|худш\w+|обозначение"
    r"|norm|nominal|target|deviation|best|worst)\b\D*"
    r"|ср\.(?: ?знач\w*\.?)?|станция|цех|грэс|тэц|тэс|plant|station|stansiya(?: üzrə)?",
    re.IGNORECASE,
)
_NOTE = re.compile(
    r"\*|#\s(?!\d)|(?:примечани\w|прим\.|источник|исполнитель|исп\.|составил\w?|проверил\w?|подпись|начальник"
    r"|главный инженер|notes?|source|prepared by|signed|generated|printed|exported|qeyd)(?:\W|$)",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=_+:|`\s]{3,}")
_SPACED = re.compile(r"(?:\w ){4}")  # И Т О Г О
_AS_CYRILLIC = str.maketrans("ABCEHKMOPTXaceopxy", "АВСЕНКМОРТХасеорху")
_LEADING_COLUMNS = 3


def sort_rows(table: Table, header: Header) -> NDArray[np.bool_]:
    """Mark the rows that are records. The others, unless blank, are added to `skipped` or `malformed`."""
    sheet, first = table.source.sheet, header.bottom + 1
    filled = np.zeros(len(table), dtype=np.int16)
    for column in table.columns:
        filled += np.array(column.cells, dtype=object) != ""
    keep = filled > 0
    for reason, indexes in (
        (_("the header again"), _repeated_headers(table, header)),
        (_("the numbers of the columns"), _column_numbers(table, keep)),
        (_("a total or a mean"), _totals(table)),
        (_("continues the merged cells of the row above"), _continuations(table, first)),
        (note := _("a heading or a note"), _notes(table, filled, keep)),
        (_("a total or a mean"), _unlabelled_total(table, keep)),
    ):
        for index in indexes:
            if keep[index]:
                keep[index] = False
                table.skipped.append(Problem(int(table.rows[index]), reason, cell=(label := _labels(table, index, 1))))
                if reason == note and label and not (_NOTE.match(label) or _RULE.fullmatch(label)):
                    table.headings.append((int(table.rows[index]), label))
    for index in _misaligned(sheet, header, spaced=table.guess.separator.startswith(" ")):
        if keep[index]:
            keep[index] = False
            reason = _("its cells do not line up with the header; a separator inside a cell needs quotation marks")
            table.malformed.append(Problem(int(table.rows[index]), reason, cell=_labels(table, index, 20)))
    if table.options.skip_bad:
        table.skipped.extend(table.malformed)
    table.headings.sort(key=lambda heading: heading[0])
    table.skipped.sort(key=lambda problem: problem.row)
    return keep


def is_summary(label: str) -> bool:
    mended = (label.replace(" ", "") if _SPACED.match(label) else label).translate(_AS_CYRILLIC)
    return bool(_TOTAL_FIRST.fullmatch(label) or (not label.isascii() and _TOTAL_FIRST.fullmatch(mended)))


def names_no_object(label: str) -> bool:
    """Whether a label among the names of objects is that of a total, a norm or a note."""
    return is_summary(label) or bool(_TOTAL_FOR_NAME.fullmatch(label) or _NOTE.match(label))


def fill_merged(table: Table, first: int) -> None:
    """Give every row of a cell merged downwards that cell's value."""
    by_place = {column.place: column.cells for column in table.columns}
    for top, left, bottom, _right in table.source.sheet.merges:
        if first <= top < first + len(table) and (cells := by_place.get(left)):
            end = min(bottom + 1 - first, len(cells))
            cells[top - first : end] = [cells[top - first]] * (end - top + first)


def _cells(table: Table, index: int) -> list[Cell]:
    return [column.cells[index] for column in table.columns if column.cells[index] != ""]


def _labels(table: Table, index: int, count: int) -> str:
    return " | ".join(map(label_of, _cells(table, index)[:count]))


def _where(cells: list[Cell], test: Callable[[str], object]) -> list[int]:
    hits = {cell for cell in set(cells) if isinstance(cell, str) and test(cell)}
    return [index for index, cell in enumerate(cells) if cell in hits] if hits else []


def _is_among(names: set[str], cell: str) -> bool:
    return " ".join(cell.lower().split()) in names


def _repeated_headers(table: Table, header: Header) -> Iterator[int]:
    sheet = table.source.sheet
    for row in range(header.top, header.bottom + 1):
        model = [label_of(sheet.columns[column.place][row]).lower() for column in table.columns]
        lead = next((column for column, text in zip(table.columns, model, strict=True) if text), None)
        names = set(filter(None, model))
        if lead is None:
            continue
        for index in _where(lead.cells, partial(_is_among, names)):
            again = [label_of(column.cells[index]).lower() for column in table.columns]
            if again == model:
                yield index
            elif len(names) > 1 and set(filter(None, again)) == names:
                message = _("Row %(row)s repeats the header with the columns in another order. Split the file there.")
                raise table.source.error(message % {"row": table.rows[index]})


def _column_numbers(table: Table, keep: NDArray[np.bool_]) -> Iterator[int]:
    """Printed forms number their columns 1, 2, 3… under the header, and again on every page."""
    numbers = [str(number + 1) for number in range(len(table.columns))]
    rows = np.flatnonzero(keep)[:2].tolist()

    def numbered(index: int) -> bool:
        return all(label_of(column.cells[index]) == text for column, text in zip(table.columns, numbers, strict=True))

    if len(numbers) < 3 or len(rows) < 2 or not numbered(rows[0]):
        return
    if len(numbers) > 4 or not all(label_of(cell).isdecimal() for cell in _cells(table, rows[1])):
        last = table.columns[-1].cells
        yield from (index for index, cell in enumerate(last) if cell == last[rows[0]] and numbered(index))


def _holding(table: Table, kind: str, *, required: bool = False) -> list[Column]:
    fields = [field for field in table.fields if field.kind == kind and (field.required or not required)]
    return [part for field in fields for part in table.mapping.get(field.name, ())]


def _continuations(table: Table, first: int) -> Iterator[int]:
    """Rows that only add a line of remarks to a record whose own cells are merged over them."""
    mapped = {part.place: part for parts in table.mapping.values() for part in parts}
    for top, left, bottom, _right in table.source.sheet.merges:
        if top >= first and left in mapped and len(mapped) > 1:
            for index in range(top + 1 - first, min(bottom + 1 - first, len(table))):
                if all(column.cells[index] == "" for column in mapped.values()):
                    yield index


def _unlabelled_total(table: Table, keep: NDArray[np.bool_]) -> Iterator[int]:
    """A last row that names no object and holds the sum, or the mean, of the column above."""
    keys, rows = _holding(table, "text", required=True), np.flatnonzero(keep)
    if not keys or len(rows) < 3 or any(key.cells[rows[-1]] != "" for key in keys):
        return
    for column in (*_holding(table, "duration"), *_holding(table, "number")):
        if column.cells[rows[-1]] != "" and all(map(is_data, _cells(table, rows[-1]))):
            with suppress(FileError):
                *above, last = np.nan_to_num(parse.durations(column).values[rows])
                if last and np.isclose(last, [np.sum(above), np.mean(above)], rtol=1e-3).any():
                    yield int(rows[-1])


def _totals(table: Table) -> Iterator[int]:
    keys, moments = _holding(table, "text", required=True), _holding(table, "moment")
    vocabulary = Vocabulary(table.fields)
    if not keys and table.mapping:  # the names of the objects may stand under a blank corner
        keys = [column for column in table.columns[:1] if not column.written]
    for column in dict.fromkeys([*table.columns[:_LEADING_COLUMNS], *keys, *moments[:1]]):
        for index in _where(column.cells, _may_be_total):
            cell = label_of(column.cells[index])
            if vocabulary.ranks(cell) and not _TOTAL_ANYWHERE.fullmatch(cell) and not keys:
                continue  # an indicator such as "Own needs, total" in a table with its objects across
            leads = column in keys or _cells(table, index)[0] == column.cells[index]
            dated = any(is_date(part.cells[index]) for part in moments)
            if (leads and column in keys) or (not dated and (leads or moments or _TOTAL_ANYWHERE.fullmatch(cell))):
                yield index
    for key in [] if any(field.stands_alone for field in table.fields) else keys[:1]:
        for index in _where(key.cells, _TOTAL_FOR_NAME.fullmatch):
            is_field = any(rank[0] == EXACT for rank in vocabulary.ranks(str(key.cells[index])).values())
            if not is_field and not any(is_date(part.cells[index]) for part in moments):
                yield index


def _may_be_total(cell: str) -> bool:
    return not (cell[:1].isdigit() and cell[-1].isdigit()) and is_summary(" ".join(cell.split()))


def _notes(table: Table, filled: NDArray[np.int16], keep: NDArray[np.bool_]) -> Iterator[int]:
    alone = [part for field in table.fields if field.stands_alone for part in table.mapping.get(field.name, ())]
    # With no column to name the objects, a lone word cannot be a record that has lost its figures.
    keyless = any(field.required is True and field.name not in table.mapping for field in table.fields)
    for column in table.columns[:2]:
        ruled = _where(column.cells, lambda cell: cell.startswith(("-", "=", "_", ":", "+", "–", "—")))
        yield from (
            index for index in ruled if all(_RULE.fullmatch(label_of(cell) or "---") for cell in _cells(table, index))
        )
        for index in [] if alone else _where(column.cells, _NOTE.match):  # a signature under each page or sheet
            if not any(char.isdigit() for char in _labels(table, index, len(table.columns))):
                yield index
    for column in table.columns if len(table.columns) > 1 else ():
        lone = [index for index in np.flatnonzero(filled == 1).tolist() if column.cells[index] != ""]
        usual = {column.cells[index] for index in np.flatnonzero(filled > 1).tolist()} if lone else set()
        for index in lone:
            cell = column.cells[index]
            if not isinstance(cell, str) or cell in usual or is_date(cell):
                continue
            wordy = not is_data(cell) and (
                keyless or " " in cell or len(cell) > 12 or cell.endswith(":") or month_of(cell)
            )
            # A whole record that has landed in one cell is a bad row, not a note.
            crammed = cell.count(table.guess.separator or ";") >= max(len(table.columns) - 1, 2) and re.search(
                r"\d", cell
            )
            if _NOTE.match(cell) or _RULE.fullmatch(cell) or (wordy and not crammed and column not in alone):
                yield index
    yield from _footer(table, filled, keep, bool(alone))


def _footer(table: Table, filled: NDArray[np.int16], keep: NDArray[np.bool_], words_suffice: bool) -> Iterator[int]:
    """Signatures and remarks of several cells at the very end."""
    wordy: list[int] = []
    for index in range(len(table) - 1, max(len(table) - 40, 0), -1):
        if not keep[index]:
            if filled[index] == 0 and not words_suffice:
                yield from wordy
            continue
        cells = _cells(table, index)
        nameless = any(key.cells[index] in ("", cells[0]) for key in _holding(table, "text", required=True))
        if _NOTE.match(label_of(cells[0])) and (len(cells) <= 2 or nameless or not any(map(is_data, cells))):
            yield index
        elif len(cells) > 1 and not any(char.isdigit() for cell in cells for char in label_of(cell)):
            wordy.append(index)
        else:
            return


def _misaligned(sheet: Sheet, header: Header, *, spaced: bool) -> list[int]:
    """Lines with more cells than the header: an unquoted separator has pushed the rest of them aside."""
    if sheet.lengths is None:
        return []
    first = header.bottom + 1
    width = max(sheet.lengths[header.top : max(first, header.top + 1)])
    lengths = np.array(sheet.lengths[first : sheet.height])
    return [
        index
        for index in np.flatnonzero(lengths != width if spaced else lengths > width).tolist()
        if spaced or any(column[first + index] != "" for column in sheet.columns[width:])
    ]
