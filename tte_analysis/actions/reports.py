"""Recommendations as tables, a chart and a form."""

import datetime as dt
from collections.abc import Iterable
from typing import cast

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.plants.models import Plant, Role
from core.plants.templatetags.zveno import person
from core.reports import Axis, Cell, Chart, Column, Line, Report, Row, Rule, Table, Tone
from tte_analysis.actions.models import Recommendation
from tte_analysis.actions.services.steps import of_plant
from tte_analysis.actions.services.trend import plant_mean, value_of
from tte_analysis.periods import add_months, months_between
from tte_analysis.services.books import Books, latest_month


def _naming(each: Recommendation) -> list[Cell]:
    return [Cell(str(each.equipment)), Cell(each.indicator.title, each.get_absolute_url())]


def _value(each: Recommendation, value: float | None) -> Cell:
    return Cell(value, digits=each.indicator.digits)


def _state(each: Recommendation) -> Cell:
    return Cell(each.get_state_display(), tone=cast(Tone, each.tone))


def open_table(title: str, recommendations: Iterable[Recommendation]) -> Table:
    columns = [
        Column(_("Equipment")),
        Column(_("Weak link")),
        Column(_("Actual"), "number"),
        Column(_("Target"), "number"),
        Column(_("Weak since"), "month"),
        Column(pgettext("recommendation", "State")),
        Column(_("Assigned to")),
    ]
    recommendations = list(recommendations)
    rows: list[Row] = [
        [
            *_naming(each),
            Cell(each.actual, digits=each.indicator.digits, tone="warn" if each.doubtful else ""),
            _value(each, each.target),
            each.since,
            _state(each),
            person(each.assignee),
        ]
        for each in recommendations
    ]
    doubt = _("A shaded value may be a slip of the pen.") if any(each.doubtful for each in recommendations) else ""
    return Table(title, columns, rows, note=doubt, empty=_("No recommendation is open."))


def closed_table(title: str, recommendations: Iterable[Recommendation]) -> Table:
    columns = [
        Column(_("Equipment")),
        Column(_("Weak link")),
        Column(pgettext("recommendation", "State")),
        Column(_("What was done, or why not")),
        Column(pgettext("value of an indicator", "Before"), "number"),
        Column(pgettext("value of an indicator", "After"), "number"),
        Column(pgettext("recommendation", "Outcome")),
    ]
    rows: list[Row] = [
        [
            *_naming(each),
            each.get_state_display(),
            each.shown_note,
            _value(each, each.actual),
            _value(each, each.outcome_actual),
            Cell(each.get_outcome_display() or _("Not known yet"), tone=cast(Tone, each.outcome_tone)),
        ]
        for each in recommendations
    ]
    return Table(title, columns, rows, empty=_("No recommendation has been closed yet."))


def trend_chart(each: Recommendation) -> Chart:
    plant, code = each.plant, each.catalogue_item.code
    last = min(latest_month(plant) or each.month, add_months(each.outcome_month or each.month, 6))
    months = months_between(add_months(min(each.month, last), -11), last)
    books = Books(plant, months[0], last)
    own = [value_of(books, month, each.equipment, code) for month in months]
    return Chart(
        each.indicator.title,
        [
            Line(months, own, markers=True, name=str(each.equipment)),
            Line(months, [plant_mean(books, month, code) for month in months], name=_("Plant's mean"), tone="muted"),
            *([] if each.is_open else [Rule(x=each.month, name=_("Last month before it was closed"))]),
        ],
        x=Axis(kind="month"),
        y=Axis(each.indicator.unit_label, digits=each.indicator.digits),
    )


def form(plant: Plant, tables: list[Table], period: str = "") -> Report:
    return Report(
        _("Recommendations"),
        plant=str(plant),
        period=period,
        origin=plant.origin,
        body=tables,
        notes=[_("The target is the mean of the plant's like equipment in the same month.")],
        signatures=[Role.SHOP.label],
    )


def review_reports(plant: Plant, month: dt.date) -> list[Report]:
    """What stands open from that month or before, and what was closed on its figures or is judged by them."""
    standing = of_plant(plant).open().filter(since__lte=month)
    closed = of_plant(plant).closed().filter(Q(month=month) | Q(outcome_month=month))
    tables = [
        closed_table(_("Closed, and what came of it"), closed),
        open_table(_("Open on %(date)s") % {"date": formats.date(plant.now())}, standing),
    ]
    return [form(plant, tables, formats.month(month))] if any(table.rows for table in tables) else []
