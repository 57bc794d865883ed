"""What needs my decision this month?"""

from django.utils.translation import gettext as _

from core import formats
from core.reports import Figure, Finding, Link
from desks import findings, standing
from desks.facts import Facts
from desks.layout import Desk, Panel
from tte_analysis.actions.models import State
from tte_analysis.actions.services.steps import of_plant
from tte_analysis.periods import add_months
from tte_analysis.services.closing import closing_of


def costliest(facts: Facts) -> list[Finding]:
    """Hours and tonnes have no common measure, so each gives its own worst."""
    return [
        *findings.slow_repairs(facts, 2),
        *findings.worsening_units(facts, 1),
        *findings.fuel_losses(facts, 1),
        *findings.drifting(facts, 1),
        *findings.failed_works(facts, 1),
    ]


def _month_to_close(facts: Facts) -> list[Finding]:
    month = facts.overview.month and min(facts.overview.month, add_months(facts.plant.now().date(), -1))
    if month is None or not facts.overview.books.entries[month] or closing_of(facts.plant, month):
        return []
    text = _("The month of %(month)s is ready to be reviewed and closed.") % {"month": formats.month(month)}
    return [Finding(text, "warn", links=[Link(_("Review and close"), facts.url("desks:review", month))])]


def _recommendations(facts: Facts) -> list[Figure]:
    states = list(of_plant(facts.plant).open().values_list("state", flat=True))
    note = _("Not assigned: %(count)s") % {"count": states.count(State.NEW)}
    return [Figure(_("Open recommendations"), len(states), note=note, url=facts.url("actions:list"))] if states else []


def desk(facts: Facts) -> Desk:
    month = facts.overview.month
    decisions = [*findings.drafts(facts), *_month_to_close(facts)]
    return Desk(
        _("What needs my decision this month?"),
        buttons=[Link(_("Monthly review, PDF"), facts.url("desks:review", month, format="pdf"))] if month else [],
        start=findings.first_steps(facts),
        figures=[*standing.figures(facts), *_recommendations(facts)],
        panels=[
            Panel(_("For your decision"), decisions, _("Nothing waits for your decision.")),
            Panel(
                _("What costs most"),
                [*costliest(facts), *findings.not_analysed(facts)],
                _("Nothing stands out in the data so far."),
            ),
        ],
        body=[
            *standing.availability_chart(facts),
            standing.units_table(facts, _("The units in order, best first"), standing.standings(facts)),
        ],
    )
