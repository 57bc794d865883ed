"""The dispatcher's schedule. Its times are in UTC, where adding an hour is safe on the days the clocks change."""

import datetime as dt
from dataclasses import dataclass

LONGEST_PLAN = dt.timedelta(days=7, hours=1)
MOST_PERIODS = 700
MOST_MW = 1_000_000


@dataclass(frozen=True)
class Period:
    start: dt.datetime
    end: dt.datetime
    plant_mw: float


def midnight(day: dt.date, zone: dt.tzinfo) -> dt.datetime:
    return dt.datetime.combine(day, dt.time(), zone).astimezone(dt.UTC)


def day_bounds(day: dt.date, zone: dt.tzinfo) -> tuple[dt.datetime, dt.datetime]:
    return midnight(day, zone), midnight(day + dt.timedelta(days=1), zone)
