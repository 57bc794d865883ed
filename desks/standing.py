"""How the plant and its units stand: the key figures, the trend of availability, and the units in order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from core import formats
from core.plants.models import Equipment, Kind
from core.reports import Axis, Cell, Chart, Column, Figure, Line, Table
from core.reports.cells import as_cell
from desks.facts import Facts
from reliability.services.availability import Counted
from tte_analysis.services.summaries import Place

CHART_MONTHS = 24


@dataclass(frozen=True)
class UnitStanding:
    unit: Equipment
    place: Place | None
    year: Counted | None

    @property
    def forced_hours(self) -> float | None:
        return self.year.hours.foh if self.year else None


def standings(facts: Facts) -> list[UnitStanding]:
    """Best first; then those with no place, by their forced hours."""
    places = {place.equipment.pk: place for place in facts.overview.places(Kind.UNIT)}
    found = [UnitStanding(unit, places.get(unit.pk), facts.years.units.get(unit.pk)) for unit in facts.units]
    return sorted(found, key=lambda each: (0, each.place.place) if each.place else (1, each.forced_hours or 0))


def logged_period(facts: Facts) -> str:
    months = facts.years.last_year_months
    return " – ".join(dict.fromkeys(map(formats.month, [*months[:1], *months[-1:]])))


def figures(facts: Facts) -> list[Figure]:
    found = []
    if facts.has_hours:
        year, before = facts.years.last_year, facts.years.year_before
        url = facts.url("reliability:availability", **facts.year_query)
        change = "" if before is None else _("A year before: %(share)s") % {"share": formats.percent(before.indices.af)}
        outages = _("Forced outages: %(count)s") % {"count": formats.number(year.hours.forced_outages)}
        found += [
            Figure(_("Availability over 12 months"), year.indices.af, kind="percent", note=change, url=url),
            Figure(_("Forced outage time over 12 months"), year.hours.foh, _("h"), digits=0, note=outages, url=url),
        ]
    if shortfalls := facts.fuel_shortfalls:
        tonnes = sum(each.fuel_tonnes or 0 for each in shortfalls)
        url = facts.form_url("tte_analysis:weak-links", shortfalls[0].equipment.kind)
        note = capfirst(formats.month(facts.overview.month))
        found.append(
            Figure(_("Standard fuel lost by the weaker machines"), tonnes, _("t"), digits=0, note=note, url=url)
        )
    return found


def availability_chart(facts: Facts) -> list[Chart]:
    months = facts.years.months[-CHART_MONTHS:]
    if len(months) < 2:
        return []
    days = [month.month for month in months]
    links = [facts.url("reliability:availability", **facts.period_query(day, day)) for day in days]
    line = Line(days, [month.indices.af for month in months], markers=True, links=links)
    return [Chart(_("Availability by month"), [line], Axis(kind="month"), Axis(kind="percent"), compact=True)]


def movement(place: Place | None) -> Cell:
    if place is None or place.previous_place is None:
        return Cell(None)
    rise = place.previous_place - place.place
    return Cell(f"▲\u00a0{rise}" if rise > 0 else f"▼\u00a0{-rise}" if rise else "0")


def units_table(
    facts: Facts, title: str, units: Sequence[UnitStanding], more: Mapping[str, Sequence[Cell]] | None = None
) -> Table:
    """`more` adds columns of text, by their titles."""
    more = more or {}
    condition = capfirst(formats.month(facts.overview.month))
    log = capfirst(logged_period(facts))
    columns = [
        Column(pgettext("equipment", "Unit")),
        Column(pgettext("in a ranking", "Place"), "number", group=condition),
        Column(pgettext("of place in a ranking", "Change"), "number", group=condition),
        Column(_("Score"), "number", digits=3, signed=True, group=condition),
        Column(_("Availability"), "percent", group=log),
        Column(_("Forced outages"), "number", digits=0, group=log),
        Column(_("Forced outage time"), "number", _("h"), 0, group=log),
        *map(Column, more),
    ]
    ranking = facts.form_url("tte_analysis:ranking", Kind.UNIT)
    rows = []
    for index, each in enumerate(units):
        page = facts.url("reliability:unit", each.unit.pk)
        logged = each.year
        events = facts.url("reliability:events", unit=each.unit.name, state="forced", **facts.year_events_query)
        rows.append(
            [
                Cell(str(each.unit), page, strong=True),
                each.place.place if each.place else None,
                movement(each.place),
                Cell(each.place.score, ranking) if each.place else None,
                logged.indices.af if logged else None,
                Cell(logged.hours.forced_outages, events) if logged else None,
                each.forced_hours,
                *(cells[index] for cells in more.values()),
            ]
        )
    note = _("Neighbouring places are often close, and a few outages more or less may be chance.")
    # A plant with no log, or no indicators, is spared their empty columns.
    kept = [index for index in range(len(columns)) if any(as_cell(row[index]).value is not None for row in rows)]
    shown = [[row[index] for index in kept] for row in rows] if len(kept) > 1 else []
    return Table(title, [columns[index] for index in kept], shown, note=note, numbered=False)
