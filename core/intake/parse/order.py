"""Whether 03/04 is in March or in April. The whole file decides, or the user does."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date

from django.utils.translation import gettext as _

from core.intake.cells import label_of
from core.intake.parse.base import sheet_texts
from core.intake.parse.spellings import Day, read_moment
from core.intake.table import Column

_HINTS = {"dmy": r"\b(dd?/mm?|дд/мм)/[yг]", "mdy": r"\b(mm?/dd?|мм/дд)/[yг]"}
_FLAG = "--dates dmy|mdy"


def day_order(columns: Sequence[Column], days: Iterable[Day]) -> str:
    """The order in which to read the days found in these columns."""
    source = columns[0].source
    open_days = [day for day in days if not day.dmy == day.mdy == day.ymd]
    if not open_days:
        return "dmy"
    order = source.options.dates or _from_the_file(columns, open_days)
    if source.guess.format != "csv" and all(len(day.orders) == 1 for day in open_days):
        _warn_if_swapped(columns)
    source.guess.dates = order
    return order


def _from_the_file(columns: Sequence[Column], days: list[Day]) -> str:
    source = columns[0].source
    orders = _possible(days)
    if not orders:
        first = _example(columns, lambda day: day.orders and "mdy" not in day.orders)
        second = _example(columns, lambda day: day.orders and "dmy" not in day.orders)
        message = _("Some dates have the day first (%(first)s), and others the month (%(second)s). Say which is right.")
        raise source.error(message % {"first": first, "second": second}, "dates", _FLAG)

    def unsettled(day: Day) -> bool:
        return len({getattr(day, order) for order in orders}) > 1

    if any(map(unsettled, days)):
        headers = " ".join(column.header.lower() for column in columns)
        orders = orders & {order for order, hint in _HINTS.items() if re.search(hint, headers)} or orders
    if any(map(unsettled, days)):
        texts = (text for text in sheet_texts(columns[0]) if "/" in text[:3] or "-" in text[:3])
        orders = orders & _possible([moment[0] for text in texts if (moment := read_moment(text))]) or orders
    if any(map(unsettled, days)):
        message = _(
            "Nothing in the file shows which number is the day (%(example)s). Say in which order dates are written."
        )
        flag = _FLAG + ("|ymd" if "ymd" in orders else "")
        raise source.error(message % {"example": _example(columns, unsettled)}, "dates", flag)
    return min(orders)


def _warn_if_swapped(columns: Sequence[Column]) -> None:
    """A spreadsheet set to the other order turns 03/04 into a wrong date, and leaves only 13/04 as text."""
    typed = {cell.day for column in columns for cell in column.cells if isinstance(cell, date)}
    if typed and max(typed) <= 12:
        columns[0].source.warn(
            _(
                "Dates after the 12th are text, and the others are true dates. The spreadsheet may have swapped "
                "their day and month when it opened the file. Check them, or use the file that it was made from."
            )
        )


def _possible(days: list[Day]) -> set[str]:
    orders = {"dmy", "mdy", "ymd"}
    for day in days:
        orders &= day.orders or orders
    return orders


def _example(columns: Sequence[Column], test: Callable[[Day], object]) -> str:
    for index in range(max(map(len, columns))):
        for column in columns:
            if index < len(column) and (moment := read_moment(column.cells[index])) and test(moment[0]):
                return _("“%(cell)s” in row %(row)s") % {
                    "cell": label_of(column.cells[index]),
                    "row": column.rows[index],
                }
    return "—"
