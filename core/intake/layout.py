"""Where on a sheet the header is."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

from core.intake.cells import Cell, is_data, label_of
from core.intake.containers.sheet import Sheet
from core.intake.fields import EXACT, Vocabulary, missing
from core.intake.parse.spellings import is_date
from core.intake.units import is_unit
from core.names import name_key

_ROWS_SEARCHED = 60
_DEEPEST_HEADER = 4


@dataclass(frozen=True)
class Header:
    """The rows `top` to `bottom`, counted from 0, and for each column the lines of its header."""

    top: int
    bottom: int
    lines: list[list[str]]
    known: frozenset[str]

    @property
    def texts(self) -> list[str]:
        return [_joined(lines) for lines in self.lines]


class HeaderFinder:
    def __init__(self, vocabulary: Vocabulary, named: dict[str, str]) -> None:
        """`named` maps the name_key of each header that the user mentioned to its field."""
        self.vocabulary, self.named = vocabulary, named

    def merit(self, header: Header | None) -> tuple[bool, int]:
        """Whether the header has all that is required, and how many fields it names."""
        known = header.known if header else frozenset()
        return bool(known) and not missing(self.vocabulary.fields, known), len(known)

    def find(self, sheet: Sheet, row: int | None = None) -> Header | None:
        """The header that names the most fields; failing that, the first row as wide as the table.

        A `row` of -1 says that there is no header.
        """
        if row is not None and row >= 0:
            return self._deepened(sheet, row)
        filled = dict(islice(_filled_rows(sheet), _ROWS_SEARCHED))
        if not filled:
            return None
        wide = [index for index, cells in filled.items() if len(cells) > 1] or list(filled)
        if row is not None:
            return _no_header(sheet, wide[0])
        headers = {index: self._deepened(sheet, index) for index in wide}
        best = max(headers.values(), key=self.merit)
        # One match may be an indicator's name in a table that has its objects across.
        if len(best.known) > 1:
            return best
        widths = sorted(len(filled[index]) for index in wide)
        usual = widths[len(widths) // 2]
        for index, header in headers.items():
            if sum(map(bool, header.lines)) >= 0.7 * usual and not label_of(filled[index][0]).endswith(":"):
                dated = any(
                    is_date(column[index]) and any(map(is_date, column[index + 1 : index + 2]))
                    for column in sheet.columns
                )
                return _no_header(sheet, index) if dated else header
        return best

    def _deepened(self, sheet: Sheet, top: int) -> Header:
        header = self._header(sheet, top, top)
        while header.bottom + 1 < min(sheet.height, top + _DEEPEST_HEADER):
            below = sheet.row(header.bottom + 1)
            if not any(cell != "" for cell in below):
                break
            deeper = self._header(sheet, top, header.bottom + 1)
            if not self._continues(sheet, header, deeper, below):
                break
            header = deeper
        return header

    def _continues(self, sheet: Sheet, header: Header, deeper: Header, below: list[Cell]) -> bool:
        """Whether the row below a header is more of the header, rather than data or a header of its own."""
        alone = self._header(sheet, deeper.bottom, deeper.bottom)
        if _numbers_a_group(sheet.row(header.bottom), header, below):
            return True
        if len(deeper.known) < max(len(header.known), len(alone.known)):
            return False
        if any(merge.top <= header.bottom < merge.bottom and merge.top >= header.top for merge in sheet.merges[:500]):
            return True
        above = sheet.row(header.bottom)
        labels = [label for cell in below if (label := label_of(cell))]
        gap_above = any(upper == "" and lower != "" for upper, lower in zip(above, below, strict=True))
        gap_below = any(upper != "" and lower == "" for upper, lower in zip(above, below, strict=True))
        if any(is_data(cell) for cell in below if cell != ""):
            return False
        units = sum(is_unit(label.strip("()[]")) for label in labels)
        bracketed = all(label[0] + label[-1] in ("()", "[]") for label in labels)
        if labels and (units >= len(labels) / 2 or bracketed):
            return True
        return (gap_above and gap_below and len(labels) > 1) or len(deeper.known) > max(
            len(header.known), len(alone.known)
        )

    def _header(self, sheet: Sheet, top: int, bottom: int) -> Header:
        rows = [[label_of(cell) for cell in sheet.row(index)] for index in range(top, bottom + 1)]
        for upper, lower in pairwise(rows):
            # A group's name stands over its first column only, whether or not the cells are merged.
            for index in range(1, len(upper)):
                starts_group = any(row[index] for row in rows[: rows.index(upper) + 1])
                if not starts_group and lower[index] and lower[index - 1]:
                    upper[index] = upper[index - 1]
        lines = [list(dict.fromkeys(filter(None, column))) for column in zip(*rows, strict=True)]
        known: set[str] = set()
        for column in filter(None, lines):
            for text in (_joined(column), column[-1]):
                ranks = {} if is_data(text) else self.vocabulary.ranks(text)
                if name := self.named.get(name_key(text)):
                    known.add(name)
                    break
                if ranks and (min(ranks.values())[0] == EXACT or len(text) < 40):
                    known.add(min(ranks, key=ranks.__getitem__))
                    break
        return Header(top, bottom, lines, frozenset(known))


def _numbers_a_group(above: list[Cell], header: Header, below: list[Cell]) -> bool:
    """As in “Boilers” over 1, 2, 3, 4."""
    labels = [label for cell in below if (label := label_of(cell))]
    numbers = [int(label) for label in labels if label.isdecimal() and len(label) < 4]
    if not (len(numbers) == len(labels) > 1 and numbers == sorted(set(numbers))):
        return False
    first = next((index for index, cell in enumerate(above) if cell != ""), 0)
    return below[first] == "" and any(not lines and cell != "" for lines, cell in zip(header.lines, below, strict=True))


def _no_header(sheet: Sheet, first: int) -> Header:
    return Header(first, first - 1, [[] for _ in sheet.columns], frozenset())


def _joined(lines: list[str]) -> str:
    if len(lines) > 1 and is_unit(unit := lines[-1].strip("()[]")):
        return f"{' '.join(lines[:-1])}, {unit}"
    return " ".join(lines)


def _filled_rows(sheet: Sheet) -> Iterator[tuple[int, list[Cell]]]:
    for index, row in enumerate(zip(*sheet.columns, strict=True)):
        if row.count("") < len(row) and (cells := [cell for cell in row if label_of(cell)]):
            yield index, cells
