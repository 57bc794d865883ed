"""The latest changes to a plant's data: imports, events and months, from their own histories."""

import datetime as dt
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from core import formats
from core.intake.models import UploadState
from core.plants.templatetags.zveno import person
from core.reports import Cell, Column, Table
from desks.facts import Facts
from reliability.models import Event
from tte_analysis.models import MonthRecord

SHOWN = 8
RECORDS_READ = 400  # one save of a month writes a record for every object

Change = tuple[dt.datetime, Any, Cell]


def _imports(facts: Facts) -> Iterator[Change]:
    uploads = facts.plant.uploads.exclude(state=UploadState.DRAFT).select_related("imported_by", "undone_by")
    for upload in uploads.defer("preview", "left_out", "undo_data")[:SHOWN]:
        url = upload.get_absolute_url()
        counts = {"file": upload.name, "new": formats.number(upload.new), "changed": formats.number(upload.changed)}
        if upload.imported_at:
            text = _("Imported %(file)s. New rows: %(new)s; changed: %(changed)s.")
            yield upload.imported_at, upload.imported_by, Cell(text % counts, url)
        if upload.undone_at:
            yield upload.undone_at, upload.undone_by, Cell(_("Undid the import of %(file)s.") % counts, url)


def _events(facts: Facts) -> Iterator[Change]:
    wording = {
        "+": _("%(object)s: an event was recorded."),
        "~": _("%(object)s: an event was closed or corrected."),
        "-": _("%(object)s: an event was deleted."),
    }
    equipment = facts.overview.books.equipment
    history = Event.history.filter(plant=facts.plant).select_related("history_user").order_by("-history_id")
    changes = list(history[:SHOWN])
    kept = set(Event.objects.filter(pk__in=[0, *(each.id for each in changes)]).values_list("pk", flat=True))
    for each in changes:
        text = wording[each.history_type] % {"object": equipment.get(each.equipment_id, formats.UNDEFINED)}
        yield (
            each.history_date,
            each.history_user,
            Cell(text, facts.url("reliability:event", each.id) if each.id in kept else ""),
        )


def _months(facts: Facts) -> Iterator[Change]:
    history = MonthRecord.history.filter(plant=facts.plant).select_related("history_user").order_by("-history_id")
    saves: dict[tuple[dt.datetime, Any], set[dt.date]] = {}
    for each in history.only("history_date", "history_user", "month")[:RECORDS_READ]:
        saves.setdefault((each.history_date.replace(second=0, microsecond=0), each.history_user), set()).add(each.month)
    for (moment, user), months in saves.items():
        if len(months) == 1:
            text = _("The indicators of %(month)s were saved.")
        else:
            text = _("The indicators of several months, up to %(month)s, were saved.")
        yield moment, user, Cell(text % {"month": formats.month(max(months))}, facts.url("tte_analysis:months"))


def changes_table(facts: Facts) -> Table:
    changes = sorted([*_imports(facts), *_events(facts), *_months(facts)], key=lambda change: change[0], reverse=True)
    columns = [Column(_("When"), "datetime"), Column(_("Who")), Column(_("What"))]
    return Table(_("What changed"), columns, [[moment, person(user), what] for moment, user, what in changes[:SHOWN]])
