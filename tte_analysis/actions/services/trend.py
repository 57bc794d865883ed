"""A recommendation's indicator over the months, beside the plant's mean."""

import datetime as dt
from statistics import fmean

from core.plants.models import Equipment
from tte_analysis.services.books import Books


def value_of(books: Books, month: dt.date, item: Equipment, code: str) -> float | None:
    entry = books.entries[month].get(item.pk)
    return entry.values.get(code) if entry else None


def plant_mean(books: Books, month: dt.date, code: str) -> float | None:
    """A code belongs to one kind of equipment, so only like objects have it."""
    values = [entry.values[code] for entry in books.entries[month].values() if code in entry.values]
    return fmean(values) if values else None
