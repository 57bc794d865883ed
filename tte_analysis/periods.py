"""Months, quarters and years. A month is the date of its first day."""

import datetime as dt
import re
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.errors import UserError
from reliability.periods import add_months, months_between

FIRST_YEAR, LAST_YEAR = 1900, 2199
YEAR_PATTERN = r"(?:19|20|21)[0-9]{2}"
MONTH_PATTERN = rf"{YEAR_PATTERN}-(?:0[1-9]|1[0-2])"
PERIOD_PATTERN = rf"{YEAR_PATTERN}(?:-(?:0[1-9]|1[0-2]|Q[1-4]))?"


def month_code(month: dt.date) -> str:
    return f"{month:%Y-%m}"


def parse_month(text: str) -> dt.date:
    if not re.fullmatch(MONTH_PATTERN, text):
        raise UserError(_("“%(text)s” is not a month. Write it as YYYY-MM, such as 2024-03.") % {"text": text})
    return dt.date(int(text[:4]), int(text[5:]), 1)


@dataclass(frozen=True)
class Period:
    first: dt.date
    length: int = 1

    @classmethod
    def around(cls, month: dt.date, length: int) -> "Period":
        return cls(add_months(month, -((month.month - 1) % length)), length)

    @classmethod
    def parse(cls, text: str) -> "Period":
        if not re.fullmatch(PERIOD_PATTERN, text):
            raise UserError(_("“%(text)s” is not a period. Write it as 2024-03, 2024-Q1 or 2024.") % {"text": text})
        if "Q" in text:
            return cls(dt.date(int(text[:4]), int(text[-1]) * 3 - 2, 1), 3)
        return cls(parse_month(text)) if "-" in text else cls(dt.date(int(text), 1, 1), 12)

    @property
    def last(self) -> dt.date:
        return add_months(self.first, self.length - 1)

    @property
    def months(self) -> list[dt.date]:
        return months_between(self.first, self.last)

    @property
    def quarter(self) -> int:
        return (self.first.month + 2) // 3

    @property
    def code(self) -> str:
        year = self.first.year
        return {1: month_code(self.first), 3: f"{year}-Q{self.quarter}", 12: str(year)}[self.length]

    def shifted(self, count: int) -> "Period":
        return Period(add_months(self.first, count * self.length), self.length)

    def __str__(self) -> str:
        if self.length == 1:
            return formats.month(self.first)
        parts = {"year": self.first.year, "quarter": self.quarter}
        return (_("Q%(quarter)s %(year)s") if self.length == 3 else pgettext("a year as a period", "%(year)s")) % parts
