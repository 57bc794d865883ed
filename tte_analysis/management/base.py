"""The base of the commands that read a monthly table."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.commands import FileCommand
from core.intake import options as reading_options
from tte_analysis.services.files import MonthFile


class MonthCommand(FileCommand):
    def add_arguments(self, parser: CommandParser) -> None:
        super().add_arguments(parser)
        reading_options.add_arguments(parser)
        for flag, meaning in (
            ("--higher", _("a column with an indicator of your own, of which more is better")),
            ("--lower", _("a column with an indicator of your own, of which less is better")),
        ):
            parser.add_argument(flag, action="append", default=[], metavar="HEADER", help=meaning)

    @contextmanager
    def month_file(self, options: dict[str, Any]) -> Iterator[MonthFile]:
        """Its warnings are printed once the answer is there, so that a refusal stays one message."""
        own = dict.fromkeys(options["higher"], True) | dict.fromkeys(options["lower"], False)
        file = MonthFile(options["file"], reading_options.from_arguments(options), own)
        yield file
        for warning in file.warnings:
            self.warn(warning)
