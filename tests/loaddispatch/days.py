"""Times on the test plant's clock, on 15 July 2024."""

import datetime as dt
from zoneinfo import ZoneInfo

from loaddispatch.schedule import Period


def at(hour, minute=0):
    return dt.datetime(2024, 7, 15, tzinfo=ZoneInfo("Europe/Moscow")) + dt.timedelta(hours=hour, minutes=minute)


def hourly(*loads, first):
    return [Period(at(hour), at(hour + 1), load) for hour, load in enumerate(loads, first)]
