"""Fits a table to paper: column widths, and the split of one that is too wide even for a turned sheet."""

import math
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from core.reports.cells import ShownCell, breadth, head_rows, heading, shown_rows
from core.reports.description import Column, Table

# In points, for the 9 pt type of form.typ. Generous, since nothing may be cut off.
LETTER, DIGIT, PADDING = 5.0, 4.5, 9
BOLD = 1.14
LONGEST_WORD = 25
HYPHENATED = 10
SHORT_NAME = 12
PLAIN_WORD = re.compile(r"\W*\w[a-zа-яё-]+\W*")


def breakable(text: str) -> str:
    """Text with no control characters, and with places to break in any word that no column could hold."""
    text = re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)
    return re.sub(rf"\S{{{LONGEST_WORD + 1},}}", lambda word: "\u200b".join(word[0]), text)


def _longest_word(text: str, hyphenated: float = math.inf) -> float:
    """The widest piece that cannot be broken. A plain word, unlike a code, may be `hyphenated` to this width."""
    words = re.split("[ \n\u200b]", breakable(text))
    return max(min(breadth(word), hyphenated) if PLAIN_WORD.fullmatch(word) else breadth(word) for word in words)


@dataclass(frozen=True)
class _Strip:
    """A column with its cells, the width it must have, and the width at which nothing wraps."""

    column: Column
    cells: list[ShownCell]
    least: float
    natural: float

    @classmethod
    def of(cls, column: Column, cells: list[ShownCell]) -> "_Strip":
        def least(cell: ShownCell) -> float:
            weight = BOLD if cell.strong or cell.tone == "bad" else 1
            if cell.nowrap:
                return DIGIT * weight * len(cell.text)
            if len(cell.text) <= SHORT_NAME:
                return LETTER * weight * breadth(cell.text)
            # Sentences need more than their longest word, or a row grows taller than the page.
            return LETTER * weight * max(_longest_word(cell.text), min(len(cell.text) / 4, 30))

        title = heading(column)
        needed = max(LETTER * _longest_word(title, HYPHENATED), 10, *map(least, cells))
        natural = max(
            needed,
            LETTER * _longest_word(str(column.group)) * 0.6,
            LETTER * _longest_word(title),
            LETTER * min(len(title) / 2, 20),
        )
        natural = max([natural, *(LETTER * min(len(cell.text), 70) for cell in cells if not cell.nowrap)])
        return cls(column, cells, needed + PADDING, natural + PADDING)


class PaperTable:
    def __init__(self, table: Table) -> None:
        self.table = table
        totals = [[replace(cell, strong=True) for cell in row] for row in shown_rows(table, table.totals)]
        rows = [*shown_rows(table, table.rows), *totals]
        self.strips = [_Strip.of(column, [row[index] for row in rows]) for index, column in enumerate(table.columns)]
        if table.numbered:
            numbers = [str(number + 1) for number in range(len(table.rows))] + [""] * len(table.totals)
            cells = [ShownCell(number, True, True, "", "", False) for number in numbers]
            self.strips.insert(0, _Strip.of(Column(_("No."), "number"), cells))

    @property
    def least_width(self) -> float:
        return sum(strip.least for strip in self.strips)

    def parts(self, width: float) -> Iterator[dict[str, Any]]:
        """The table, or its pieces from left to right, each beginning with the columns that name the rows."""
        naming = self.strips[: 2 if self.table.numbered else 1]
        part = list(naming)
        for strip in self.strips[len(naming) :]:
            if len(part) > len(naming) and sum(taken.least for taken in part) + strip.least > width:
                yield self._part(part, width)
                part = list(naming)
            part.append(strip)
        yield self._part(part, width)

    def _part(self, strips: list[_Strip], width: float) -> dict[str, Any]:
        least, natural = sum(strip.least for strip in strips), sum(strip.natural for strip in strips)
        share = min(1, max(0, width - least) / (natural - least)) if natural > least else 1
        widths = [strip.least + (strip.natural - strip.least) * share for strip in strips]
        if self.table.numbered and len(widths) > 1:
            spare = (width - widths[0]) / sum(widths[1:])
            widths[1:] = [each * spare for each in widths[1:]]
        rows = [
            [asdict(cell) | {"text": breakable(cell.text)} for cell in row]
            for row in zip(*(strip.cells for strip in strips), strict=True)
        ]
        heads = [
            asdict(head) | {"text": breakable(", ".join(filter(None, [head.text, head.unit])))}
            for row in head_rows([strip.column for strip in strips])
            for head in row
        ]
        count = len(self.table.rows)
        return {"widths": widths, "heads": heads, "rows": rows[:count], "totals": rows[count:]}
