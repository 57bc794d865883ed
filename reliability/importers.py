"""Outage logs, as an upload takes them."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from core import formats
from core.intake.fields import Field
from core.intake.importing import Changes, ImportContext, Importer, Question, Reading, Sample
from core.intake.models import Upload
from core.intake.table import Table
from core.plants.models import Equipment, Kind, Plant
from core.text import Text
from reliability.labels import MEANING_LABELS
from reliability.models import Event
from reliability.reading.fields import FIELDS
from reliability.reading.log_file import read_rows
from reliability.reading.rows import Rows, Word
from reliability.reading.warnings import log_warnings
from reliability.reading.words import Vocabulary
from reliability.reports import imports as wording
from reliability.services import words
from reliability.services.finding import Machines
from reliability.services.imports import planning, storing
from reliability.services.log_files import power_unclear
from reliability.states import MEANINGS

WORD = "word:"
WORDS_ASKED = 60
UNDATED = "undated"
_PART = re.compile(r".+ \((boiler|turbine|other)\)")


class EventImporter(Importer):
    kind = "events"
    title = gettext_lazy("Outage log")
    description = gettext_lazy(
        "A row for each event: the unit, its start and end or only the duration, its state, and any attributes."
    )
    order = 10

    def fields(self, context: ImportContext) -> Sequence[Field]:
        return FIELDS

    def read(self, table: Table, context: ImportContext) -> Reading:
        rows = read_rows(table, Vocabulary(words.own_words(context.plant) | _answered(context)), context.progress)
        asked = sorted((word for word in rows.words if word.text), key=lambda word: (bool(word.meaning), -word.rows))
        asked = asked[:WORDS_ASKED]
        pending = {word.text for word in asked if word.meaning is None}
        machines = _machines(rows, context)
        log = rows.log(rated=np.array([item and item.capacity_mw for item in machines], dtype=np.float64))
        all_forced = _("No column gives the state, so every new event is a forced outage.")
        in_use = set(log.unit.varieties)
        return Reading(
            records=rows,
            skipped=rows.skipped,
            bad=sorted([*rows.bad, *(p for p in rows.unknown if p.cell not in pending)], key=lambda p: p.row),
            warnings=[*log_warnings(log, power_unclear(rows)), *([] if rows.has_states else [all_forced])],
            questions=[*map(_about_word, asked), *_about_undated(rows, context)],
            equipment={
                name: part[1] if (part := _PART.fullmatch(name)) else Kind.UNIT
                for name, item in zip(rows.unit.varieties, machines, strict=True)
                if name in in_use and (item is None or context.find(name))
            },
            sample=wording.sample(log),
        )

    def compare(self, reading: Reading, context: ImportContext) -> Changes:
        plan = planning.make_plan(
            context.plant,
            reading.records,
            _equipment_ids(reading.records, context),
            undated_repeat=context.answers.get(UNDATED) != "new",
            progress=context.progress,
        )
        return wording.changes(context.plant, reading.records, plan)

    def store(self, reading: Reading, changes: Changes, context: ImportContext) -> None:
        known = Vocabulary(words.own_words(context.plant))
        for word in reading.records.words:
            if word.meaning and word.text in _answered(context) and known.meaning(*word.parts) != word.meaning:
                words.set_word(context.plant, context.user, word.text, word.meaning)
        ids = _equipment_ids(reading.records, context)
        storing.store(context.upload, context.user, reading.records, changes.plan, ids, context.progress)

    def undo(self, upload: Upload, stored: Any, user: Any) -> None:
        storing.undo(upload, user)

    def template(self, plant: Plant) -> Sample:
        return wording.template(plant)

    def result_url(self, upload: Upload) -> str:
        return reverse("reliability:events", args=[upload.plant.code])

    def next_steps(self, upload: Upload) -> Iterable[tuple[Text, str]]:
        return [(_("Find what differs"), reverse("reliability:analysis-new", args=[upload.plant.code, "outages"]))]


def _answered(context: ImportContext) -> dict[str, str]:
    answers = context.answers.items()
    return {key.removeprefix(WORD): meaning for key, meaning in answers if key.startswith(WORD) and meaning in MEANINGS}


def _about_word(word: Word) -> Question:
    return Question(
        key=WORD + word.text,
        label=word.text,
        choices=list(MEANING_LABELS.items()),
        answer=word.meaning or "",
        group=_("What the state words mean"),
        hint=ngettext("%(count)s row", "%(count)s rows", word.rows) % {"count": formats.number(word.rows)},
    )


def _about_undated(rows: Rows, context: ImportContext) -> list[Question]:
    """With no dates, only the user knows whether a row that reads like a stored event is that event."""
    if not (np.isnan(rows.start[rows.usable]).any() and Event.objects.filter(plant=context.plant, start=None).exists()):
        return []
    choices = [("same", _("are those events")), ("new", _("are other events: add them"))]
    label = _("Undated rows that read the same as stored events")
    return [Question(UNDATED, label, choices, "new" if context.answers.get(UNDATED) == "new" else "same")]


def _machines(rows: Rows, context: ImportContext) -> list[Equipment | None]:
    register = Machines(context.plant)
    return [context.find(name) or register.find(name) for name in rows.unit.varieties]


def _equipment_ids(rows: Rows, context: ImportContext) -> list[int]:
    """Equipment that is still to be created gets an id that no stored event has."""
    return [item.pk if item else -place for place, item in enumerate(_machines(rows, context), 1)]


IMPORTERS = [EventImporter()]
