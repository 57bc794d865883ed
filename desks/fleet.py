"""Several plants side by side."""

from django.utils import timezone
from django.utils.translation import gettext as _

from core.plants.models import Origin, Plant
from core.reports import Axis, Bars, Block, Cell, Chart, Column, Report, Row, Table
from desks import standing
from desks.facts import Facts
from tte_analysis.actions.services.steps import of_plant
from tte_analysis.services.books import latest_month

MARKS = {"made": "*", "published": "**"}


def _name(plant: Plant) -> str:
    return f"{plant}\u00a0{MARKS[plant.origin]}" if plant.is_example else str(plant)


def _row(facts: Facts) -> Row:
    plant, orders, logged = facts.plant, facts.orders, facts.has_hours
    if orders is None:
        load = Cell(None)
    else:
        load = Cell(_("plan out of date"), tone="bad") if orders.stale else Cell(orders.slot.interval.plant_mw)
    running = {"part": sum(state.running for state in facts.states), "whole": len(facts.states)}
    page = facts.url("reliability:availability", **facts.year_query)
    return [
        Cell(_name(plant), facts.url("desks:desk"), strong=True),
        _("%(part)s of %(whole)s") % running,
        load,
        standing.logged_period(facts) or None,
        Cell(facts.years.last_year.indices.af, page) if logged else None,
        facts.years.last_year.hours.forced_outages if logged else None,
        facts.years.last_year.hours.foh if logged else None,
        latest_month(plant),
        Cell(of_plant(plant).open().count(), facts.url("actions:list")),
    ]


def fleet_report(plants: list[Plant], closed_to_me: list[Plant]) -> Report:
    """`closed_to_me` are plants in which the reader's role shows no figures: they are only named."""
    now, log = _("Now"), _("The last 12 months of the log")
    columns = [
        Column(_("Plant")),
        Column(_("Units running"), "number", group=now),
        Column(_("Plant load by the plan"), "number", _("MW"), 0, group=now),
        Column(_("Period"), group=log),
        Column(_("Availability"), "percent", group=log),
        Column(_("Forced outages"), "number", digits=0, group=log),
        Column(_("Forced outage time"), "number", _("h"), 0, group=log),
        Column(_("Latest month of indicators"), "month"),
        Column(_("Open recommendations"), "number"),
    ]
    everything, rows = [Facts(plant, years_back=1) for plant in plants], []
    for facts in everything:
        with timezone.override(facts.plant.zone):
            rows.append(_row(facts))
    for plant in closed_to_me:
        rows.append([Cell(_name(plant), Facts(plant).url("desks:desk"), strong=True), *[None] * (len(columns) - 1)])
    origins = {plant.origin for plant in [*plants, *closed_to_me]}
    notes = [f"{mark} {Origin(origin).label}." for origin, mark in MARKS.items() if origin in origins]
    notes += [_("Where a row is empty, your role in that plant does not show its figures.")] if closed_to_me else []
    body: list[Block] = [Table(_("Plants"), columns, rows, note=" ".join(notes))]
    if len(logged := [facts for facts in everything if facts.has_hours]) > 1:
        bars = Bars(
            [f"{facts.plant} ({facts.plant.code})" for facts in logged],
            [facts.years.last_year.indices.af for facts in logged],
            links=[facts.url("desks:desk") for facts in logged],
        )
        body.append(Chart(_("Availability over 12 months"), [bars], y=Axis(kind="percent", max=1), horizontal=True))
    return Report(_("The whole fleet"), body=body)
