"""The monthly review: a summary and every form of the month."""

import datetime as dt
from typing import Any

from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Plant, Role
from core.reports import Finding, Report
from desks import standing
from desks.facts import Facts
from desks.roles.chief import costliest
from loaddispatch.reports import wall
from reliability import latest
from reliability.reports import availability
from tte_analysis.actions import reports as recommendations
from tte_analysis.reports.month import close_month, month_reports
from tte_analysis.services.closing import closing_of


def latest_month(plant: Plant) -> dt.date | None:
    """The last with indicators; at a plant that keeps only a log, the last that the log covers."""
    facts = Facts(plant)
    return facts.overview.month or (facts.last_logged_month if facts.has_hours else None)


def _summary(facts: Facts) -> Report:
    plant, month = facts.plant, facts.overview.books.last
    known = facts.has_hours or facts.overview.books.entries[month]
    calm = _("Nothing stands out in the data so far.") if known else _("There is no data for this month.")
    units = standing.standings(facts)
    ranked = [each.unit for each in units if each.place]
    conclusion = []
    if ranked:
        text = _("%(best)s is in the best condition, and %(worst)s in the worst.")
        conclusion.append(text % {"best": ranked[0], "worst": ranked[-1]})
    found = costliest(facts)
    if found:
        conclusion.append(_("The meeting is to decide on each of the findings above, and name who will see to it."))
    return Report(
        _("Monthly review"),
        plant=str(plant),
        period=formats.month(month),
        origin=plant.origin,
        findings=found or [Finding(calm)],
        figures=standing.figures(facts),
        body=[
            *standing.availability_chart(facts),
            standing.units_table(facts, _("The units in order, best first"), units),
        ],
        conclusion=conclusion,
        signatures=[Role.ENGINEER.label, Role.SHOP.label, Role.REPAIRS.label],
    )


def _ours(plant: Plant, month: dt.date) -> list[Report]:
    """All that the indicators' own forms do not cover, the summary first."""
    facts = Facts(plant, month=month)
    return [
        _summary(facts),
        *availability.review_reports(plant, month),
        *(latest.review_reports(plant) if facts.analyses else []),
        *recommendations.review_reports(plant, month),
        *wall.review_reports(plant, month),
    ]


def review(plant: Plant, month: dt.date) -> list[Report]:
    """A closed month's are those that were stored when it was closed."""
    forms = month_reports(plant, month)
    return forms if closing_of(plant, month) else [*_ours(plant, month), *forms]


def close(plant: Plant, user: Any, month: dt.date) -> None:
    close_month(plant, user, month, extra=lambda: _ours(plant, month))
