"""Stored months as a plain table, which imports again as it is."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from core.plants.models import Kind
from core.reports import Column
from core.reports.description import Row
from tte_analysis.indicators import AMOUNTS
from tte_analysis.measures import measure_label
from tte_analysis.services.books import Books


def month_columns(books: Books, kind: str) -> dict[str, Column]:
    """By field."""
    return {
        "unit": Column(Kind(kind).label),
        "month": Column(_("Month"), "month"),
        **{
            each.code: Column(each.title, "number", digits=each.digits)
            for each in books.catalogue()
            if each.kind == kind
        },
        **{code: Column(f"{label}, {measure_label(unit)}", "number") for code, (label, unit) in AMOUNTS.items()},
    }


def month_rows(books: Books, kind: str) -> Iterator[Row]:
    """An object that did not run has an output of zero, and nothing else."""
    fields = list(month_columns(books, kind))[2:]
    objects = books.objects(kind)
    for month, entries in sorted(books.entries.items()):
        for item in objects:
            if item.pk in entries:
                yield [item.name, month, *map(entries[item.pk].cells.get, fields)]
