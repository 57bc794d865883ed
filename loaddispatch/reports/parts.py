"""What the load forms have in common."""

import datetime as dt

from django.urls import reverse
from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Plant
from core.reports import Column, Link, Paragraph
from loaddispatch.wording import unit_label

MOST_UNITS_DRAWN = 12


def mw_column(title: str) -> Column:
    return Column(title, "number", _("MW"), digits=1)


def unit_columns(names: list[str]) -> list[Column]:
    """A short number stays on the line of its word; a long name may wrap."""
    titles = (unit_label(name).replace(" ", formats.NO_BREAK_SPACE if len(name) <= 3 else " ") for name in names)
    return [Column(title, "number", digits=1, group=_("Setpoints, MW")) for title in titles]


def scores_source(plant: Plant, month: dt.date | None) -> Paragraph:
    if month is None:
        return Paragraph(
            _("No scores come from the monthly indicators: the units have no ranking yet, or have their own.")
        )
    text = _("The scores come from the units' ranking for %(month)s, without the indicators that the load itself sets.")
    ranking = f"{reverse('tte_analysis:ranking', args=[plant.code])}?kind=unit&period={month:%Y-%m}"
    return Paragraph(text % {"month": formats.month(month)}, [Link(_("Open the ranking"), ranking)])


def authors_saving() -> str:
    return _(
        "Sharing by condition is the method of Farhadzadeh, Muradaliyev and Farzaliyev. They report a fuel saving of "
        "0.2 to 0.3 per cent at their own plant; that is not a forecast for this one."
    )
