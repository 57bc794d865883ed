"""What can be wrong with a file, and with one row of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core.errors import UserError

if TYPE_CHECKING:
    from core.intake.table import Table

QUOTE_LENGTH = 80


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def shorten(text: str) -> str:
    """Text from a file, made fit to quote on one line of a page or a terminal."""
    line = _printable(text[: QUOTE_LENGTH + 1])
    return line if len(line) <= QUOTE_LENGTH else line[: QUOTE_LENGTH - 1] + "…"


@dataclass(frozen=True, slots=True)
class Problem:
    """Why one row is skipped or bad. `row` counts as a spreadsheet does."""

    row: int
    reason: str
    column: str = ""
    cell: str = ""

    @property
    def detail(self) -> str:
        """The reason with the column and the cell, for lists that show the row apart."""
        words = {"column": shorten(self.column), "cell": shorten(self.cell), "reason": self.reason}
        if self.column and self.cell:
            return _("column “%(column)s”, cell “%(cell)s”: %(reason)s") % words
        if self.column:
            return _("column “%(column)s”: %(reason)s") % words
        return _("cell “%(cell)s”: %(reason)s") % words if self.cell else self.reason

    def __str__(self) -> str:
        joint = ", " if self.column or self.cell else ": "
        return _("row %(row)s") % {"row": self.row} + joint + self.detail


class FileError(UserError):
    """A file that cannot be read as it is. `option` names the ReadOptions field that would settle it, if any.

    `reason` is the bare cause, for pages that have a control for the option. The message adds the file's name
    and the command-line flag.
    """

    def __init__(self, message: str, option: str = "", *, name: str = "", flag: str = "") -> None:
        self.reason, self.option, self.flag = message, option, flag
        if flag:
            message += " " + _("Use %(flag)s.") % {"flag": flag}
        super().__init__(f"{_printable(name)}: {message}" if name else message)

    def naming(self, name: str) -> "FileError":
        return FileError(self.reason, self.option, name=name, flag=self.flag)


def stop_at_bad(table: "Table", problems: Iterable[Problem]) -> None:
    """Refuse the file at its first bad row, unless the user chose to go on past such rows."""
    bad = [*problems, *table.malformed]
    if not bad or table.options.skip_bad:
        return
    message = str(min(bad, key=lambda problem: problem.row)).rstrip(".") + "."
    if more := len({problem.row for problem in bad}) - 1:
        message += " " + ngettext("%(count)s more row is bad.", "%(count)s more rows are bad.", more) % {"count": more}
    raise table.source.error(message + " " + _("To go on without bad rows, use --skip-bad."), "skip_bad")
