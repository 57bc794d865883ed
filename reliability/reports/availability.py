"""The form of the standard indices."""

import datetime as dt

from django.utils.translation import gettext as _

from core import formats
from core.plants.models import Plant
from core.reports import Axis, Bars, Cell, Chart, Column, Finding, Folded, Report, Table
from core.reports.values import Tone
from reliability.labels import state_label
from reliability.periods import add_months
from reliability.reports import coverage
from reliability.reports import indices as shown
from reliability.reports.coverage import Links, link
from reliability.reports.trend import trend_finding, trend_table
from reliability.services.availability import Availability, AvailabilitySettings, Counted, UnitHours, plant_availability

MOST_TRENDS = 4


def availability_report(plant: Plant | None, result: Availability) -> Report:
    links, title = Links(plant, result.settings), _("Availability")
    if not result.plant.hours.ph:
        return coverage.form(title, plant, result.coverage, findings=[coverage.no_hours(result.coverage, links)])
    units = [unit for unit in result.units if unit.hours.ph]
    findings = [_headline(result, links), *trend_findings(result, links), *coverage.warnings(result.coverage, links)]
    by_month = len(result.months) > 1
    return coverage.form(
        title,
        plant,
        result.coverage,
        findings=findings,
        figures=shown.key_figures(result.plant, links),
        body=[
            *([shown.monthly_chart(result.months, result.settings.index, links)] if by_month else []),
            _lost_time_chart([unit for unit in units if unit.in_plant], links),
            indices_table(result, links),
            hours_table(result, links),
            shown.formula_table(_totals(result)),
            *([shown.monthly_table(result.months, links)] if by_month else []),
            Folded(_("The trend test of each unit"), [trend_table(units, links)]),
        ],
        notes=[*coverage.notes(result.coverage), shown.method_note()],
    )


def review_reports(plant: Plant, month: dt.date) -> list[Report]:
    """For the monthly meeting: the twelve months that end with this one, if the log reaches them."""
    result = plant_availability(plant, AvailabilitySettings(since=add_months(month, -11), until=add_months(month, 1)))
    return [availability_report(plant, result)] if result.plant.hours.ph else []


def trend_findings(result: Availability, links: Links) -> list[Finding]:
    found = [unit for unit in result.units if unit.trend.found]
    found.sort(key=lambda unit: (not unit.trend_confirmed, unit.trend.risk or 0))
    return [
        trend_finding(unit, link(_("The unit's page"), links.unit(unit.equipment_id, "#trend")))
        for unit in found[:MOST_TRENDS]
    ]


def lost_time(counted: Counted) -> str:
    hours = counted.hours
    return _(
        "Forced outages took %(forced)s of the time, maintenance %(maintenance)s and planned repairs %(planned)s."
    ) % {
        "forced": formats.percent(hours.foh / hours.ph),
        "maintenance": formats.percent(hours.moh / hours.ph),
        "planned": formats.percent(hours.poh / hours.ph),
    }


def indices_table(result: Availability, links: Links) -> Table:
    totals = _totals(result)
    return Table(
        _("Indices by unit"),
        [Column(_("Unit")), *shown.index_columns()],
        [[_name(unit, links), *shown.index_cells(unit)] for unit in result.units],
        [[name, *shown.index_cells(counted)] for name, counted in totals.items() if counted],
        note=""
        if all(unit.in_plant for unit in result.units)
        else _("The plant's figures are those of its units alone."),
    )


def hours_table(result: Availability, links: Links) -> Table:
    return Table(
        _("Hours by unit"),
        [Column(_("Unit")), *shown.hours_columns()],
        [[_name(unit, links), *shown.hours_cells(unit, links, unit.name)] for unit in result.units],
        [[_("Plant"), *shown.hours_cells(result.plant, links)]],
    )


def _totals(result: Availability) -> dict[str, Counted | None]:
    """Weighting units of one size would only repeat the plant's figures."""
    sizes = {unit.capacity_mw for unit in result.units if unit.in_plant}
    return {_("Plant"): result.plant, _("Weighted by capacity"): result.weighted if len(sizes) > 1 else None}


def _name(unit: UnitHours, links: Links) -> Cell:
    return Cell(unit.label, links.unit(unit.equipment_id))


def _headline(result: Availability, links: Links) -> Finding:
    text = _("The plant's units were available %(share)s of the time.") % {
        "share": formats.percent(result.plant.indices.af)
    }
    units = [unit for unit in result.units if unit.in_plant and unit.hours.ph]
    worst = max(units, key=lambda unit: unit.indices.fof or 0)
    if len(units) < 2 or not worst.hours.foh:
        return Finding(f"{text} {lost_time(result.plant)}")
    detail = _(
        "%(unit)s lost most to forced outages: %(share)s of its time. That alone does not show that it is weaker."
    ) % {
        "unit": worst.label,
        "share": formats.percent(worst.indices.fof),
    }
    return Finding(
        f"{text} {lost_time(result.plant)}", detail=detail, links=link(_("Is it chance?"), links.page("time-shares"))
    )


def _lost_time_chart(units: list[UnitHours], links: Links) -> Chart:
    names = [unit.label for unit in units]
    kinds: list[tuple[str, str, Tone, list[str], str]] = [
        ("foh", state_label("forced"), "bad", ["forced"], "no"),
        ("moh", state_label("maintenance"), "warn", ["maintenance"], "no"),
        ("poh", state_label("planned"), "info", ["planned", "modernisation"], "no"),
        ("edh", _("Deratings, in equivalent hours"), "muted", [], "only"),
    ]
    layers = [
        Bars(
            names,
            [getattr(unit.hours, key) / unit.hours.ph for unit in units],
            links=[links.events(unit.name, states, derating) for unit in units],
            name=name,
            tone=tone,
        )
        for key, name, tone, states, derating in kinds
        if any(getattr(unit.hours, key) for unit in units)
    ]
    share = Axis(_("Share of the time"), "percent")
    return Chart(
        _("Time that each unit was not available"), layers, Axis(kind="category"), share, horizontal=True, stacked=True
    )
