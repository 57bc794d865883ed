"""Numbers and dates as the reader's language writes them."""

import datetime as dt
import math

from django.utils.dates import MONTHS
from django.utils.translation import get_language
from django.utils.translation import gettext as _

UNDEFINED = "—"
NO_BREAK_SPACE = "\u00a0"
MINUS = "\u2212"
HAIR = 1e-15


def is_russian() -> bool:
    return (get_language() or "").startswith("ru")


def number(value: float | None, digits: int = 0, *, signed: bool = False, trim: bool = False) -> str:
    """1,234.5 or 1 234,5. `trim` drops trailing zeros; an undefined value is a dash, never 0."""
    if value is None or not math.isfinite(value):
        return UNDEFINED
    # Halves go up, as in a spreadsheet: 194.85 is 194.9, though the nearest double lies just under it.
    size = abs(value) * (1 + HAIR)
    text = f"{size:,.{digits}f}"
    if trim and "." in text:
        text = text.rstrip("0").rstrip(".")
    if is_russian():
        text = text.replace(",", NO_BREAK_SPACE).replace(".", ",")
    if round(size, digits) == 0:
        return text
    return (MINUS if value < 0 else "+" if signed else "") + text


def with_unit(text: str, unit: str) -> str:
    return f"{text}{NO_BREAK_SPACE}{unit}" if unit and text != UNDEFINED else text


def hours(value: float | None, digits: int | None = None) -> str:
    """195 h or 6.4 h: without `digits`, as precise as a sentence needs."""
    if digits is None:
        size = abs(value or 0)
        return with_unit(number(value, 0 if size >= 20 else 1 if size >= 1 else 2, trim=True), _("h"))
    return with_unit(number(value, digits), _("h"))


def megawatts(value: float | None, digits: int = 1) -> str:
    return with_unit(number(value, digits, trim=True), _("MW"))


def percent(share: float | None, digits: int = 1) -> str:
    """A share from 0 to 1, in per cent."""
    text = number(None if share is None else share * 100, digits)
    if text == UNDEFINED:
        return text
    return with_unit(text, "%") if is_russian() else f"{text}%"


def date(value: dt.date | None) -> str:
    if value is None:
        return UNDEFINED
    return f"{value:%d.%m.%Y}" if is_russian() else f"{value:%Y-%m-%d}"


def moment(value: dt.datetime | None, zone: dt.tzinfo | None = None) -> str:
    """Date and time on the clock of `zone`, or as given."""
    if value is None:
        return UNDEFINED
    if zone is not None and value.tzinfo is not None:
        value = value.astimezone(zone)
    return f"{date(value)} {value:%H:%M}"


def month(value: dt.date | None) -> str:
    """March 2024, or март 2024: lower case in Russian, as it stands inside a sentence."""
    if value is None:
        return UNDEFINED
    name = str(MONTHS[value.month])
    return f"{name.lower() if is_russian() else name} {value.year}"
