"""The dispatcher's schedule from a table: with times, hour numbers or loads alone; down or across."""

import datetime as dt
import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NoReturn

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core import formats
from core.intake import parse
from core.intake.cells import Cell, column_letter, is_data, label_of
from core.intake.fields import Field
from core.intake.options import ReadOptions
from core.intake.parse.spellings import is_date
from core.intake.problems import Problem, shorten
from core.intake.reader import read_table
from core.intake.table import Column, Table
from loaddispatch.reading import times
from loaddispatch.schedule import MOST_MW, MOST_PERIODS, Period, day_bounds
from loaddispatch.wording import clock

FIELDS = (
    Field("date", gettext_lazy("Date"), ("day", "дата", "сутки", "день", "tarix", "gün")),
    Field(
        "start",
        gettext_lazy("Start"),
        ("time", "hour", "hours", "period", "interval", "from", "start time", "datetime", "date time", "date and time",
         "timestamp", "hour ending", "время", "начало", "час", "интервал", "период", "с",
         "время начала", "дата и время", "интервал времени", "получас", "vaxt", "saat", "başlanğıc"),
    ),
    Field(
        "end",
        gettext_lazy("End"),
        ("to", "until", "end time", "окончание", "до", "по", "конец", "время окончания", "son"),
    ),
    Field(
        "plant_mw",
        gettext_lazy("Plant load, MW"),
        ("load", "mw", "power", "demand", "schedule", "setpoint", "output", "нагрузка", "мвт", "мощность", "график",
         "задание", "план", "диспетчерский график", "пдг", "удг", "p", "yük", "güc", "mvt"),
        "number",
        required=True,
    ),
)  # fmt: skip
_ONE_NUMBER_A_LINE = re.compile(r"[^\n]*(?:\n[ \r]*(?:[0-9][0-9 \u00a0]*(?:[.,][0-9]+)?)?[ \r]*)+")
_LONGEST_SIDE = 4


def read_pasted(text: str, day: dt.date, zone: dt.tzinfo) -> tuple[list[Period], list[str]]:
    """The schedule, and what the user should know of how it was read."""
    text = text.strip("\r\n")
    if not re.search("[\t;]", text):
        if _ONE_NUMBER_A_LINE.fullmatch(text) and not re.search(r"[0-9] [0-9]{4}|^[0-9]{1,2} .*\n[0-9]{1,2} ", text):
            return _read_text(text, ";", day, zone)
        # Typed by hand: the load is whatever follows the last space.
        typed, count = re.subn(r"(?m)(?<=[0-9)]),? +([0-9]+(?:[.,][0-9]+)?)[ \r]*$", r"\t\1", text)
        if count == len(list(filter(str.strip, text.splitlines()))) and len(text.partition("\n")[0].split()) <= 6:
            return _read_text(typed, "\t", day, zone)
    return _read_text(text, None, day, zone)


def _read_text(text: str, separator: str | None, day: dt.date, zone: dt.tzinfo) -> tuple[list[Period], list[str]]:
    table = read_table(text.encode(errors="replace"), FIELDS, ReadOptions(encoding="utf-8", separator=separator))
    schedule = read_schedule(table, day, zone)
    return schedule, [*table.warnings, *(_("Skipped: %(problem)s") % {"problem": each} for each in table.skipped)]


def is_dated(table: Table) -> bool:
    columns = _columns(table)
    return "date" in columns or ("start" in columns and times.has_dates(columns["start"]))


def read_schedule(table: Table, day: dt.date, zone: dt.tzinfo) -> list[Period]:
    """`day` is for a table that has no dates. No row can be passed over, so the first bad one refuses the table."""
    columns = _columns(table)
    loads = _loads(columns["plant_mw"])
    days = times.days_in(columns["date"], zone) if "date" in columns else [day] * len(loads)
    if "start" in columns:
        edges = times.by_times(columns["start"], columns.get("end"), days, zone)
    else:
        edges = times.by_position(days, zone) or _refuse_count(table, days, zone)
    if len(edges) == len(loads):
        table.skipped.append(Problem(int(columns["plant_mw"].rows[-1]), _("24:00 only closes the day")))
    return [Period(start, end, mw) for (start, end), mw in zip(pairwise(edges), loads, strict=False)]


def write_schedule(schedule: Sequence[Period], zone: dt.tzinfo) -> str:
    """As `read_pasted` takes it. Dates are written only for a schedule of several days."""
    days = [period.start.astimezone(zone).date() for period in schedule]
    lines = []
    for day, period in zip(days, schedule, strict=True):
        span = f"{clock(period.start, zone)}–{clock(period.end, zone, is_end=True)}"
        load = f"{round(period.plant_mw, 1):.12g}".replace(".", "," if formats.is_russian() else ".")
        lines.append("\t".join([formats.date(day)] * (days[0] != days[-1]) + [span, load]))
    return "\n".join(lines)


def _columns(table: Table) -> dict[str, Column]:
    """By field. A table with no header, or laid across, is told by its shape."""
    if "plant_mw" not in table.mapping and (shaped := _by_shape(table)):
        return shaped
    table.require()
    columns = {field.name: column for field in FIELDS if (column := table.column(field.name)) is not None}
    if "date" not in columns and not ("start" in columns and times.has_dates(columns["start"])):
        # Left unread, a column of dates would put the schedule on the wrong day.
        dated = next((each for each in table.attributes.values() if _is_written_date(each.cells[0])), None)
        if dated is not None:
            table.source.warn(
                _("The column “%(header)s” was taken for “%(field)s”.")
                % {"header": shorten(dated.header), "field": _("Date")}
            )
            columns["date"] = dated
    # Dates that all differ are moments.
    if "start" not in columns and "date" in columns and len(set(filter(label_of, columns["date"].cells))) == len(table):
        columns["start"] = columns.pop("date")
    if "start" not in columns and "end" in columns:
        raise table.source.error(_("The table gives the ends of the intervals but not their starts."), "columns")
    return columns


def _by_shape(table: Table) -> dict[str, Column] | None:
    sheet = table.source.sheet
    if sheet.height > 2 * MOST_PERIODS:
        return None
    filled = [(place + 1, cells) for place in range(sheet.height) if any(map(label_of, cells := sheet.row(place)))]
    long_rows = [(row, cells) for row, cells in filled if sum(cell != "" for cell in cells) > _LONGEST_SIDE]
    if long_rows:
        found = _across(table, long_rows) if len(long_rows) <= 2 else []
    else:
        found = _down(table, filled) if filled and all(map(_is_figure, filter(label_of, filled[0][1]))) else []
    if len(found) > 2 and is_date(found[0].cells[0]) and not is_date(found[1].cells[0]):
        names = ["date", "start", "end"]
    else:
        names = ["start", "end"]
    if not found or len(found) > len(names) + 1:
        return None
    table.skipped.clear()
    return {**dict(zip(names, found[:-1], strict=False)), "plant_mw": found[-1]}


def _is_written_date(cell: Cell) -> bool:
    """Not a bare number that would pass for a spreadsheet's serial."""
    return is_date(cell) and not re.fullmatch(r"[0-9]+([.,][0-9]*)?", label_of(cell))


def _is_figure(cell: Cell) -> bool:
    return is_data(cell) or label_of(cell)[:1].isdigit()


def _down(table: Table, filled: Sequence[tuple[int, list[Cell]]]) -> list[Column]:
    rows = np.array([row for row, _cells in filled])
    columns = enumerate(zip(*(cells for _row, cells in filled), strict=True))
    return [
        Column(column_letter(place), list(cells), rows, table.source)
        for place, cells in columns
        if any(cell != "" for cell in cells)
    ]


def _across(table: Table, rows: Sequence[tuple[int, list[Cell]]]) -> list[Column]:
    places = [place for place, cell in enumerate(rows[0][1]) if cell != "" and _is_figure(cell)]
    if len(places) <= _LONGEST_SIDE:
        return []
    places = list(range(places[0], places[-1] + 1))
    letters = [column_letter(place) for place in places]
    return [
        Column(
            label_of(cells[0]) if places[0] else letters[0],
            [cells[place] for place in places],
            np.full(len(places), row),
            table.source,
            origins=letters,
        )
        for row, cells in rows
    ]


def _loads(column: Column) -> list[float]:
    if len(column) > MOST_PERIODS:
        raise column.source.error(
            _("A plan covers at most a week, in at most %(limit)s intervals.") % {"limit": MOST_PERIODS}
        )
    parsed = parse.numbers(column, "MW")
    loads = parsed.values.tolist()
    for index, mw in enumerate(loads):
        if math.isnan(mw):
            raise times.fault(
                column, index, parsed.bad[index].reason if index in parsed.bad else _("a value is needed here")
            )
        if not 0 <= mw <= MOST_MW:
            raise times.fault(column, index, _("a load cannot be negative") if mw < 0 else _("too large a number"))
    return loads


def _refuse_count(table: Table, days: Sequence[dt.date], zone: dt.tzinfo) -> NoReturn:
    day = next((each for each in days if times.by_position([each] * days.count(each), zone) is None), days[0])
    start, end = day_bounds(day, zone)
    hours = round((end - start) / dt.timedelta(hours=1))
    text = _(
        "With no times, %(date)s needs %(hourly)s hourly loads or %(half_hourly)s half-hourly ones. Found: %(found)s."
    )
    text %= {"date": formats.date(day), "hourly": hours, "half_hourly": 2 * hours, "found": days.count(day)}
    raise table.source.error(f"{text} {times.clock_change(day, zone)}".strip())
