"""The parts of our addresses that are not numbers."""

import datetime as dt

from django.urls import register_converter
from django.urls.converters import StringConverter

from tte_analysis.indicators import KINDS
from tte_analysis.models import Work
from tte_analysis.periods import MONTH_PATTERN, month_code, parse_month


class MonthConverter:
    regex = MONTH_PATTERN

    def to_python(self, text: str) -> dt.date:
        return parse_month(text)

    def to_url(self, month: dt.date | str) -> str:
        return month if isinstance(month, str) else month_code(month)


class KindConverter(StringConverter):
    regex = "|".join(KINDS)


class WorkConverter(StringConverter):
    regex = "|".join(Work.values)


register_converter(MonthConverter, "month")
register_converter(KindConverter, "kind")
register_converter(WorkConverter, "work")
