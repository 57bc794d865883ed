"""What a cell can hold, before anyone knows what it means."""

import re
from datetime import date, datetime, time, timedelta

from core.names import tidy

# An empty cell is "". A spreadsheet error is its own text, such as "#DIV/0!".
Cell = str | float | date | time | timedelta

UNCALCULATED = "#FORMULA!"

_DASHES = frozenset({"", "-", "--", "---", "‐", "‑", "‒", "–", "—", "―", "−", "NULL"})
_NOTHING = frozenset(
    {"н/д", "н.д.", "нд", "нет", "нет данных", "n/a", "n.a.", "na", "nan", "nat", "null", "none", "yox"}
)
_ERROR = re.compile(r"#(?:[A-ZА-Я/_]{3,}0?[!?]|N/A|Н/Д|#+)|(?:Err|Ошибка):\d{3}")
_DATA = re.compile(r"[-+−]?\d[\d\s.,:/TZ+-]*(?:%|[AaPp][Mm])?")


def text_of(cell: Cell) -> str:
    """The cell as its author saw it, near enough to quote."""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float | int):
        return f"{cell:.15g}"
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(abs(round(cell.total_seconds())), 60)
        sign = "-" if cell < timedelta(0) else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes")
    if isinstance(cell, time):
        return cell.isoformat("seconds" if cell.second else "minutes")
    return cell.isoformat()


def label_of(cell: Cell) -> str:
    """The cell as one line of text; a dash for none is empty."""
    label = tidy(text_of(cell))
    return "" if label in _DASHES else label


def is_nothing(cell: Cell) -> bool:
    """Whether a cell where a number or a date belongs says that there is none."""
    return isinstance(cell, str) and (not (label := label_of(cell)) or label.lower() in _NOTHING)


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _ERROR.fullmatch(cell) is not None


def is_data(cell: Cell) -> bool:
    """Whether the cell looks like a number, a date or a time rather than words."""
    return not isinstance(cell, str) or _DATA.fullmatch(cell) is not None


def percent(share: float) -> str:
    """A workbook holds 91.5% as 0.915; its author means what the screen shows."""
    return f"{share * 100:.12g}%"


def column_letter(index: int) -> str:
    letters = ""
    index += 1
    while index:
        index, rest = divmod(index - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters
