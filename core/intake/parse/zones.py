"""Wall-clock time ↔ UTC for whole arrays of seconds since 1970. Only days with a clock change go one by one."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.intake.parse.spellings import DAY
from core.intake.table import Column

Seconds = NDArray[np.float64]

_EPOCH = datetime(1970, 1, 1)


def to_utc(wall: Seconds, zone: ZoneInfo, column: Column, not_before: Seconds | None) -> Seconds:
    """A time that came twice is taken as the first, unless that would put it before `not_before`."""

    def offset(seconds: float, fold: int = 0) -> float:
        return zone.utcoffset((_EPOCH + timedelta(seconds=seconds)).replace(fold=fold)).total_seconds()  # type: ignore[union-attr]

    offsets, changing = _by_day(wall, offset)
    repeated, skipped = [], []
    for index in changing:
        first, second = offset(wall[index]), offset(wall[index], fold=1)
        too_early = not_before is not None and wall[index] - first < not_before[index]
        offsets[index] = second if first > second and too_early else first
        if first > second and not too_early:
            repeated.append(index)
        elif first < second:
            skipped.append(index)
    for indexes, message in (
        (repeated, _("The clocks went back, so these times came twice and the first was taken: rows %(rows)s.")),
        (skipped, _("The clocks went forward past these times, so they were read by the old clock: rows %(rows)s.")),
    ):
        if indexes:
            rows = ", ".join(str(column.rows[index]) for index in indexes[:10]) + (", …" if len(indexes) > 10 else "")
            column.source.warn(message % {"rows": rows})
    return wall - offsets


def to_wall_clock(utc: Seconds, zone: ZoneInfo) -> Seconds:
    def offset(seconds: float) -> float:
        moment = (_EPOCH + timedelta(seconds=seconds)).replace(tzinfo=UTC)
        return (moment.astimezone(zone).utcoffset() or timedelta(0)).total_seconds()

    offsets, changing = _by_day(utc, offset)
    offsets[changing] = [offset(utc[index]) for index in changing]
    return utc + offsets


def _by_day(seconds: Seconds, offset: Callable[[float], float]) -> tuple[Seconds, list[int]]:
    """The offset at the start of each value's day, and the positions near whose day the offset changes."""
    days, codes = np.unique(np.nan_to_num(seconds) // DAY, return_inverse=True)
    before = np.array([offset(day * DAY - 7200) for day in days.tolist()], dtype=float)
    after = np.array([offset((day + 1) * DAY + 7200) for day in days.tolist()], dtype=float)
    return before[codes], np.flatnonzero((before != after)[codes] & ~np.isnan(seconds)).tolist()
