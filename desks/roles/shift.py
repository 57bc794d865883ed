"""What runs now, and at what load?"""

import datetime as dt

from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.reports import Cell, Column, Figure, Finding, Link, Row, Table
from desks import findings
from desks.facts import Facts
from desks.layout import Desk, Panel
from loaddispatch.services.fleet import UnitState
from loaddispatch.services.in_force import InForce


def _row(facts: Facts, state: UnitState) -> Row:
    orders = facts.orders and facts.orders.of_unit(state.unit.pk)
    coming = orders if orders and orders.next_at else None
    event = state.events[0] if state.events else None
    return [
        Cell(str(state.unit), strong=True),
        Cell(
            state.label,
            event.get_absolute_url() if event else "",
            "" if state.running else "info" if state.can_start else "warn",
        ),
        Cell(orders.mw if orders else None, tone="muted" if facts.orders and facts.orders.stale else "", strong=True),
        (pgettext("a unit, by plan", "Stop") if coming.next_mw is None else coming.next_mw) if coming else None,
        findings.clock(coming.next_at) if coming and coming.next_at else None,
        state.min_mw if state.running else None,
        state.max_mw if state.running else None,
    ]


def _units(facts: Facts) -> Table:
    megawatts = _("MW")
    columns = [
        Column(pgettext("equipment", "Unit")),
        Column(_("State")),
        Column(_("Setpoint now"), "number", megawatts, 1),
        Column(_("Next setpoint"), "number", megawatts, 1),
        Column(_("Changes at"), "number"),
        Column(_("Least load"), "number", megawatts, 0),
        Column(_("Greatest load"), "number", megawatts, 0),
    ]
    return Table(_("The units now"), columns, [_row(facts, state) for state in facts.states], numbered=False)


def _planned_until(orders: InForce) -> str:
    """Plans are read no further than a day ahead."""
    beyond = orders.planned_until - timezone.now() > dt.timedelta(days=1)
    return _("a day or more ahead") if beyond else findings.clock(orders.planned_until)


def _figures(facts: Facts) -> list[Figure]:
    running, orders = [state for state in facts.states if state.running], facts.orders
    least, most = sum(state.min_mw for state in running), sum(state.max_mw for state in running)
    reserve = _("Ready to start: %(count)s") % {"count": sum(state.can_start for state in facts.states)}
    count = _("%(part)s of %(whole)s") % {"part": len(running), "whole": len(facts.states)}
    plan = orders.plan.get_absolute_url() if orders else ""
    approval = _("Approved by %(person)s") % {"person": orders.plan.approved_by} if orders else ""
    return [
        Figure(
            _("Plant load by the plan"), orders.slot.interval.plant_mw if orders else None, _("MW"), digits=0, url=plan
        ),
        Figure(_("Units running"), count, note=reserve, url=facts.url("loaddispatch:units")),
        Figure(_("They can carry"), f"{formats.number(least)}–{formats.number(most)}", _("MW")),
        Figure(_("Planned until"), _planned_until(orders) if orders else None, note=approval, url=plan),
    ]


def desk(facts: Facts) -> Desk:
    question = _("What runs now, and at what load?")
    if not facts.states:
        text = _(
            "The plant has no units yet. The reliability engineer or the administrator adds them, "
            "with their capacities."
        )
        return Desk(question, start=[Finding(text)])
    return Desk(
        question,
        buttons=[
            Link(_("Draft a plan"), facts.url("loaddispatch:new-plan")),
            Link(_("Share a load"), facts.url("loaddispatch:share")),
            Link(_("Record an event"), facts.url("reliability:event-add")),
        ],
        figures=_figures(facts),
        panels=[Panel(_("For your attention"), [*findings.plan_trouble(facts), *findings.drafts(facts)])],
        body=[_units(facts)],
    )
