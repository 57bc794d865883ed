"""A plant's own catalogue of indicators."""

from itertools import count
from typing import Any

from django.db import transaction
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import UserError
from core.intake.fields import Vocabulary
from core.names import name_key
from core.plants import audit
from core.plants.services.plants import lock
from tte_analysis.indicators import FORCED_SHARE
from tte_analysis.models import CatalogueItem, MonthRecord
from tte_analysis.reading import month_fields
from tte_analysis.services.books import latest_month
from tte_analysis.services.months import announce


@transaction.atomic
def save_indicator(item: CatalogueItem, user: Any) -> CatalogueItem:
    """Those of its kind are numbered again, so that it stands at the priority that it was given."""
    lock(item.plant)
    catalogue = list(CatalogueItem.objects.filter(plant=item.plant))
    old = next((each for each in catalogue if each.pk == item.pk), None)
    others = [each for each in catalogue if each.kind == item.kind and each is not old]
    if clash := next((each for each in others if _names(each) & _names(item)), None):
        raise UserError(_("The catalogue already has an indicator called “%(name)s”.") % {"name": clash})
    reserved = month_fields(())
    headers = Vocabulary(reserved)
    if taken := next((name for name in (item.name_en, item.name_ru) if headers.ranks(name)), None):
        message = _("“%(name)s” is the header of a column that every monthly table may have. Choose another name.")
        raise UserError(message % {"name": taken})
    if old is None:
        codes = {FORCED_SHARE.code, *(each.code for each in catalogue), *(each.name for each in reserved)}
        item.code = _free_code(item, codes)

    others.insert(max(item.priority - 1, 0), item)
    for priority, each in enumerate(others, start=1):
        each.priority = priority
    item.save()
    CatalogueItem.objects.bulk_update(others, ["priority"])
    action = gettext_noop("Changed an indicator") if old else gettext_noop("Added an indicator")
    audit.record(item.plant, user, action, item, before=_facts(old) if old else None, after=_facts(item))
    if month := latest_month(item.plant):
        announce(item.plant, user, [month])
    return item


@transaction.atomic
def remove_indicator(item: CatalogueItem, user: Any) -> None:
    lock(item.plant)
    if has_values(item):
        raise UserError(_("Months hold values of this indicator, so it cannot be removed. Take it out of use instead."))
    audit.record(item.plant, user, gettext_noop("Removed an indicator"), item, before=_facts(item))
    item.delete()


def has_values(item: CatalogueItem) -> bool:
    return MonthRecord.objects.filter(plant=item.plant, values__has_key=item.code).exists()


def _names(item: CatalogueItem) -> set[str]:
    return {name_key(name) for name in (item.name_en, item.name_ru) if name}


def _free_code(item: CatalogueItem, taken: set[str]) -> str:
    stem = slugify(item.name_en).replace("-", "_")[:50]
    if not stem[:1].isalpha():
        stem = f"{item.kind}_indicator"
    return next(code for n in count(1) if (code := stem if n == 1 else f"{stem}_{n}") not in taken)


def _facts(item: CatalogueItem) -> dict[str, Any]:
    return {
        gettext_noop("Name in Russian"): item.name_ru,
        gettext_noop("Name in English"): item.name_en,
        gettext_noop("Unit of measure"): item.unit,
        gettext_noop("Higher is better"): item.higher_is_better,
        gettext_noop("Place in the order of priority"): item.priority,
        gettext_noop("Set by the load"): item.set_by_load,
        gettext_noop("Least possible value"): item.low,
        gettext_noop("Greatest possible value"): item.high,
        gettext_noop("Measuring precision"): item.precision,
        gettext_noop("Nominal value"): item.nominal,
        gettext_noop("Nominal values of single objects"): item.own_nominals,
        gettext_noop("What to check, in Russian"): item.advice_ru,
        gettext_noop("What to check, in English"): item.advice_en,
        gettext_noop("Used in the forms"): item.in_use,
    }
