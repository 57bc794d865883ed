"""Each row's start, end and duration, from whichever of them the file gives."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone, tzinfo

import numpy as np
from django.utils.translation import gettext as _

from core.intake import parse
from core.intake.cells import Cell, is_nothing
from core.intake.problems import Problem
from core.intake.progress import Progress
from core.intake.table import Column, Table
from core.names import name_key
from reliability.log import FIRST_YEAR, HOUR, LAST_YEAR, MOST_HOURS, Floats, Mask
from reliability.reading.fields import STILL_OPEN
from reliability.reading.warnings import about_rows

EARLIEST, LATEST = (datetime(year, 1, 1, tzinfo=UTC).timestamp() for year in (FIRST_YEAR, LAST_YEAR + 1))
_NEVER = ("9999-12-31", "31.12.9999", "31/12/9999", "12/31/9999")  # how a database writes "no end yet"


@dataclass
class Times:
    start: Floats
    end: Floats
    hours: Floats  # of undated rows alone
    zone: tzinfo | None
    bad: dict[int, Problem] = field(default_factory=dict)

    @property
    def zero_length(self) -> Mask:
        return (self.start == self.end) | (self.hours == 0)


def read_times(table: Table, progress: Progress) -> Times:
    columns = {name: column for name in ("start", "end", "hours") if (column := table.column(name)) is not None}
    if "end" in columns:
        _blank_out_still_open(columns["end"])
    blank = np.full(len(table), np.nan)
    times = Times(blank.copy(), blank.copy(), blank.copy(), None)
    dated = [name for name in ("start", "end") if name in columns]
    for name, moments in zip(dated, parse.moments(*(columns[name] for name in dated), progress=progress), strict=True):
        setattr(times, name, np.where(np.isnat(moments.values), np.nan, moments.values.astype(np.int64)))
        times.zone = table.options.zone or (_fixed_zone(moments) if moments.zoned else None) or times.zone
        times.bad = moments.bad | times.bad
    if len(dated) == 2 and columns["start"].parts and columns["start"].parts[0] in columns["end"].parts:
        _end_by_clock_alone(table, times, columns["end"])
    if "hours" in columns:
        _use_durations(table, times, columns["hours"])

    def refuse(rows: Mask, name: str, reason: str) -> None:
        column = columns.get(name) or columns.get("hours") or columns["start"]
        for index in np.flatnonzero(rows).tolist():
            times.bad.setdefault(index, column.problem(index, reason))

    years = _("the year must be from %(first)s to %(last)s") % {"first": FIRST_YEAR, "last": LAST_YEAR}
    refuse(np.isnan(times.start) & np.isnan(times.hours), "start", _("neither a start nor a duration"))
    refuse(times.end < times.start, "end", _("the end is before the start"))
    refuse((times.start < EARLIEST) | (times.start >= LATEST), "start", years)
    refuse(times.end >= LATEST, "end", years)
    refuse(times.hours > MOST_HOURS, "hours", _("a duration of over a hundred years"))
    for values in (times.start, times.end, times.hours):
        values[list(times.bad)] = np.nan
    return times


def _fixed_zone(moments: parse.Moments) -> tzinfo | None:
    """With offsets but no zone, months and days are counted on the clock that most of the times were written on."""
    offsets = (moments.local - moments.values)[~np.isnat(moments.values)]
    if not len(offsets):
        return None
    found, counts = np.unique(offsets, return_counts=True)
    return timezone(found[counts.argmax()].item())


def _blank_out_still_open(column: Column) -> None:
    keys = set(map(name_key, STILL_OPEN))

    def says_open(cell: Cell) -> bool:
        if not isinstance(cell, str):
            return getattr(cell, "year", 0) == 9999
        return cell.startswith(_NEVER) if cell[:1].isdigit() else name_key(cell) in keys

    for part in column.parts or [column]:
        if words := set(filter(says_open, set(part.cells))):
            part.cells = ["" if cell in words else cell for cell in part.cells]


def _end_by_clock_alone(table: Table, times: Times, end: Column) -> None:
    """One date serves the start and the end: no time of ending means no end, and an earlier one means the next day."""
    times.end[[is_nothing(cell) for cell in end.parts[-1].cells]] = np.nan
    overnight = np.flatnonzero(times.end < times.start)
    for index in overnight.tolist():
        moment = datetime.fromtimestamp(0, UTC) + timedelta(seconds=times.end[index])
        times.end[index] = (moment.astimezone(times.zone or UTC) + timedelta(days=1)).timestamp()
    if len(overnight):
        table.source.warn(
            about_rows(_("An end earlier in the day than the start was taken for the next day"), table.rows[overnight])
        )


def _use_durations(table: Table, times: Times, column: Column) -> None:
    durations = parse.durations(column)
    seconds = np.round(durations.values * HOUR)
    spans = times.end - times.start
    times.bad = {index: problem for index, problem in durations.bad.items() if np.isnan(spans[index])} | times.bad
    if (differ := (np.abs(spans - seconds) > np.maximum(HOUR, 0.02 * spans)) & (spans >= 0)).any():
        table.source.warn(
            about_rows(_("The duration disagrees with the start and end, which were used"), table.rows[differ])
        )
    times.start = np.where(np.isnan(times.start), times.end - seconds, times.start)
    times.end = np.where(np.isnan(times.end), times.start + seconds, times.end)
    times.hours = np.where(np.isnan(times.start), durations.values, np.nan)
