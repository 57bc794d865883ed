"""The dispatcher's schedule. Its times are in UTC, where adding an hour is safe on the days the clocks change."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from django.utils.translation import gettext as _

from core import formats
from core.errors import UserError

LONGEST_PLAN = dt.timedelta(days=7, hours=1)
LONGEST_PERIOD = dt.timedelta(hours=25)
MOST_PERIODS = 700
MOST_MW = 1_000_000
YEARS = range(1970, 2200)


@dataclass(frozen=True)
class Period:
    start: dt.datetime
    end: dt.datetime
    plant_mw: float


def midnight(day: dt.date, zone: dt.tzinfo) -> dt.datetime:
    return dt.datetime.combine(day, dt.time(), zone).astimezone(dt.UTC)


def day_bounds(day: dt.date, zone: dt.tzinfo) -> tuple[dt.datetime, dt.datetime]:
    return midnight(day, zone), midnight(day + dt.timedelta(days=1), zone)


def steps_of(day: dt.date, zone: dt.tzinfo, minutes: int) -> list[tuple[dt.datetime, dt.datetime]]:
    (start, end), step = day_bounds(day, zone), dt.timedelta(minutes=minutes)
    return [(start + step * place, start + step * (place + 1)) for place in range((end - start) // step)]


def check_schedule(schedule: Sequence[Period], zone: dt.tzinfo) -> None:
    if not schedule:
        raise UserError(_("The schedule has no intervals."))
    if len(schedule) > MOST_PERIODS or schedule[-1].end - schedule[0].start > LONGEST_PLAN:
        raise UserError(_("A plan covers at most a week, in at most %(limit)s intervals.") % {"limit": MOST_PERIODS})
    for period in schedule:
        if period.end - period.start < dt.timedelta(minutes=1) or period.end - period.start > LONGEST_PERIOD:
            text = _("The interval from %(start)s must last from a minute to a day.")
            raise UserError(text % {"start": formats.moment(period.start, zone)})
    for earlier, later in pairwise(schedule):
        if earlier.end != later.start:
            text = _("One interval ends at %(end)s, but the next begins at %(start)s.")
            raise UserError(
                text % {"end": formats.moment(earlier.end, zone), "start": formats.moment(later.start, zone)}
            )
