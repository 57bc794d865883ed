"""The ways in which one date or one time of day is written. Nothing here knows the rest of the file."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from core.intake.cells import Cell, label_of

DAY = 86400
EPOCH = date(1970, 1, 1).toordinal()
YEARS = range(1920, 2200)
_SERIAL_OF_EPOCH = 25569
_SERIALS = (18264, 73051)  # 1950 to 2100: smaller numbers are years or counts, not dates

_MONTH_NAMES = (
    "january январь января январе yanvar",
    "february февраль февраля феврале fevral",
    "march март марта марте mart",
    "april апрель апреля апреле aprel",
    "may май мая мае",
    "june июнь июня июне iyun",
    "july июль июля июле iyul",
    "august август августа августе avqust",
    "september сентябрь сентября сентябре sentyabr",
    "october октябрь октября октябре oktyabr",
    "november ноябрь ноября ноябре noyabr",
    "december декабрь декабря декабре dekabr",
)
_MONTHS = {
    name[:length]: number
    for number, line in enumerate(_MONTH_NAMES, 1)
    for name in line.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "iyu"
} | {"iyn": 6, "iyl": 7}
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "msk": 3 * 3600, "мск": 3 * 3600, "azt": 4 * 3600}
_ZONES |= {"cet": 3600, "cest": 2 * 3600, "eet": 2 * 3600, "eest": 3 * 3600}

_SHIFT = r"(?: ?(?P<sign>[-+−])(?P<zh>[01]?[0-9])(?::?(?P<zm>[0-5][0-9]))?)"
_ZONE = rf"(?: ?\(?(?P<zone>{'|'.join(_ZONES)})?{_SHIFT}?\)?)"
_HALF = r"(?: ?(?P<half>[ap])\.? ?m\.?)"
_COLON_TIME = r"(?P<h>[0-9]{1,2}):(?P<m>[0-9]{2})(?::(?P<s>[0-9]{2}(?:[.,][0-9]+)?))?"
_CLOCKS = (
    re.compile(_COLON_TIME + _HALF + "?" + _ZONE),
    re.compile(r"(?P<h>[0-9]{1,2})[.-](?P<m>[0-9]{2})(?:[.-](?P<s>[0-9]{2}))?" + _HALF + "?"),
    re.compile(r"(?P<h>[0-9]{1,2}) ?(?:ч|час\w*|h)\.?(?: ?(?P<m>[0-9]{1,2}) ?(?:мин\w*|м|min|m)?\.?)?"),
    re.compile(r"(?P<h>[0-9]{1,2})" + _HALF),
    re.compile(r"(?P<h>[0-9]{2})(?P<m>[0-9]{2})(?P<s>[0-9]{2})?" + _ZONE),
)
_YEAR = r"(?P<y>[0-9]{4}|[0-9]{2})(?![0-9:])(?: ?(?:года|год|г)\b\.?)?"
_DAYS = (
    re.compile(r"(?P<y>[0-9]{4})(?P<mark>[-./])(?P<m>[0-9]{1,2})(?P=mark)(?P<d>[0-9]{1,2})(?![0-9])"),
    re.compile(r"(?P<a>[0-9]{1,2})(?P<mark>[-./,]) ?(?P<b>[0-9]{1,2})(?P=mark) ?" + _YEAR),
    re.compile(r"«?(?P<d>[0-9]{1,2})»?(?:st|nd|rd|th)?[-./ ]*(?P<name>[^\W\d]{3,})[-./, ]*" + _YEAR),
    re.compile(r"(?P<name>[^\W\d]{3,})[-./ ]*(?P<d>[0-9]{1,2})(?:st|nd|rd|th)?[-./, ]+" + _YEAR),
    re.compile(r"(?P<y>[0-9]{4})[-./ ](?P<name>[^\W\d]{3,})[-./ ](?P<d>[0-9]{1,2})(?![0-9])"),
    re.compile(r"(?P<y>(?:19|20)[0-9]{2})(?P<m>[01][0-9])(?P<d>[0-3][0-9])(?=$|\D|[0-9]{4}$|[0-9]{6}$)"),
)
_WEEKDAY = re.compile(r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|пн|вт|ср|чт|пт|сб|вс)\.?,? ")
_JOINT = re.compile(r"^(?:t|_|,? (?:в |at |- |/ ?)?|[,/])")
_BRACKETS = re.compile(r"^\((.+)\)$")
_TIME_FIRST = re.compile(r"([0-9]{1,2}:[0-9:]+(?: ?[ap]m)?|[0-9]{1,2}[-.][0-9]{2}),? (.+)")
_NUMERAL = re.compile(r"[0-9]{5}(?:[.,][0-9]+)?")


class Day(NamedTuple):
    """Days since 1970 under each order of day, month and year; None where that order gives no date."""

    dmy: int | None
    mdy: int | None
    ymd: int | None
    # Whether the year may come first although the user did not say so, as in 24-01-05.
    year_unclear: bool = False

    @property
    def orders(self) -> set[str]:
        """The orders that the spelling allows."""
        considered = ("dmy", "mdy", "ymd") if self.year_unclear else ("dmy", "mdy")
        return {order for order in considered if getattr(self, order) is not None}


class Clock(NamedTuple):
    seconds: int
    offset: int | None = None


MIDNIGHT = Clock(0)


def month_of(word: str) -> int | None:
    return _MONTHS.get(word.replace("İ", "i").lower().rstrip("."))


def full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 70 else 1900)


def elapsed(cell: date | time | timedelta) -> timedelta | None:
    """The length of time in a workbook's cell. Under the format h:mm, 36:30 comes as a date early in 1900."""
    if isinstance(cell, timedelta):
        return cell
    if isinstance(cell, time):
        return datetime.combine(date.min, cell, None) - datetime.min
    if cell.year > 1907:
        return None
    moment = cell.replace(tzinfo=None) if isinstance(cell, datetime) else datetime.combine(cell, time())
    if moment.year >= 1904:
        return moment - datetime(1904, 1, 1)
    # Spreadsheets count a 29 February 1900 that never was.
    return moment - datetime(1899, 12, 31 if date(1899, 12, 31) <= moment.date() < date(1900, 3, 1) else 30)


def read_clock(text: str) -> Clock | None:
    """A time of day, from 0:00 to 24:00."""
    match = next(filter(None, (pattern.fullmatch(text.lower()) for pattern in _CLOCKS)), None)
    if not match:
        return None
    part = match.groupdict()
    hour, minute = int(part["h"]), int(part.get("m") or 0)
    second = float((part.get("s") or "0").replace(",", "."))
    if half := part.get("half"):
        if hour > 12 and half == "a":
            return None
        hour = hour if hour > 12 else hour % 12 + (12 if half == "p" else 0)
    seconds = hour * 3600 + minute * 60 + round(second)
    if minute > 59 or second >= 60 or seconds > DAY:
        return None
    offset = _ZONES.get(part.get("zone") or "")
    if part.get("sign"):
        shift = int(part["zh"]) * 3600 + int(part["zm"] or 0) * 60
        if shift > 14 * 3600:
            return None
        offset = (offset or 0) + (shift if part["sign"] == "+" else -shift)
    return Clock(seconds, offset)


def read_day(text: str) -> Day | None:
    """A date with nothing after it."""
    found = _leading_day(text.lower())
    return found[0] if found and not found[1] else None


def read_moment(cell: Cell) -> tuple[Day, Clock] | None:
    if isinstance(cell, datetime):
        shift = cell.utcoffset()
        seconds = cell.hour * 3600 + cell.minute * 60 + cell.second + (cell.microsecond >= 500_000)
        day = _certain(cell.year, cell.month, cell.day)
        return day and (day, Clock(seconds, None if shift is None else int(shift.total_seconds())))
    if isinstance(cell, date):
        day = _certain(cell.year, cell.month, cell.day)
        return day and (day, MIDNIGHT)
    if isinstance(cell, time | timedelta):
        return None
    text = _WEEKDAY.sub("", label_of(cell).replace("İ", "i").lower())
    if _NUMERAL.fullmatch(text):
        return _serial(text)
    if len(text) > 80:
        return None
    if found := _leading_day(text):
        day, rest = found
        clock = read_clock(_BRACKETS.sub(r"\1", _JOINT.sub("", rest))) if rest not in ("", ".") else MIDNIGHT
        return clock and (None if _is_range(text) else (day, clock))
    if (match := _TIME_FIRST.fullmatch(text)) and (day := read_day(match[2])) and (clock := read_clock(match[1])):
        return day, clock
    return None


def is_date(cell: Cell) -> bool:
    return read_moment(cell) is not None


def is_clock(cell: Cell) -> bool:
    """Whether the cell could be a time of day, in a column that is expected to hold one."""
    if isinstance(cell, date | time | timedelta):
        return (span := elapsed(cell)) is not None and timedelta(0) <= span <= timedelta(1)
    text = label_of(cell)
    return (
        read_clock(text) is not None or re.fullmatch(r"0[.,][0-9]+|[01]?[0-9]|2[0-4]|[0-9][0-5][0-9]", text) is not None
    )


def fraction_seconds(text: str) -> int:
    """The time of day in the decimals of a serial. Decimals cut short by a CSV are taken to the nearest minute."""
    decimals = text.replace(",", ".").partition(".")[2]
    seconds = float(f"0.{decimals or 0}") * DAY
    minutes = round(seconds / 60) * 60
    return minutes if abs(seconds - minutes) <= DAY * 0.5 * 10.0 ** -len(decimals[:15]) else round(seconds)


def _is_range(text: str) -> bool:
    """In 13.01.2024 10:00-12:00 the second time is an end, not an offset from UTC."""
    match = re.search(r" ([0-9]{1,2}):[0-9]{2} ?-([0-9]{1,2}):[0-9]{2}$", text)
    return match is not None and (not text[:4].isdecimal() or int(match[2]) > int(match[1]))


def header_offset(header: str) -> int | None:
    """The offset from UTC that a header such as "Start (UTC+3)" gives to its whole column."""
    match = re.search(r"(?<![^\W_])(?:utc|gmt|msk|мск)(?: ?[-+−][0-9:]{1,5})?(?![^\W_])", header.lower())
    clock = match and read_clock(f"0:00 {match[0]}")
    return clock.offset if clock else None


def _serial(text: str) -> tuple[Day, Clock] | None:
    if not _SERIALS[0] <= (serial := int(text[:5])) < _SERIALS[1]:
        return None
    days = serial - _SERIAL_OF_EPOCH
    return Day(days, days, days), Clock(fraction_seconds(text))


def _leading_day(text: str) -> tuple[Day, str] | None:
    for pattern in _DAYS:
        if not (match := pattern.match(text)):
            continue
        part, year = match.groupdict(), full_year(match["y"])
        if "a" not in part:
            month = month_of(part["name"]) if "name" in part else int(part["m"])
            day = _certain(year, month or 0, int(part["d"]))
        elif part["mark"] in ".,":  # a numeric keypad types a comma for the dot
            day = _certain(year, int(part["b"]), int(part["a"]))
        else:
            a, b, short = int(part["a"]), int(part["b"]), len(part["y"]) == 2 == len(part["a"])
            year_first = _days(full_year(part["a"]), b, int(part["y"])) if short else None
            day = Day(_days(year, b, a), _days(year, a, b), year_first, short and part["mark"] == "-")
        return (day, text[match.end() :]) if day and day[:3] != (None, None, None) else None
    return None


@lru_cache(maxsize=32768)
def _certain(year: int, month: int, day: int) -> Day | None:
    days = _days(year, month, day)
    return None if days is None else Day(days, days, days)


def _days(year: int, month: int, day: int) -> int | None:
    try:
        return date(year, month, day).toordinal() - EPOCH if year in YEARS else None
    except ValueError:
        return None
