"""Which weak links, on which unit, and who is on them?"""

from collections import Counter

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from core.plants.models import Kind
from core.reports import Figure, Finding, Link, Paragraph
from desks import findings
from desks.facts import Facts
from desks.layout import Desk, Panel
from tte_analysis.actions import reports
from tte_analysis.actions.models import Recommendation, State
from tte_analysis.actions.services.steps import of_plant

ROWS = 10


def _to_assign(each: Recommendation) -> Finding:
    values = {"actual": each.indicator.show(each.actual), "target": each.indicator.show(each.target)}
    return Finding(
        str(each),
        "warn" if each.doubtful else "bad",
        _("may be a slip") if each.doubtful else "",
        _("%(actual)s against a target of %(target)s.") % values,
        [Link(_("Assign"), each.get_absolute_url())],
    )


def desk(facts: Facts) -> Desk:
    stored, everything = of_plant(facts.plant), facts.url("actions:list")
    counts = Counter(stored.open().values_list("state", flat=True))
    new = stored.open().filter(state=State.NEW)[: findings.SHOWN + 1]
    taken = stored.open().exclude(state=State.NEW)
    figures = [
        Figure(_("Not assigned"), counts[State.NEW], url=everything),
        Figure(_("Assigned, not yet acknowledged"), counts[State.ASSIGNED], url=everything),
        Figure(_("Acknowledged and under way"), counts[State.ACKNOWLEDGED], url=everything),
    ]
    rest = ngettext(
        "%(count)s recommendation is open in all.", "%(count)s recommendations are open in all.", counts.total()
    )
    start = findings.first_steps(facts, log=False)
    return Desk(
        _("Which weak links, on which unit, and who is on them?"),
        buttons=[Link(_("Weak links"), facts.form_url("tte_analysis:weak-links", Kind.BOILER))],
        start=start,
        figures=[] if start else figures,
        panels=[
            Panel(
                _("The worst that nobody is on yet"),
                list(map(_to_assign, new)),
                _("Every weak link has someone on it."),
            ),
            Panel(_("Slowly getting worse"), findings.drifting(facts, 2)),
        ],
        body=[
            *([Paragraph(rest % {"count": counts.total()}, [Link(_("See them all"), everything)])] if counts else []),
            *(
                [reports.open_table(_("Who is on what"), taken[: 3 * ROWS])]
                if counts.total() > counts[State.NEW]
                else []
            ),
            reports.closed_table(_("Closed lately, and what came of it"), stored.closed()[:ROWS]),
        ],
    )
