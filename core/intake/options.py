"""What a user can say about a file that the file cannot say itself."""

import argparse
import codecs
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from core.intake.problems import FileError, shorten

ALL_SHEETS = "*"  # no sheet can have this name
DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = ("comma", "point")
SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " ", "spaces": "  ", "comma": ",", "semicolon": ";"}


@dataclass(frozen=True)
class ReadOptions:
    """Whatever is left empty is worked out from the file. A field mapped to no header is not looked for."""

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    dates: str | None = None
    decimal: str | None = None
    timezone: str | None = None
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    only: Mapping[str, Sequence[str]] = field(default_factory=dict)
    ignore: Sequence[str] = ()
    fill_down: Sequence[str] = ()
    skip_bad: bool = False

    @property
    def zone(self) -> ZoneInfo | None:
        if not self.timezone:
            return None
        try:
            return ZoneInfo(self.timezone)
        except (KeyError, ValueError, OSError):
            message = _("“%(name)s” is not a time zone. Name it like Europe/Moscow or Asia/Baku.")
            raise FileError(message % {"name": shorten(self.timezone)}, "timezone") from None

    @property
    def codec(self) -> str | None:
        if not self.encoding:
            return None
        try:
            "a".encode(self.encoding)  # refuses codecs that are not text encodings, such as zlib
            return codecs.lookup(self.encoding).name
        except (LookupError, ValueError):
            message = _("“%(name)s” is not an encoding. Name it like utf-8 or cp1251.")
            raise FileError(message % {"name": shorten(self.encoding)}, "encoding") from None

    @property
    def delimiter(self) -> str | None:
        if not self.separator:
            return None
        mark = SEPARATOR_NAMES.get(self.separator, self.separator)
        if mark != "  " and (len(mark) != 1 or mark in '"\r\n\0'):
            message = _("“%(name)s” cannot separate columns. Give one character, or the word tab.")
            raise FileError(message % {"name": shorten(self.separator)}, "separator")
        return mark


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the options that every command that reads a file shares."""
    add = parser.add_argument_group(_("reading the file")).add_argument
    add(
        "--column",
        action="append",
        metavar="FIELD=HEADER",
        help=_("which column holds a field; the same field twice joins two columns"),
    )
    add(
        "--only",
        action="append",
        metavar="HEADER=VALUE",
        help=_("keep only such rows; the same header twice means either value"),
    )
    add("--ignore", action="append", metavar="HEADER", help=_("leave this column out"))
    add("--sheet", metavar="NAME", help=_("the sheet of a workbook, or * for all that have the same headers"))
    add("--timezone", metavar="ZONE", help=_("the time zone of times that name none, such as Europe/Moscow"))
    add("--dates", choices=DATE_ORDERS, help=_("the order of day, month and year in dates like 03/04/2024"))
    add("--decimal", choices=DECIMAL_MARKS, help=_("the decimal mark in numbers like 1,234"))
    add("--encoding", metavar="NAME", help=_("the encoding of a text file, such as cp1251"))
    add("--separator", metavar="MARK", help=_("what separates the columns of a text file"))
    add("--header-row", type=int, metavar="ROW", help=_("the row that holds the column headers; 0 if there is none"))
    add("--fill-down", action="append", metavar="HEADER", help=_("in this column a blank repeats the cell above"))
    add("--skip-bad", action="store_true", help=_("go on past rows that cannot be read, and list them"))


def from_arguments(arguments: Mapping[str, Any]) -> ReadOptions:
    plain = ("sheet", "encoding", "separator", "header_row", "dates", "decimal", "timezone")
    columns = _pairs(arguments.get("column") or (), "--column FIELD=HEADER")
    return ReadOptions(
        **{name: arguments.get(name) for name in plain},
        columns={name: [header for header in headers if header] for name, headers in columns.items()},
        only=_pairs(arguments.get("only") or (), "--only HEADER=VALUE"),
        ignore=arguments.get("ignore") or (),
        fill_down=arguments.get("fill_down") or (),
        skip_bad=bool(arguments.get("skip_bad")),
    )


def _pairs(items: Iterable[str], usage: str) -> dict[str, list[str]]:
    pairs: dict[str, list[str]] = {}
    for item in items:
        key, equals, value = item.partition("=")
        if not equals or not key.strip():
            raise FileError(_("“%(text)s” should be written as %(usage)s.") % {"text": shorten(item), "usage": usage})
        pairs.setdefault(key.strip(), []).append(value.strip())
    return pairs
