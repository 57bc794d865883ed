"""When each row of a schedule begins and ends, however the dispatcher writes it."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from django.utils.translation import gettext as _

from core import formats
from core.intake import parse
from core.intake.cells import Cell, label_of
from core.intake.parse.spellings import is_date, read_moment
from core.intake.problems import FileError
from core.intake.table import Column
from loaddispatch.schedule import day_bounds

_DAY, _HOUR = dt.timedelta(days=1), dt.timedelta(hours=1)
_STEPS = (_HOUR, _HOUR / 2, _HOUR / 4)
_CLOCK = r"[0-9]{1,2}(?:[:.][0-9]{2}(?::00)?)?"
_RANGE = re.compile(
    rf"(?:[сc] |from )?(.+?) ?(?:[-–—−]|\.\.| to | до | по ) ?((?:[-./0-9]{{8,10}} )?{_CLOCK})", re.IGNORECASE
)
_OFFSET_REMARK = re.compile(r" \(UTC[-+][0-9:]+\)")


def fault(column: Column, index: int, reason: str) -> FileError:
    return column.source.error(f"{column.problem(index, reason)}.")


def has_dates(column: Column) -> bool:
    return any(is_date(cell) for cell in _split_ranges(column)[0].cells)


def days_in(column: Column, zone: dt.tzinfo) -> list[dt.date]:
    """A blank repeats the date above it."""
    days: list[dt.date] = []
    for index, moment in enumerate(_moments(column, zone)):
        if moment is None and not days:
            raise fault(column, index, _("a value is needed here"))
        days.append((moment.astimezone(zone) if moment.tzinfo else moment).date() if moment else days[-1])
    return days


def by_position(days: Sequence[dt.date], zone: dt.tzinfo) -> list[dt.datetime] | None:
    """The intervals' edges if each day's rows fill it in equal steps."""
    edges: list[dt.datetime] = []
    for day, rows in groupby(days):
        (start, end), count = day_bounds(day, zone), len(list(rows))
        if (end - start) / count not in _STEPS or edges[-1:] not in ([], [start]):
            return None
        edges[-1:] = [start + (end - start) / count * place for place in range(count + 1)]
    return edges


def clock_change(day: dt.date, zone: dt.tzinfo) -> str:
    start, end = day_bounds(day, zone)
    if end - start == _DAY:
        return ""
    text = _("The clocks change on %(date)s, so that day has %(hours)s.")
    return text % {"date": formats.date(day), "hours": formats.hours((end - start) / _HOUR, 0)}


def by_times(times: Column, ends: Column | None, days: Sequence[dt.date], zone: dt.tzinfo) -> list[dt.datetime]:
    """The intervals' edges: one more than the rows, or as many if the last row only closes the day."""
    times, range_ends = _split_ranges(times)
    ends = range_ends if ends is None else _without_remarks(ends)
    labels = [label_of(cell) for cell in times.cells]
    numbered = (
        ends is None
        and all(re.fullmatch("[0-9]{1,3}", label) for label in labels)
        and labels[0] in ("0", "1", "00", "01")
    )
    if numbered and _counts_each_day(labels, days) and (edges := by_position(days, zone)):
        return edges
    starts = _instants(times, _wall_times(times, days, zone), zone)
    if ends is not None:
        return [*starts, _check_ends(times, ends, starts, zone)]
    if len(starts) == 1:
        raise fault(times, 0, _("one time does not show how long the load lasts; write it like 14:00–15:00"))
    step = _even_step(times, starts, zone)
    first, last = (moment.astimezone(zone).time() == dt.time() for moment in (starts[0], starts[-1]))
    if first:
        return starts if last else [*starts, starts[-1] + step]
    if last and (starts[0] - step).astimezone(zone).time() == dt.time():
        times.source.warn(_("The times run up to 24:00, so each was taken as the end of its interval."))
        return [starts[0] - step, *starts]
    if last or all(re.fullmatch("[0-9]{1,2}", label) for label in labels):
        raise fault(times, 0, _("this may be the start of its interval or the end; write the times like 14:00–15:00"))
    return [*starts, starts[-1] + step]


def _without_remarks(column: Column) -> Column:
    return _with_cells(
        column, [_OFFSET_REMARK.sub("", cell) if isinstance(cell, str) else cell for cell in column.cells]
    )


def _with_cells(column: Column, cells: list[Cell]) -> Column:
    return Column(column.header, cells, column.rows, column.source, origins=column.origins)


def _split_ranges(column: Column) -> tuple[Column, Column | None]:
    """08-09 is a range and 08-30 a time: in a column of ranges, most end where the next begins."""
    column = _without_remarks(column)
    matches = [_RANGE.fullmatch(label_of(cell)) for cell in column.cells]
    pairs = [(match[1], match[2]) for match in matches if match]
    joined = sum(_on_the_dial(start) == _on_the_dial(end) for (_start, end), (start, _end) in pairwise(pairs))
    if len(pairs) <= len(matches) / 2 or joined < (len(pairs) - 1) / 2:
        return column, None
    if None in matches:
        raise fault(column, matches.index(None), _("not an interval like 14:00–15:00, as the others are"))
    return _with_cells(column, [start for start, _end in pairs]), _with_cells(column, [end for _start, end in pairs])


def _on_the_dial(text: str) -> tuple[int, ...]:
    hour, minute, *_rest = [*map(int, re.findall("[0-9]{1,2}", text.rpartition(" ")[2])), 0, 0]
    return hour if hour != 24 else 0, minute


def _counts_each_day(labels: Sequence[str], days: Sequence[dt.date]) -> bool:
    first = int(labels[0])
    return list(map(int, labels)) == [place for _day, rows in groupby(days) for place, _row in enumerate(rows, first)]


def _moments(column: Column, zone: dt.tzinfo) -> list[dt.datetime | None]:
    """As written, unless some have offsets. The order of the rows settles a repeated hour later on."""
    any_offset = any(moment[1].offset is not None for moment in map(read_moment, column.cells) if moment)
    options = replace(column.source.options, timezone=str(zone) if any_offset else None)
    rezoned = _with_cells(column, column.cells)
    rezoned.source = replace(column.source, options=options)
    [read] = parse.moments(rezoned)
    if read.bad:
        raise column.source.error(f"{read.bad[min(read.bad)]}.")
    return [moment and moment.replace(tzinfo=dt.UTC if read.zoned else None) for moment in read.values.tolist()]


def _wall_times(column: Column, days: Sequence[dt.date], zone: dt.tzinfo) -> list[dt.datetime]:
    if any(is_date(cell) for cell in column.cells):
        moments = _moments(column, zone)
        if None in moments:
            raise fault(column, moments.index(None), _("a value is needed here"))
        return [moment for moment in moments if moment]
    hours = parse.clock_times(column)
    walls: list[dt.datetime] = []
    for index, (day, hour) in enumerate(zip(days, hours.values.tolist(), strict=True)):
        if hour != hour:
            raise fault(column, index, hours.bad[index].reason if index in hours.bad else _("a value is needed here"))
        wall = dt.datetime.combine(day, dt.time()) + dt.timedelta(seconds=round(hour * 3600))
        # Past midnight under the same date.
        walls.append(wall + _DAY if walls and wall < walls[-1] - 12 * _HOUR else wall)
    return walls


def _instants(column: Column, walls: Sequence[dt.datetime], zone: dt.tzinfo) -> list[dt.datetime]:
    instants: list[dt.datetime] = []
    for index, wall in enumerate(walls):
        instant = _first_after(wall, instants[-1] if instants else None, zone)
        if instant is None:
            raise _with_clock_change(column, index, _("not later than the row before"), wall.date(), zone)
        instants.append(instant)
    return instants


def _first_after(wall: dt.datetime, earlier: dt.datetime | None, zone: dt.tzinfo) -> dt.datetime | None:
    """Of an hour that the clocks show twice, the first showing that comes after `earlier`."""
    showings = (wall.replace(tzinfo=wall.tzinfo or zone, fold=fold).astimezone(dt.UTC) for fold in (0, 1))
    return next((each for each in showings if earlier is None or each > earlier), None)


def _even_step(column: Column, starts: Sequence[dt.datetime], zone: dt.tzinfo) -> dt.timedelta:
    steps = [later - earlier for earlier, later in pairwise(starts)]
    usual = max(sorted(set(steps)), key=steps.count)
    for index, step in enumerate(steps, 1):
        if step != usual:
            reason = _("%(gap)s min after the row before, while the others are %(step)s min apart")
            reason %= {
                "gap": formats.number(step.total_seconds() / 60),
                "step": formats.number(usual.total_seconds() / 60),
            }
            raise _with_clock_change(column, index, reason, starts[index].astimezone(zone).date(), zone)
    return usual


def _check_ends(times: Column, ends: Column, starts: Sequence[dt.datetime], zone: dt.tzinfo) -> dt.datetime:
    """Each interval must end where the next begins. Returns the end of the last."""
    days = [start.astimezone(zone).date() for start in starts]
    for index, (start, wall) in enumerate(zip(starts, _wall_times(ends, days, zone), strict=True)):
        if not is_date(ends.cells[index]) and wall.time() == dt.time():
            wall = dt.datetime.combine(days[index] + _DAY, dt.time())
        end = _first_after(wall, start, zone)
        if end is None:
            raise _with_clock_change(ends, index, _("the interval must end after it begins"), days[index], zone)
        if index + 1 < len(starts):
            following = starts[index + 1]
            # At a clock change, “02:00–03:00” ends when the clocks are set back to 02:00.
            by_old_clock = (following + (start.astimezone(zone).utcoffset() or _DAY * 0)).replace(tzinfo=None)
            if end != following and wall != by_old_clock:
                reason = _("this interval does not begin where the one before ends")
                raise _with_clock_change(times, index + 1, reason, days[index], zone)
    assert end is not None
    return end


def _with_clock_change(column: Column, index: int, reason: str, day: dt.date, zone: dt.tzinfo) -> FileError:
    return column.source.error(f"{column.problem(index, reason)}. {clock_change(day, zone)}".strip())
