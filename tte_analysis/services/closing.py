"""Closing a month freezes its data and its forms; reopening it needs a reason."""

import datetime as dt
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core import formats
from core.errors import Conflict, UserError
from core.plants import audit
from core.plants.models import Plant
from core.plants.services.plants import lock
from core.reports import Report
from core.results import fingerprint
from reliability.periods import add_months
from tte_analysis.models import Closing, FrozenForm
from tte_analysis.periods import Period, month_code
from tte_analysis.services.books import Books


def closing_of(plant: Plant, month: dt.date) -> Closing | None:
    """None while the month is open."""
    return Closing.objects.filter(plant=plant, month=month, reopened_at=None).select_related("closed_by").first()


@transaction.atomic
def close(plant: Plant, user: Any, month: dt.date, forms: Callable[[], dict[str, Report]]) -> Closing:
    """`forms` gives the month's forms by their keys, and is called once in each language."""
    lock(plant)
    if earlier := closing_of(plant, month):
        raise Conflict(
            _("%(person)s already closed this month on %(moment)s.")
            % {"person": earlier.closed_by or "?", "moment": formats.moment(earlier.created_at, plant.zone)}
        )
    if add_months(month, 1) > plant.now().date():
        raise UserError(_("A month can be closed only once it has ended."))
    books = Books.up_to(plant, Period(month))
    if not books.entries[month]:
        raise UserError(_("This month has no indicators yet, so there is nothing to close."))

    closing = Closing.objects.create(
        plant=plant, month=month, closed_by=user, settings=books.basis(month), fingerprint=_inputs(books)
    )
    for language, _name in settings.LANGUAGES:
        with translation.override(language), timezone.override(plant.zone):
            FrozenForm.objects.bulk_create(
                FrozenForm(closing=closing, key=key, language=language, report=report.to_json())
                for key, report in forms().items()
            )
    audit.record(plant, user, gettext_noop("Closed a month"), month_code(month))
    return closing


@transaction.atomic
def reopen_month(plant: Plant, user: Any, month: dt.date, reason: str) -> None:
    """The forms as they were signed stay with the closing, as a record."""
    lock(plant)
    reason = reason.strip()
    if not reason:
        raise UserError(_("Say why the month is being reopened."))
    closing = closing_of(plant, month)
    if closing is None:
        raise Conflict(_("This month is not closed: someone may have just reopened it."))
    closing.reopened_at, closing.reopened_by, closing.reason = timezone.now(), user, reason
    closing.save()
    audit.record(
        plant, user, gettext_noop("Reopened a month"), month_code(month), after={gettext_noop("Reason"): reason}
    )


def frozen_forms(closing: Closing, key: str | None = None) -> dict[str, Report]:
    """In the reader's language."""
    forms = closing.forms.filter(language="ru" if formats.is_russian() else "en")
    return {form.key: Report.from_json(form.report) for form in (forms.filter(key=key) if key else forms)}


def is_outdated(closing: Closing) -> bool:
    """Whether the catalogue, the log or an earlier month has changed under the frozen forms."""
    return closing.fingerprint != _inputs(Books.up_to(closing.plant, Period(closing.month)))


def _inputs(books: Books) -> str:
    entries = [
        (month, pk, entry.cells)
        for month in sorted(books.entries)
        for pk, entry in sorted(books.entries[month].items())
    ]
    shares = sorted((unit, round(share, 9)) for unit, share in books.logged_shares[books.last].items())
    return fingerprint(entries, books.catalogue(), shares)
