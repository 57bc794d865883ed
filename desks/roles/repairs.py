"""Which unit next, and did the last repairs work?"""

import datetime as dt

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Kind
from core.reports import Cell, Column, Finding, Link, Table
from desks import findings, standing
from desks.facts import Facts
from desks.layout import Desk, Panel
from reliability.models import Event
from reliability.states import Family
from tte_analysis.models import Work

WORKS_SHOWN = 16
LOOK_BACK = dt.timedelta(days=6 * 366)  # the longest usual time between capital repairs


def _last_repairs(facts: Facts) -> dict[int, Event]:
    """By the unit's id: the planned repair that ended last, or has not ended."""
    now = facts.plant.now()
    events = Event.objects.filter(plant=facts.plant).in_states(Family.PLANNED, Family.MODERNISATION)
    events = events.touching(now - LOOK_BACK, now).select_related("equipment").order_by(F("end").asc(nulls_last=True))
    return {event.equipment.parent_id or event.equipment_id: event for event in events if not event.is_derating}


def _under_way(repair: Event | None) -> bool:
    return repair is not None and (repair.end is None or repair.end > timezone.now())


def _ended(facts: Facts, repair: Event | None) -> Cell:
    if repair is None:
        return Cell(None)
    end = _("Still under way") if _under_way(repair) else repair.end
    return Cell(end, facts.url("reliability:event", repair.pk), kind="date")


def _next_unit(facts: Facts, worst: standing.UnitStanding) -> Finding:
    page = Link(_("The unit's reliability"), facts.url("reliability:unit", worst.unit.pk))
    if worst.place is None:
        text = _("%(object)s lost most time to forced outages: %(hours)s in 12 months.")
        detail = _("That may be chance. Monthly indicators would show its condition.")
        return Finding(
            text % {"object": worst.unit, "hours": formats.hours(worst.forced_hours)}, "info", "", detail, [page]
        )
    ranking = facts.overview.comparison(Kind.UNIT).ranking
    best, last = next(each.place_span for each in ranking.standings if each.key == worst.unit.name)
    values = {"object": worst.unit, "month": formats.month(facts.overview.month), "best": best, "last": last}
    if best == last:
        firmness = _("It keeps that place whichever indicator is left out.")
    else:
        firmness = _("With one indicator left out, its place ranges from %(best)s to %(last)s.") % values
    if worst.place.score == ranking.standings[-1].score:
        text = _("%(object)s is the first candidate for repair: its condition was the worst in %(month)s.")
    else:
        text = _("%(object)s is the first candidate for repair: the units in a worse condition are in repair already.")
    return Finding(
        text % values,
        "bad",
        detail=firmness,
        links=[Link(_("Ranking"), facts.form_url("tte_analysis:ranking", Kind.UNIT)), page],
    )


def _works(facts: Facts) -> Table:
    columns = [
        Column(_("Equipment")),
        Column(_("Work")),
        Column(_("Start"), "date"),
        Column(_("End"), "date"),
        Column(_("Verdict")),
        Column(_("Comments"), "number"),
    ]
    rows = [
        [
            str(work.subject.equipment),
            Work(work.subject.work).label,
            work.stop.start,
            None if work.stop.open else work.stop.end,
            Cell(work.verdict, work.subject.url(facts.plant) if work.quality else "", work.tone),
            work.comments,
        ]
        for work in facts.overview.works[:WORKS_SHOWN]
    ]
    empty = _("The log shows no planned repair or long idle spell in the last year.")
    return Table(_("Did the last repairs work?"), columns, rows, empty=empty)


def desk(facts: Facts) -> Desk:
    latest = _last_repairs(facts)
    units = standing.standings(facts)[::-1]
    units.sort(key=lambda each: each.place is None)
    free = [each for each in units if not _under_way(latest.get(each.unit.pk))]
    candidates = [_next_unit(facts, each) for each in free[:1] if each.place or each.forced_hours]
    last_repairs = {_("Last planned repair ended"): [_ended(facts, latest.get(each.unit.pk)) for each in units]}
    return Desk(
        _("Which unit next, and did the last repairs work?"),
        buttons=[Link(_("All repair and conservation forms"), facts.url("tte_analysis:works"))],
        start=findings.first_steps(facts),
        panels=[
            Panel(
                _("Which unit next"),
                [*candidates, *findings.worsening_units(facts, 2), *findings.slow_repairs(facts, 1, of_units=True)],
            ),
            Panel(_("Work that fell short"), findings.failed_works(facts, 3)),
        ],
        body=[standing.units_table(facts, _("The units in order, worst first"), units, last_repairs), _works(facts)],
    )
