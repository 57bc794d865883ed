"""An axis as a number line: categories become 0, 1, 2, … and times become days."""

import math
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from django.utils.dates import MONTHS_3

from core.reports.cells import TEMPORAL, is_number, moment, show
from core.reports.charts import Axis

EPOCH = datetime(1970, 1, 1)
WIDEST_LINE, LEGEND_LENGTH = 34, 90


def to_time(days: float) -> datetime:
    return EPOCH + timedelta(seconds=round(days * 86400))


def short_months() -> list[str]:
    return [str(name).capitalize() for name in MONTHS_3.values()]


def shorten(text: str) -> str:
    """For a legend."""
    return text if len(text) <= LEGEND_LENGTH else text[: LEGEND_LENGTH - 1] + "…"


def wrap(text: str, one_line: int) -> str:
    """A category's name in lines of like length. Only one that is too long for three is cut."""
    if len(text) <= one_line:
        return " ".join(text.splitlines())
    widths = range(len(text) // 2, WIDEST_LINE)
    even = (lines for width in widths if len(lines := textwrap.wrap(text, width, break_long_words=False)) <= 2)
    lines = next((lines for lines in even if max(map(len, lines), default=0) <= WIDEST_LINE), [])
    return "\n".join(lines or textwrap.wrap(text, WIDEST_LINE, max_lines=3, placeholder="…"))


@dataclass
class Scale:
    axis: Axis
    kind: str
    categories: dict[str, int] = field(default_factory=dict)
    low: float = 0.0
    high: float = 1.0
    one_line: int = 22  # a longer name of a category is wrapped; this much suits a phone

    @classmethod
    def of(cls, axis: Axis, values: Iterable[Any]) -> "Scale":
        if axis.kind != "auto":
            return cls(axis, axis.kind)
        return cls(axis, "number" if all(value is None or is_number(value) for value in values) else "category")

    @property
    def title(self) -> str:
        title = str(self.axis.title)
        return ", ".join(filter(None, [title, "%"])) if self.kind == "percent" and "%" not in title else title

    @property
    def label_lines(self) -> int:
        return max((wrap(name, self.one_line).count("\n") + 1 for name in self.categories), default=1)

    def place(self, value: Any) -> float | None:
        if value is None:
            return None
        if self.kind == "category":
            return self.categories.setdefault(str(value), len(self.categories))
        if self.kind in TEMPORAL:
            when = moment(value)
            if when is None:
                raise ValueError(f"{value!r} on a time axis is not a time")
            return (when.replace(tzinfo=None) - EPOCH) / timedelta(days=1)
        return None if self.axis.log and value < 0 else value * (100 if self.kind == "percent" else 1)

    def say(self, value: Any) -> str:
        """A value as a tooltip gives it: three significant digits unless the axis has a precision."""
        if self.kind == "category":
            return str(value)
        digits = self.axis.digits
        if digits is None and isinstance(value, float) and self.kind == "number":
            digits = min(6, max(1, 2 - math.floor(math.log10(abs(value))))) if value else 0
        return show(value, self.kind, digits) + ("\u00a0%" if self.kind == "percent" else "")

    def fit(self, places: Sequence[float], *, margin: float, keep_zero: bool = False) -> None:
        """Sets the ends so that all `places` show. With `keep_zero`, an end at zero gets no margin."""
        if self.kind == "category":
            self.low, self.high = -0.5, max(len(self.categories), 1) - 0.5
            return
        if self.axis.log:
            places = [math.log10(place) for place in places if place > 0]
        low, high = min(places, default=0), max(places, default=1)
        room = (high - low) * margin if high > low else 1 if self.kind in TEMPORAL else abs(high) * 0.1 or 1
        grounded = keep_zero and not self.axis.log
        low, high = 0 if grounded and low == 0 else low - room, 0 if grounded and low < high == 0 else high + room
        if self.axis.log:
            low, high = 10**low, 10**high
        given_low, given_high = self.place(self.axis.min), self.place(self.axis.max)
        self.low = low if given_low is None or (self.axis.log and not given_low) else given_low
        self.high = high if given_high is None else given_high
        if self.high <= self.low:
            self.high = self.low + (abs(self.low) or 1)

    def share(self, place: float) -> float:
        """How far along the axis a place lies, from 0 to 1."""
        if self.axis.log:
            return math.log(max(place, self.low / 10) / self.low) / math.log(self.high / self.low)
        return (place - self.low) / (self.high - self.low)

    def ticks(self, about: int) -> list[tuple[float, str]]:
        if self.kind == "category":
            every = math.ceil(len(self.categories) / about) or 1
            return [(place, wrap(name, self.one_line)) for name, place in self.categories.items() if place % every == 0]
        if self.kind in TEMPORAL:
            found = self._time_ticks(about)
        else:
            found = (self._log_ticks(about) if self.axis.log else []) or self._number_ticks(about)
        slack = (self.high - self.low) * 1e-9
        return [(place, text) for place, text in found if self.low - slack <= place <= self.high + slack]

    def _multiples(self, step: float) -> list[float]:
        return [index * step for index in range(math.floor(self.low / step), math.ceil(self.high / step) + 1)]

    def _number_ticks(self, about: int) -> list[tuple[float, str]]:
        wanted = (self.high - self.low) / about
        power = 10 ** math.floor(math.log10(wanted))
        step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= wanted * 0.999)
        step = max(step, 1) if self.axis.digits == 0 else step
        digits = max(0, -math.floor(math.log10(step) + 1e-9))
        return [(place, show(place, "number", digits)) for place in self._multiples(step)]

    def _log_ticks(self, about: int) -> list[tuple[float, str]]:
        powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
        factors = (1, 2, 5) if len(powers) * 2 <= about + 2 else (1,)
        ticks = [(f * 10.0**p, show(f * 10.0**p, "number", max(0, -p))) for p in powers for f in factors]
        return ticks if sum(self.low <= place <= self.high for place, _text in ticks) > 1 else []

    def _time_ticks(self, about: int) -> list[tuple[float, str]]:
        wanted = (self.high - self.low) / about
        if wanted <= 14 and self.kind != "month":
            steps = [hours / 24 for hours in (1, 2, 3, 6, 12) if self.kind == "datetime"] + [1, 2, 7, 14]
            times = [(place, to_time(place)) for place in self._multiples(next(s for s in steps if s >= wanted))]
            return [(place, f"{when:%H:%M}" if when.hour else show(when, "date")) for place, when in times]
        every = next((months for months in (1, 2, 3, 6, 12, 24, 60) if months * 31 >= wanted), 120)
        names = short_months()
        counts = range(to_time(self.low).year * 12, to_time(self.high).year * 12 + 12)
        firsts = [datetime(count // 12, count % 12 + 1, 1) for count in counts if count % every == 0]
        return [
            ((first - EPOCH).days, str(first.year) if every >= 12 else f"{names[first.month - 1]} {first.year}")
            for first in firsts
        ]
