"""`core.formats` as template filters. Built in: no template has to load them."""

import datetime as dt
from typing import Any

from django import template
from django.utils import timezone

from core import formats

register = template.Library()

register.filter("number", formats.number)
register.filter("hours", formats.hours)
register.filter("megawatts", formats.megawatts)
register.filter("percent", formats.percent)
register.filter("month", formats.month)
register.filter("day", formats.date, expects_localtime=True)


@register.filter
def moment(value: dt.datetime | None) -> str:
    return formats.moment(value, timezone.get_current_timezone())


@register.filter
def person(user: Any) -> str:
    return (user.get_full_name() or user.get_username()) if user else formats.UNDEFINED
