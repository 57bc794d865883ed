"""The base of the commands that take a file, print an answer and store nothing."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from django.core.management.base import BaseCommand, CommandParser
from django.utils.translation import gettext as _
from tabulate import tabulate

from core.errors import UserError
from core.results import to_json

BAD_INPUT = 2


class FileCommand(BaseCommand):
    """Subclasses give `answer`, `document` and `show`. A `UserError` ends as one message and exit code 2."""

    requires_system_checks: list[str] = []
    suppressed_base_arguments = {
        "--version", "--verbosity", "--settings", "--pythonpath", "--traceback", "--no-color", "--force-color",
    }  # fmt: skip

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help=_("a CSV file or a workbook"))
        parser.add_argument("--json", action="store_true", help=_("print one JSON document instead of a table"))

    def answer(self, options: dict[str, Any]) -> Any:
        """Read the file and work out the result."""
        raise NotImplementedError

    def document(self, answer: Any) -> Any:
        """The result as `--json` prints it."""
        raise NotImplementedError

    def show(self, answer: Any) -> None:
        """Print the result for a person, with `say` and `table`."""
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            answer = self.answer(options)
        except UserError as error:
            message, file = str(error), str(options["file"])
            self.stderr.write(message if file in message else f"{file}: {message}")
            raise SystemExit(BAD_INPUT) from None
        if options["json"]:
            self.stdout.write(json.dumps(to_json(self.document(answer)), ensure_ascii=False))
        else:
            self.show(answer)

    def say(self, text: str = "") -> None:
        self.stdout.write(_printable(text))

    def warn(self, text: str) -> None:
        self.stderr.write(_printable(text), self.style.WARNING)

    def table(self, headers: Sequence[str], rows: Iterable[Sequence[object]], *, text_columns: int = 1) -> None:
        """Cells come already formatted; all but the first `text_columns` columns stand to the right."""
        cells = [[" ".join(_printable(str(cell)).split()) for cell in row] for row in rows]
        sides = ["left" if place < text_columns else "right" for place in range(len(headers))]
        self.say(tabulate(cells, list(map(str, headers)), disable_numparse=True, colalign=sides if cells else None))


def _printable(text: str) -> str:
    """Text from a file must not steer the terminal."""
    return "".join(char if char.isprintable() or char == "\n" else " " for char in str(text))
