"""A table that has been found in a file: its columns, and which fields they hold."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.intake.cells import Cell, label_of, text_of
from core.intake.containers.sheet import Sheet
from core.intake.fields import Field, missing
from core.intake.headers import split_unit
from core.intake.options import ReadOptions
from core.intake.problems import FileError, Problem, shorten, stop_at_bad

if TYPE_CHECKING:
    from core.intake.layout import Header


@dataclass
class Guess:
    """How the file was read, whether by guess or by the user's choice."""

    format: str = ""
    encoding: str = ""
    separator: str = ""
    sheet: str = ""
    sheets: list[str] = field(default_factory=list)
    header_row: int = 0
    dates: str = ""
    decimal: str = ""


@dataclass
class Source:
    """What a table's columns share. The whole sheet is kept because the whole file decides what 03/04 means."""

    name: str
    options: ReadOptions
    guess: Guess = field(default_factory=Guess)
    sheet: Sheet = field(default_factory=Sheet)
    warnings: list[str] = field(default_factory=list)
    # How to find a row by its number, where several sheets were read as one.
    numbering: str = ""

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def error(self, message: str, option: str = "", flag: str = "") -> FileError:
        return FileError(f"{message} {self.numbering}".rstrip(), option, name=self.name, flag=flag)


@dataclass(eq=False)
class Column:
    header: str
    cells: list[Cell]
    rows: NDArray[np.int64]
    source: Source
    title: str = ""
    unit: str = ""
    # The header as the file has it: `header` is made unique, and is never empty.
    written: str = ""
    # Its place on the sheet, from 0.
    place: int = -1
    # The lowest line of a header of several rows.
    subheader: str = ""
    # The header of the real column that each cell stood in, once the table is transposed.
    origins: Sequence[str] = ()
    parts: Sequence["Column"] = ()

    def __post_init__(self) -> None:
        if not self.title:
            self.title, self.unit = split_unit(self.written or self.header)

    def __len__(self) -> int:
        return len(self.rows)

    def problem(self, index: int, reason: str) -> Problem:
        header = self.origins[index] if self.origins else self.header
        return Problem(int(self.rows[index]), reason, header, text_of(self.cells[index]))


class JoinedColumn(Column):
    """Several columns read as one: station and unit, or date and time."""

    def __init__(self, parts: Sequence[Column]) -> None:
        first = parts[0]
        self.parts, self.rows, self.source, self.origins = parts, first.rows, first.source, first.origins
        self.header = self.title = " + ".join(part.header for part in parts)

    @cached_property
    def cells(self) -> list[Cell]:  # type: ignore[override]
        together = list(zip(*(part.cells for part in self.parts), strict=True))
        joined = {cells: " ".join(filter(None, map(label_of, cells))) for cells in set(together)}
        return [joined[cells] for cells in together]


@dataclass(eq=False)
class Table:
    source: Source
    fields: Sequence[Field]
    columns: list[Column]
    rows: NDArray[np.int64]
    titles: list[str] = field(default_factory=list)
    # Names of sheets, titles and the headings of sections, each with its row, from the top down.
    headings: list[tuple[int, str]] = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)
    # Rows whose cells do not line up with the header. With skip_bad they are listed in `skipped` too.
    malformed: list[Problem] = field(default_factory=list)
    # Field or user-named attribute → the columns that hold it.
    mapping: dict[str, list[Column]] = field(default_factory=dict)
    # Field → headers that suit it equally well, so that the user must choose.
    rivals: dict[str, list[str]] = field(default_factory=dict)
    ignored: set[Column] = field(default_factory=set)
    filtered_out: int = 0
    header: "Header | None" = None
    _joined: dict[str, Column] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def name(self) -> str:
        return self.source.name

    @property
    def options(self) -> ReadOptions:
        return self.source.options

    @property
    def guess(self) -> Guess:
        return self.source.guess

    @property
    def warnings(self) -> list[str]:
        return self.source.warnings

    def column(self, name: str) -> Column | None:
        parts = self.mapping.get(name)
        if not parts:
            return None
        return parts[0] if len(parts) == 1 else self._joined.setdefault(name, JoinedColumn(parts))

    @property
    def attributes(self) -> dict[str, Column]:
        """Every column that holds no field, under its header or the name that the user gave it."""
        used = {column for parts in self.mapping.values() for column in parts} | self.ignored
        declared = {field.name for field in self.fields}
        named = {
            name: column for name in self.mapping if name not in declared and (column := self.column(name)) is not None
        }
        return {column.header: column for column in self.columns if column not in used} | named

    def require(self) -> None:
        """Refuse a table that lacks a required field or has no rows, or where it is unclear which column is meant."""
        labels = {field.name: field.label for field in self.fields}
        if absent := missing(self.fields, [*self.mapping, *self.rivals]):
            either = " " + _("or") + " "
            message = _(
                "This does not look like the table that is needed. Looked for columns with: %(wanted)s. "
                "Found, in row %(row)s: %(found)s. Say which column is which, or fill in the template "
                "from the Import page."
            ) % {
                "wanted": "; ".join(either.join(quoted([str(field.label)]) for field in group) for group in absent),
                "row": self.guess.header_row or (self.rows[0] if len(self) else 1),
                "found": quoted(
                    [
                        column.written or " ".join(map(label_of, column.cells[:1]))
                        for column in self.columns
                        if column.written or not self.guess.header_row
                    ]
                ),
            }
            raise self.source.error(message, "columns", f"--column {absent[0][0].name}=HEADER")
        for name, headers in self.rivals.items():
            message = _("Several columns could hold “%(field)s”: %(headers)s. Say which one does.")
            words = {"field": labels[name], "headers": quoted(headers)}
            raise self.source.error(message % words, "columns", f"--column {name}=HEADER")
        if self.malformed:
            stop_at_bad(self, ())
        if not len(self):
            raise self.source.error(_("The table has headers but no usable rows."))

    def transposed(self, fields: Sequence[Field]) -> "Table":
        """The table with its objects across turned into one with its objects down."""
        from core.intake.transposing import transpose

        return transpose(self, fields)


def quoted(texts: Sequence[str], limit: int = 15) -> str:
    return ", ".join(_("“%(text)s”") % {"text": shorten(text)} for text in texts[:limit]) + (
        ", …" if len(texts) > limit else ""
    )
