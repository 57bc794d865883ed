"""Columns of dates with times."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.intake.cells import Cell, is_nothing
from core.intake.parse.base import Unreadable, check_not_error, distinct, parse_each, problems_at
from core.intake.parse.calendar import ClockReader
from core.intake.parse.order import day_order
from core.intake.parse.spellings import DAY, Clock, Day, header_offset, is_clock, read_clock, read_day, read_moment
from core.intake.parse.zones import to_utc, to_wall_clock
from core.intake.problems import Problem
from core.intake.progress import Progress, counted, stretch, unreported
from core.intake.table import Column, JoinedColumn

_NO_DAY = Day(None, None, None)


@dataclass(frozen=True)
class Moments:
    """Both arrays are datetime64[s], with NaT for a blank cell and for a bad one.

    `values` is in UTC if `zoned`, and otherwise as written. `local` is what a clock on the wall showed.
    """

    values: NDArray[np.datetime64]
    local: NDArray[np.datetime64]
    zoned: bool
    bad: dict[int, Problem]


@dataclass
class _Written:
    """A column as written, before the order of day and month and the time zone are known. NaN stands for none."""

    column: Column
    days: list[Day]
    day_codes: NDArray[np.int32]
    seconds: NDArray[np.float64]
    offsets: NDArray[np.float64]
    bad: dict[int, Problem] = field(default_factory=dict)

    def wall_clock(self, order: str) -> NDArray[np.float64]:
        days = [getattr(day, order) for day in self.days]
        reason = _("no such date, with day and month in the order that the file uses")
        reasons = {code: reason for code, day in enumerate(self.days) if days[code] is None and day != _NO_DAY}
        self.bad |= problems_at(self.column, self.day_codes, reasons)
        wall = np.array(days, dtype=float)[self.day_codes] * DAY + self.seconds
        wall[list(self.bad)] = np.nan
        return wall


def moments(*columns: Column, progress: Progress = unreported) -> list[Moments]:
    """Read columns that belong together, earliest first, such as a start and an end."""
    if not columns:
        return []
    source = columns[0].source
    written = [
        (_with_times if len(column.parts) > 1 else _read)(
            column, stretch(progress, n / len(columns), (n + 1) / len(columns))
        )
        for n, column in enumerate(columns)
    ]
    for column, part in zip(columns, written, strict=True):
        if (offset := header_offset(column.header)) is not None:
            part.offsets[np.isnan(part.offsets)] = offset
    order = day_order([part.column for part in written], {day for part in written for day in part.days})
    walls = [part.wall_clock(order) for part in written]
    zone = source.options.zone
    if zone is None:
        zoned = _share_offset(written, walls)
        instants = [wall - part.offsets if zoned else wall for part, wall in zip(written, walls, strict=True)]
    else:
        zoned, instants = True, []
        for part, wall in zip(written, walls, strict=True):
            before = instants[-1] if instants and len(instants[-1]) == len(wall) else None
            plain = np.isnan(part.offsets)
            utc = to_utc(np.where(plain, wall, np.nan), zone, part.column, before)
            instants.append(np.where(plain, utc, wall - part.offsets))
        walls = [to_wall_clock(instant, zone) for instant in instants]
    return [
        Moments(_datetimes(instant), _datetimes(wall), zoned, part.bad)
        for part, instant, wall in zip(written, instants, walls, strict=True)
    ]


def _read(column: Column, progress: Progress = unreported) -> _Written:
    cells, codes = distinct(column.cells)
    # A million moments are only a few thousand dates and times of day, so the two halves are read apart.
    day_of, clock_of = cache(read_day), cache(read_clock)
    days: list[Day] = []
    seconds: list[int] = []
    offsets: list[int | None] = []
    reasons: dict[int, str] = {}
    for code, cell in enumerate(counted(cells, len(cells), progress)):
        day = clock = None
        if isinstance(cell, str):
            head, _space, tail = cell.partition("T" if cell[10:11] == "T" else " ")
            if tail and "-" not in tail[4:7] and (day := day_of(head)):
                clock = clock_of(tail)
        if day is None or clock is None:
            try:
                day, clock = _whole(cell)
            except Unreadable as error:
                day, clock, reasons[code] = _NO_DAY, Clock(0), str(error)
        days.append(day)
        seconds.append(clock.seconds)
        offsets.append(clock.offset)
    unique_days, day_codes = distinct(days)
    return _Written(
        column,
        unique_days,
        day_codes[codes],
        np.array(seconds, dtype=float)[codes],
        np.array(offsets, dtype=float)[codes],
        problems_at(column, codes, reasons),
    )


def _whole(cell: Cell) -> tuple[Day, Clock]:
    if moment := read_moment(cell):
        return moment
    if is_nothing(cell):
        return _NO_DAY, Clock(0)
    check_not_error(cell)
    if not isinstance(cell, float) and is_clock(cell) and not str(cell).isdecimal():
        raise Unreadable(_("a time of day with no date"))
    raise Unreadable(_("not a date; write it like 31.01.2024 14:30"))


def _with_times(column: Column, progress: Progress) -> _Written:
    """A date from one column (or from three: year, month, day) and a time of day from another."""
    parts = list(column.parts)
    if len(parts) > 2:
        dates: Column = JoinedColumn(parts[:3])
        dates.cells = [str(cell).replace(" ", "-" if str(cell)[:4].isdecimal() else ".") for cell in dates.cells]
        if len(parts) == 3:
            return _read(dates, progress)
        parts = [dates, parts[3]]
    written, times = _read(parts[0], progress), parts[1]
    if len(written.bad) > len(column) / 2 and len((swapped := _read(parts[1])).bad) < len(written.bad):
        written, times = swapped, parts[0]
    read = cache(ClockReader(times))
    seconds = parse_each(times, lambda cell: read(cell).seconds)
    offsets = parse_each(times, lambda cell: read(cell).offset).values
    timed = ~np.isnan(seconds.values)
    undated = np.array([day == _NO_DAY for day in written.days], dtype=bool)[written.day_codes]
    clashing = (written.seconds != 0) & (written.seconds != seconds.values)
    for mask, reason in (
        (timed & undated, _("a time of day with no date")),
        (timed & clashing, _("the date beside it already has another time")),
    ):
        for index in np.flatnonzero(mask).tolist():
            written.bad.setdefault(index, times.problem(index, reason))
    written.bad = seconds.bad | written.bad
    written.seconds = np.where(timed, seconds.values, written.seconds)
    written.offsets = np.where(np.isnan(offsets), written.offsets, offsets)
    return written


def _share_offset(written: list[_Written], walls: list[NDArray[np.float64]]) -> bool:
    """Whether any time has an offset. If all that have one agree, it is given to those that have none."""
    offsets = np.concatenate([part.offsets[~np.isnan(wall)] for part, wall in zip(written, walls, strict=True)])
    given = np.unique(offsets[~np.isnan(offsets)])
    if len(given) and np.isnan(offsets).any():
        source = written[0].column.source
        if len(given) > 1:
            message = _("Some times have an offset from UTC and others have none. Say which time zone those are in.")
            raise source.error(message, "timezone", "--timezone ZONE")
        source.warn(_("Times with no offset from UTC were given the one that the other times have (--timezone)."))
        for part in written:
            part.offsets[:] = given[0]
    return len(given) > 0


def _datetimes(seconds: NDArray[np.float64]) -> NDArray[np.datetime64]:
    blank = np.isnan(seconds)
    values = np.where(blank, 0, seconds).astype(np.int64).astype("datetime64[s]")
    values[blank] = np.datetime64("NaT")
    return values
