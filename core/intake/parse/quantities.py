"""Numbers and durations."""

import math
import re
from collections.abc import Iterable
from datetime import date, time, timedelta
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from core.intake.cells import Cell, label_of
from core.intake.parse.base import Parsed, Unreadable, parse_each, sheet_texts
from core.intake.parse.spellings import elapsed
from core.intake.problems import shorten
from core.intake.table import Column
from core.intake.units import HOURS_IN, conversion, is_clock_format, is_other_measure, is_unit, unit_key

_QUANTITY = re.compile(r"([-+−–]?) ?((?:[0-9](?:[0-9 '’.,]*[0-9])?[.,]?|[.,][0-9]+))((?:[eEеЕ][-+]?[0-9]{1,3})?) ?(.*)")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－", "0123456789.,-")
_PLAIN = re.compile(r"([0-9]*)(?:([.,])([0-9]*))?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([ '’.,])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]+))?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_CLOCK = re.compile(
    r"(?:([0-9]{1,5}) ?([^\W\d]+)\.?,? )?([0-9]{1,7}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))? ?(\D*)"
)
_TERM = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?([^\W\d]+)\.?,? ?")
_ISO_SPAN = re.compile(r"P(?:([0-9.]+D))?(?:T((?:[0-9.]+[HMS])+))?")
_TOO_COARSE = frozenset({"мес", "месяц", "месяцев", "месяцах", "month", "months", "лет", "years"})


class _Numerals:
    """Reads the numerals of one column. Whether 1,234 is over a thousand is settled by the other cells."""

    def __init__(self, column: Column) -> None:
        self.column = column
        self.decided: dict[str, bool] = {}

    def split(self, text: str) -> tuple[float, str]:
        """The number at the start of a text, and whatever follows it."""
        match = _QUANTITY.fullmatch(text if text.isascii() else text.translate(_FULL_WIDTH))
        if not match:
            raise Unreadable(_("not a number"))
        sign, digits, exponent, rest = match.groups()
        either = None if exponent else _EITHER.fullmatch(digits)
        if (plain := _PLAIN.fullmatch(digits)) and (not either or self._is_decimal(either[1], text)):
            whole, fraction = plain[1], plain[3]
        elif grouped := _GROUPED.fullmatch(digits):
            whole, fraction = grouped[1].replace(grouped[2], ""), grouped[4]
        else:
            raise Unreadable(_("not a number"))
        value = float(f"{whole or 0}.{fraction or 0}e{exponent[1:] or 0}")
        return (-value if sign not in ("", "+") else value), rest

    def _is_decimal(self, mark: str, text: str) -> bool:
        if mark not in self.decided:
            self.decided[mark] = self._decide(mark, text)
            self.column.source.guess.decimal = "comma" if self.decided[mark] == (mark == ",") else "point"
        return self.decided[mark]

    def _decide(self, mark: str, text: str) -> bool:
        source = self.column.source
        if source.options.decimal:
            return (source.options.decimal == "comma") == (mark == ",")
        other = "." if mark == "," else ","
        decimals, groups = self._own_marks
        if not decimals and not groups:
            decimals, groups = _marks_used(sheet_texts(self.column))
        if (mark in decimals) != (mark in groups):
            return mark in decimals
        semicolons = source.guess.separator == ";"
        if mark not in decimals:
            if mark == "." and other not in decimals and not semicolons:
                return True
            words = {"cell": shorten(text), "header": shorten(self.column.header)}
            if other not in decimals and semicolons:
                message = _(
                    "In the column “%(header)s”, “%(cell)s” was read as a fraction, not as thousands (--decimal)."
                )
                source.warn(message % words)
                return True
            if mark == "," and other in decimals and source.guess.separator == ",":
                return False
        index = next((index for index, cell in enumerate(self.column.cells) if text in label_of(cell)), 0)
        reason = _(
            "this may be a fraction or thousands, and the file does not show which. Say what the decimal mark is."
        )
        raise source.error(str(self.column.problem(index, reason)), "decimal", "--decimal comma|point")

    @cached_property
    def _own_marks(self) -> tuple[set[str], set[str]]:
        return _marks_used(cell for cell in set(self.column.cells) if isinstance(cell, str))


def _marks_used(texts: Iterable[str]) -> tuple[set[str], set[str]]:
    """The marks that are certainly decimal in some cell, and those that certainly group thousands."""
    decimals, groups = set(), set()
    for text in texts:
        match = _QUANTITY.fullmatch(label_of(text)) if "," in text or "." in text else None
        if not match or _EITHER.fullmatch(match[2]) or (match[4] and not is_unit(match[4])):
            continue
        if (plain := _PLAIN.fullmatch(match[2])) and plain[3]:
            decimals.add(plain[2])
        elif grouped := _GROUPED.fullmatch(match[2]):
            groups.add(grouped[2])
            decimals.update(grouped[3] or "")
    return decimals, groups


def numbers(column: Column, unit: str = "") -> Parsed:
    """Numbers in `unit`, if it is given and the header or the cell names another measure of the same thing."""
    numerals = _Numerals(column)
    scale = conversion(column.unit, unit) if unit and column.unit else None
    if is_other_measure(column.unit, unit):
        message = _("The column “%(header)s” cannot be read in %(unit)s. Correct its header, or leave it out.")
        raise column.source.error(message % {"header": shorten(column.header), "unit": unit}, "columns")
    target = unit if scale or not is_unit(column.unit) else column.unit
    if unit_key(target) in ("min", "мин") and not unit:  # "P min" is no time
        target = ""
    first_unit: list[str] = []

    def parse(cell: Cell) -> float:
        if not isinstance(cell, str | float):
            raise Unreadable(_("a date or a time where a number should be"))
        value, written = (cell, "") if isinstance(cell, float) else numerals.split(label_of(cell))
        if not written or unit_key(written) == unit_key(column.unit):
            return _finite(value * (scale or 1))
        if not is_unit(written):
            raise Unreadable(_("not a number"))
        first_unit.append(written)
        factor = conversion(written, target or first_unit[0])
        if factor is None or (not target and factor != 1):
            raise Unreadable(_("not in the column's unit, %(unit)s") % {"unit": target or first_unit[0]})
        return _finite(value * factor)

    return parse_each(column, parse)


def durations(column: Column) -> Parsed:
    """Hours. A bare number is in the unit that the header names, or in hours if it names none."""
    if len(column.parts) > 1 and len({_header_hours(part) for part in column.parts}) == len(column.parts):
        return _summed(column)
    numerals = _Numerals(column)
    scale = _header_hours(column)
    clock_header = is_clock_format(column.unit)

    def parse(cell: Cell) -> float:
        if isinstance(cell, date | time | timedelta):
            if (span := elapsed(cell)) is None:
                raise Unreadable(_("a date where a duration should be"))
            return round(span.total_seconds()) / 3600
        text = label_of(cell)
        if clock_header and (match := re.fullmatch(r"([0-9]+)[.,-]([0-9]+)", text)):
            minutes = match[2].ljust(2, "0")
            if ":" in column.unit or len(minutes) > 2 or minutes > "59":
                raise Unreadable(_("not hours and minutes, as the header promises"))
            return float(match[1]) + int(minutes) / 60
        return cell * scale if isinstance(cell, float) else _spelled_hours(text, scale, numerals)

    def checked(cell: Cell) -> float:
        if (hours := _finite(parse(cell))) < 0:
            raise Unreadable(_("a duration cannot be negative"))
        return hours

    return parse_each(column, checked)


def _summed(column: Column) -> Parsed:
    """Hours in one column and minutes in the next."""
    parts = [durations(part) for part in column.parts]
    stacked = np.array([part.values for part in parts])
    values = np.where(np.isnan(stacked).all(axis=0), np.nan, np.nansum(stacked, axis=0))
    bad = {index: problem for part in parts for index, problem in part.bad.items()}
    values[list(bad)] = np.nan
    return Parsed(values, bad)


def _header_hours(column: Column) -> float:
    if is_clock_format(column.unit):
        return 1.0
    if unit_key(column.unit) in HOURS_IN:
        return HOURS_IN[unit_key(column.unit)]
    spaced = re.sub(r"(?<=[a-zа-я])(?=[A-ZА-Я])", " ", f"{column.header} {column.unit}")
    words = re.findall(r"[^\W\d_]{2,}", spaced.replace("İ", "i").lower())
    if _TOO_COARSE.intersection(re.findall(r"\w+", column.unit.lower())):
        message = _("The column “%(header)s” is in months or years, which have no fixed length. Give hours or days.")
        raise column.source.error(message % {"header": shorten(column.header)})
    hours = next((HOURS_IN[word] for word in words if word in HOURS_IN), None)
    if hours is None and (column.unit or "," in column.header):
        column.source.warn(_("“%(header)s” was read as being in hours.") % {"header": shorten(column.header)})
    return hours or 1.0


def _spelled_hours(text: str, scale: float, numerals: _Numerals) -> float:
    if clock := _CLOCK.fullmatch(text):
        days, day_word, hours, minutes, seconds, tail = clock.groups()
        if (days and HOURS_IN.get(day_word.lower()) != 24) or (tail and HOURS_IN.get(unit_key(tail)) != 1):
            raise Unreadable(_("not a duration"))
        if scale < 1 and not (seconds or tail or days):
            raise Unreadable(
                _("hours and minutes, or minutes and seconds? The header says that the column is not in hours")
            )
        return int(days or 0) * 24 + int(hours) + int(minutes) / 60 + float((seconds or "0").replace(",", ".")) / 3600
    if iso := _ISO_SPAN.fullmatch(text):
        text = (iso[1] or "") + (iso[2] or "")
    if len(text) < 80 and len(terms := _TERM.findall(text)) > 1 and not _TERM.sub("", text):
        factors = [HOURS_IN.get(word.lower(), 0.0) for _number, word in terms]
        if all(factors) and factors == sorted(set(factors), reverse=True):
            return sum(float(term[0].replace(",", ".")) * factor for term, factor in zip(terms, factors, strict=True))
    try:
        value, written = numerals.split(text)
    except Unreadable:
        raise Unreadable(_("not a duration")) from None
    if written and unit_key(written) not in HOURS_IN:
        raise Unreadable(_("not a duration"))
    return value * (HOURS_IN[unit_key(written)] if written else scale)


def _finite(value: float) -> float:
    if not math.isfinite(value) or abs(value) > 1e18:
        raise Unreadable(_("too large a number"))
    return value
