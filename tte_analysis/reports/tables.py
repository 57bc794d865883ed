"""Plain tables for download. That of the stored months imports again as it is."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core.plants.models import Kind
from core.reports import Column
from core.reports.description import Row
from tte_analysis.indicators import AMOUNTS, KIND_PLURALS
from tte_analysis.measures import measure_label
from tte_analysis.models import CatalogueItem
from tte_analysis.reports.parts import object_column
from tte_analysis.services.books import Books
from tte_analysis.services.history import MonthState
from tte_analysis.services.slips import Doubt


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


def states_table(states: list[MonthState]) -> tuple[list[Column], list[Row]]:
    columns = [Column(_("Month"), "month"), *(Column(title, "number") for title in KIND_PLURALS.values())]
    rows: list[Row] = [[each.month, *each.records.values(), _("Yes") if each.closed else _("No")] for each in states]
    return [*columns, Column(pgettext("month", "Closed"))], rows


def slips_table(doubts: list[Doubt]) -> tuple[list[Column], list[Row]]:
    columns = [Column(_("Month"), "month"), object_column(), Column(_("Indicator")), Column(_("Why it looks wrong"))]
    return columns, [[each.month, str(each.equipment), each.indicator.name, each.reason] for each in doubts]


def catalogue_table(items: Iterable[CatalogueItem]) -> tuple[list[Column], list[Row]]:
    """Every field that can be edited, under the label that its form gives it."""
    names = ("kind", "code", "name_ru", "name_en", "unit", "priority", "low", "high", "precision", "nominal")
    flags = {
        "higher_is_better": _("Higher is better"),
        "set_by_load": _("Set by the load"),
        "in_use": _("Used in the forms"),
    }
    labels = {field.name: field.verbose_name for field in CatalogueItem._meta.fields}
    columns = [Column(labels[name], "text" if place < 5 else "number") for place, name in enumerate(names)]
    rows: list[Row] = [
        [
            Kind(item.kind).label,
            *(getattr(item, name) for name in names[1:]),
            *(_("Yes") if getattr(item, name) else _("No") for name in flags),
            item.indicator.advice,
        ]
        for item in items
    ]
    return [*columns, *map(Column, flags.values()), Column(_("What to check"))], rows
