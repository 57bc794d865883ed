"""Setting a file's months against the stored ones, storing them, and taking that back."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from core import formats
from core.errors import Conflict
from core.intake.problems import Problem
from core.plants.models import Equipment, Plant
from core.results import from_json
from reliability.periods import add_months
from tte_analysis.indicators import Entry
from tte_analysis.methods.slips import CAUSES, HISTORY_MONTHS
from tte_analysis.reading import Line
from tte_analysis.services import months as month_services
from tte_analysis.services.books import Books
from tte_analysis.services.history import differences
from tte_analysis.services.months import Revision, Slot
from tte_analysis.services.slips import Doubt, history_of, slips_among


@dataclass
class Plan:
    entries: dict[Slot, Entry] = field(default_factory=dict)
    """What is to be stored, for the equipment that exists."""
    new: int = 0
    same: int = 0
    changes: list[Problem] = field(default_factory=list)
    bad: list[Problem] = field(default_factory=list)
    slips: list[Doubt] = field(default_factory=list)


def plan_import(plant: Plant, kind: str, lines: list[Line], find: Callable[[str], Equipment | None]) -> Plan:
    """A column that the file has replaces what is stored, even with a blank; one that it lacks is left alone."""
    plan = Plan()
    months = [line.month for line in lines if line.month]
    if not months:
        return plan
    books = Books(plant, add_months(min(months), -HISTORY_MONTHS), max(months))
    indicators = [each for each in books.catalogue() if each.kind == kind]
    closed, today = month_services.closed_months(plant), plant.now().date()
    objects = {name: find(name) or Equipment(kind=kind, name=name) for name in {line.name for line in lines}}
    touched: dict[str, dict[dt.date, Entry]] = defaultdict(dict)
    rows: dict[Slot, int] = {}
    for line in lines:
        item, month = objects[line.name], line.month
        assert month is not None
        old = books.entries[month].get(item.pk)
        entry = _merged(line, old)
        if item.pk and (item.pk, month) in rows:
            reason = _("row %(row)s is about the same object and month") % {"row": rows[item.pk, month]}
            plan.bad.append(Problem(line.row, reason, cell=line.name))
        elif entry == old:
            plan.same += 1
        elif month > today:
            plan.bad.append(Problem(line.row, month_services.future_message(month), cell=line.name))
        elif month in closed:
            plan.bad.append(Problem(line.row, month_services.closed_message(month), cell=line.name))
        else:
            plan.entries[item.pk, month] = touched[line.name][month] = entry
            if old:
                change = f"{item}, {formats.month(month)}: {'; '.join(differences(old, entry, indicators))}"
                plan.changes.append(Problem(line.row, change))
            else:
                plan.new += 1
        rows.setdefault((item.pk, month), line.row)
    for name, entries in touched.items():
        history = history_of(books, objects[name]) | entries
        plan.slips += (Doubt(objects[name], *slip) for slip in slips_among(history, entries, indicators))
    plan.slips.sort(key=lambda doubt: CAUSES.index(doubt.slip.cause))
    return plan


def _merged(line: Line, old: Entry | None) -> Entry:
    if not (old and old.ran and line.entry.ran):
        return line.entry
    kept = {code: value for code, value in old.cells.items() if code not in line.cells}
    return month_services.keeping_confirmations(Entry.from_cells(kept | line.entry.cells), old)


def undo_import(plant: Plant, user: Any, stored: Any, reason: str) -> None:
    """Refused if it would wipe out a later correction."""
    revisions = {(each.equipment_id, each.month): each for each in from_json(list[Revision], stored)}
    records = month_services.stored_records(plant, revisions)
    restored = {slot: revision.before for slot, revision in revisions.items() if slot in records}
    for slot in restored:
        imported = revisions[slot].after
        if imported and records[slot].entry.cells != imported.cells:
            message = _(
                "%(record)s has been changed since this import. Take that change back first, or correct it by hand."
            )
            raise Conflict(message % {"record": records[slot]})
    month_services.save_entries(plant, user, restored, reason)
