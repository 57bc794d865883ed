"""All of a month's forms, as the monthly review takes them and as closing freezes them."""

import datetime as dt
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from core.plants.models import Plant
from core.reports import Report
from reliability.periods import add_months
from tte_analysis.indicators import KINDS
from tte_analysis.models import Closing
from tte_analysis.periods import Period
from tte_analysis.reports.operation import operation_report
from tte_analysis.reports.quality import quality_report
from tte_analysis.reports.ranking import ranking_report
from tte_analysis.reports.weak_links import weak_links_report
from tte_analysis.services import closing
from tte_analysis.services.books import Books
from tte_analysis.services.comparison import PlantComparison, TooLittleData, compare
from tte_analysis.services.works import LONGEST_STOP_MONTHS, outcomes

FORMS: dict[str, Callable[[PlantComparison], Report]] = {
    "ranking": ranking_report,
    "weak-links": weak_links_report,
    "operation": operation_report,
}


def form_key(form: str, kind: str) -> str:
    return f"{form}/{kind}"


def month_forms(plant: Plant, month: dt.date) -> dict[str, Report]:
    """Those that the data allows. A repair belongs to its first month back in service."""
    books = Books(plant, add_months(month, -LONGEST_STOP_MONTHS), month)
    forms = {}
    for kind in KINDS:
        comparison = compare(books, kind, Period(month))
        for form, build in FORMS.items():
            with suppress(TooLittleData):
                forms[form_key(form, kind)] = build(comparison)
    for outcome in outcomes(books):
        if outcome.subject.after == month and outcome.quality:
            forms[outcome.subject.key] = quality_report(books, outcome.subject, outcome.stop)
    return forms


def month_reports(plant: Plant, month: dt.date) -> list[Report]:
    """Of a closed month, every report that it was closed with."""
    closed = closing.closing_of(plant, month)
    return list((closing.frozen_forms(closed) if closed else month_forms(plant, month)).values())


def close_month(plant: Plant, user: Any, month: dt.date, extra: Callable[[], Iterable[Report]] = tuple) -> Closing:
    """`extra` gives the other reports to freeze, which go first. It is called once in each language."""

    def forms() -> dict[str, Report]:
        return {f"review/{number}": report for number, report in enumerate(extra())} | month_forms(plant, month)

    return closing.close(plant, user, month, forms)
