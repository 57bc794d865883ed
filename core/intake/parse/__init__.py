"""Whole columns of cells → values. A cell that cannot be read becomes a Problem; an ambiguous file raises FileError."""

from core.intake.parse.base import Parsed
from core.intake.parse.calendar import clock_times, month_in, months
from core.intake.parse.instants import Moments, moments
from core.intake.parse.quantities import durations, numbers
from core.intake.parse.words import Names, names, texts

__all__ = [
    "Moments",
    "Names",
    "Parsed",
    "clock_times",
    "durations",
    "moments",
    "month_in",
    "months",
    "names",
    "numbers",
    "texts",
]
