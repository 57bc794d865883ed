"""The example plants' monthly indicators."""

import datetime as dt
from dataclasses import replace

from django.conf import settings

from core.intake.options import ReadOptions
from core.plants.models import Kind, Plant
from reliability.made_log import MONTHS
from reliability.periods import add_months
from reliability.services.availability import monthly
from reliability.services.operation import Scope, load_operation
from tte_analysis.indicators import FUEL, IDLE, OUTPUT, Entry
from tte_analysis.made_months import NOMINAL, made_months
from tte_analysis.methods.stops import find_stops
from tte_analysis.models import Work
from tte_analysis.services.books import Books
from tte_analysis.services.files import MonthFile
from tte_analysis.services.months import Slot, save_entries
from tte_analysis.services.slips import slips_among
from tte_analysis.services.works import spells_by_equipment

# Two digits change places in one value, ten months ago.
SLIPPED_TURBINE, SLIPPED_MONTHS_AGO, SLIP = "6", 10, {"live_steam_temp": 358.0}
_AMOUNTS_OF = {Kind.UNIT.value: (OUTPUT, FUEL), Kind.BOILER.value: (FUEL,), Kind.TURBINE.value: ()}


def populate(made: Plant, published: Plant) -> None:
    add_published_month(published)
    add_made_months(made)


def add_published_month(plant: Plant) -> None:
    """Its date was not published, so it stands in as last month."""
    month = add_months(plant.now().date(), -1)
    file = MonthFile(str(settings.ASSETS / "examples" / "published" / "boiler_month.csv"), ReadOptions(), {})
    boilers = dict(plant.equipment.filter(kind=Kind.BOILER).values_list("name", "pk"))
    save_entries(plant, None, {(boilers[line.name], month): line.entry for line in file.source.lines})


def add_made_months(plant: Plant) -> None:
    """The months in service, the output and the repairs are those of the plant's event log."""
    for code, value in NOMINAL.items():
        plant.indicators.filter(code=code).update(nominal=value)
    this_month = plant.now().date().replace(day=1)
    books = Books(plant, add_months(this_month, -MONTHS), add_months(this_month, -1))
    operation = load_operation(plant, Scope(since=books.first, until=this_month, complete=True))
    spells = spells_by_equipment(books)
    entries: dict[Slot, Entry] = {}
    for unit in books.objects(Kind.UNIT):
        hours = {each.month: each.hours.sh if each.hours.sh >= 1 else 0 for each in monthly(operation, [unit.name])}
        stops = [
            (_running(hours, stop.month_before, -1), _running(hours, stop.month_after, 1), stop.work == Work.REPAIR)
            for stop in find_stops(spells[unit.pk])
            if not stop.open
        ]
        values = made_months(unit.name, hours, stops)
        for item in (unit, *books.parts(unit, Kind.BOILER), *books.parts(unit, Kind.TURBINE)):
            own = _entries_of(books, item.kind, values)
            if (item.kind, item.name) == (Kind.TURBINE, SLIPPED_TURBINE):
                month = _running(hours, add_months(this_month, -SLIPPED_MONTHS_AGO), -1)
                own[month] = Entry(own[month].values | SLIP)
            entries |= {(item.pk, month): own.get(month, IDLE) for month in hours}
    save_entries(plant, None, entries)


def _running(hours: dict[dt.date, float], month: dt.date, step: int) -> dt.date:
    while hours.get(month) == 0:
        month = add_months(month, step)
    return month


def _entries_of(books: Books, kind: str, values: dict[dt.date, dict[str, float]]) -> dict[dt.date, Entry]:
    """A planted repair moves some values far enough to look like slips; they are entered as checked."""
    indicators = [each for each in books.catalogue() if each.kind == kind]
    codes = [*(each.code for each in indicators), *_AMOUNTS_OF[kind]]
    entries = {month: Entry.from_cells({c: row[c] for c in codes if c in row}) for month, row in values.items()}
    for month, _indicator, slip in slips_among(entries, list(entries), indicators):
        entries[month] = replace(entries[month], confirmed=entries[month].confirmed | {slip.indicator: slip.value})
    return entries
