"""Months, and times of day."""

import re
from datetime import date, datetime, time, timedelta

import numpy as np
from django.utils.translation import gettext as _

from core.intake.cells import Cell, label_of
from core.intake.parse.base import Parsed, Unreadable, parse_each
from core.intake.parse.order import day_order
from core.intake.parse.spellings import (
    DAY,
    YEARS,
    Clock,
    elapsed,
    fraction_seconds,
    full_year,
    month_of,
    read_clock,
    read_moment,
)
from core.intake.table import Column

_OF_YEAR = r"(?: ?(?:года|год|г)\.?)?"
_MONTHS = (
    re.compile(r"(?P<y>[0-9]{4})(?:[-./ ]|-?m)(?P<m>[0-9]{1,2})"),
    re.compile(r"(?P<y>[0-9]{4})(?P<m>[0-9]{2})"),
    re.compile(r"(?P<m>[0-9]{1,2})[-./ ](?P<y>[0-9]{4})" + _OF_YEAR),
    re.compile(r"(?P<name>[^\W\d]{3,})[-./, ']*(?P<y>[0-9]{4}|[0-9]{2})" + _OF_YEAR),
    re.compile(r"(?P<y>[0-9]{4})" + _OF_YEAR + r"[-./, ]+(?P<name>[^\W\d]{3,})\.?"),
)
_IN_TITLE = (
    re.compile(r"(?P<name>[^\W\d]{3,})\.?(?: месяц\w?)?[-_, ]*(?P<y>[0-9]{4})(?![0-9])"),
    re.compile(r"(?<![0-9])(?P<y>[0-9]{4})[-_.](?P<m>[0-9]{2})(?![0-9]|[-_.][0-9])"),
    re.compile(r"(?<![0-9.\-/])(?P<m>[0-9]{2})[./](?P<y>[0-9]{4})(?![0-9])"),
    re.compile(r"(?P<y>[0-9]{4})-c[iıuü] il\w* (?P<name>[^\W\d]{3,})"),
)
_FRACTION = re.compile(r"0[.,][0-9]+")


def months(column: Column) -> Parsed:
    """Months as datetime64[M]. A date stands for its month; a year and a month may come from two joined columns."""
    dated = {cell: moment[0] for cell in set(column.cells) if (moment := read_moment(cell))}
    order = day_order([column], dated.values())

    def parse(cell: Cell) -> date:
        if cell in dated and (days := getattr(dated[cell], order)) is not None:
            return date(1970, 1, 1) + timedelta(days)
        text = label_of(cell).replace("İ", "i").lower()
        if re.fullmatch(r"[0-9]{4}\.1", text):  # as a number, 2024.10 loses its zero
            raise Unreadable(_("January or October? Write the month as 2024-01"))
        if month := next(filter(None, (_month(pattern.fullmatch(text)) for pattern in _MONTHS)), None):
            return month
        raise Unreadable(_("not a month with its year, such as 2024-03"))

    return parse_each(column, parse, "datetime64[M]")


def month_in(text: str) -> date | None:
    """The first day of the one month that a title names; None if it names none or several."""
    text = text[:500].replace("İ", "i").lower()
    found = {month for pattern in _IN_TITLE for match in pattern.finditer(text) if (month := _month(match))}
    named = {month_of(word) for word in re.findall(r"[^\W\d_]{3,}", text)} - {None}
    return found.pop() if len(found) == 1 and len(named) <= 1 else None


def _month(match: re.Match[str] | None) -> date | None:
    if not match:
        return None
    month = month_of(match["name"]) if "name" in match.groupdict() else int(match["m"])
    year = full_year(match["y"])
    return date(year, month, 1) if month and month <= 12 and year in YEARS else None


class ClockReader:
    """Reads a column of times of day. Its other cells show whether 0.25 is 00:25 or a quarter of a day."""

    def __init__(self, column: Column) -> None:
        self.fractions = any(
            _FRACTION.fullmatch(text := label_of(cell)) and (isinstance(cell, float) or len(text) != 4)
            for cell in set(column.cells)
        )

    def __call__(self, cell: Cell) -> Clock:
        if isinstance(cell, date | time | timedelta):
            span = elapsed(cell)
            if span is not None and timedelta(0) <= span <= timedelta(1):
                return Clock(round(span.total_seconds()))
            if isinstance(cell, datetime) and (moment := read_moment(cell)):
                return moment[1]
        else:
            text = label_of(cell)
            if self.fractions and (text == "1" or _FRACTION.fullmatch(text)):
                return Clock(DAY if text == "1" else fraction_seconds(text))
            if isinstance(cell, float) and not cell.is_integer():
                text = f"{cell:.2f}" if round(cell, 2) == cell else ""
            elif re.fullmatch("[0-9]{1,3}", text):
                text = text.zfill(4) if len(text) == 3 else f"{text}:00"
            if clock := read_clock(text):
                return clock
        raise Unreadable(_("not a time of day"))


def clock_times(column: Column) -> Parsed:
    """Hours since midnight; 24:00 is 24."""
    read = ClockReader(column)
    parsed = parse_each(column, lambda cell: read(cell).seconds)
    return Parsed(np.divide(parsed.values, 3600), parsed.bad)
