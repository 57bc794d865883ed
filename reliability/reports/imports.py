"""An import of events, in words for its preview."""

import datetime as dt

import numpy as np
from django.utils.translation import gettext as _

from core import formats
from core.intake.importing import Changes, Sample
from core.intake.problems import Problem, shorten
from core.plants.models import Plant
from reliability.labels import MEANING_LABELS, state_label
from reliability.log import EventLog
from reliability.reading.fields import LABELS
from reliability.reading.rows import Rows
from reliability.reading.warnings import about_rows
from reliability.services.finding import Machines
from reliability.services.imports.planning import Plan
from reliability.services.records import Record
from reliability.states import State, meaning_of

SAMPLE_ROWS = 10
SAMPLE_ATTRIBUTES = 4
CHANGES_TOLD = 1000


def sample(log: EventLog) -> Sample:
    names = list(log.attributes)[:SAMPLE_ATTRIBUTES]
    states = log.derived("finer_state")

    def row(index: int) -> list[str]:
        state = state_label(states.variety(index))
        return [
            str(log.ids[index]),
            log.unit.variety(index),
            _("%(state)s (derating)") % {"state": state} if log.derating[index] else state,
            formats.moment(log.moment(log.start[index])),
            _("still open") if log.open[index] else formats.moment(log.moment(log.end[index])),
            formats.number(log.hours[index], 2),
            *(shorten(log.attributes[name].variety(index)) for name in names),
        ]

    header = [_("Row"), *(LABELS[name] for name in ("unit", "state", "start", "end")), _("Hours"), *names]
    return Sample(header, [row(index) for index in range(min(len(log), SAMPLE_ROWS))])


def template(plant: Plant) -> Sample:
    """The rows are made, and say so."""
    first, second = [*plant.equipment.filter(kind="unit").values_list("name", flat=True)[:2], "1", "2"][:2]
    times = [LABELS["start"], LABELS["end"], _("Duration, h"), _("Available, MW")]
    header = [LABELS["unit"], LABELS["state"], *times, _("Failed device"), _("Cause")]
    made, day = _("a made example: replace it"), dt.datetime(2024, 1, 13, 6, 30)
    later = [day + dt.timedelta(hours=hours) for hours in (41.5, 89.5, 329.5, 400, 412)]
    rows = [
        [first, state_label(State.FORCED), day, later[0], None, None, _("boiler"), made],
        [second, state_label(State.CURRENT_REPAIR), later[1], later[2], None, None, None, made],
        [first, str(MEANING_LABELS["forced_derating"]), later[3], later[4], None, 180, _("feed pump"), made],
    ]
    return Sample(header, rows)


def changes(plant: Plant, rows: Rows, plan: Plan) -> Changes:
    numbers, names = rows.numbers, Machines(plant).names

    def problems(indexes: list[int], reason: str) -> list[Problem]:
        return [Problem(int(numbers[index]), reason) for index in indexes]

    details = [
        Problem(int(numbers[index]), _difference(event.record, merged.record, plant, names))
        for index, event, merged in plan.changed[:CHANGES_TOLD]
    ]
    details += problems(
        [index for index, _event in plan.withdrawn], _("the request was cancelled, so its event is removed")
    )
    warnings = []
    if plan.overruled:
        text = _("The file disagrees with a correction made by hand, and the correction stands")
        warnings.append(about_rows(text, np.sort(numbers[plan.overruled])))
    if plan.overlapping:
        warnings.append(about_rows(_("A new event overlaps one that is already in the log"), numbers[plan.overlapping]))
    if typed := [index for index, event, _merged in plan.changed if event.upload_id is None]:
        warnings.append(about_rows(_("An event recorded by hand takes the file's values"), numbers[typed]))
    return Changes(
        new=len(plan.new),
        changed=len(plan.changed) + len(plan.withdrawn),
        same=plan.same,
        plan=plan,
        details=sorted(details, key=lambda problem: problem.row),
        warnings=warnings,
        skipped=[
            *problems(plan.deleted_by_hand, _("its event was deleted by hand")),
            *problems(plan.superseded, _("a later revision of this request is already in the log")),
        ],
    )


def _difference(before: Record, after: Record, plant: Plant, names: dict[int, str]) -> str:
    old, new = (_worded(record, plant, names) for record in (before, after))
    return "; ".join(
        f"{name}: {old.get(name, formats.UNDEFINED)} → {text}" for name, text in new.items() if old.get(name) != text
    )


def _worded(record: Record, plant: Plant, names: dict[int, str]) -> dict[str, str]:
    fields = record.fields()

    def moment(name: str) -> str:
        seconds = f":{fields[name].second:02}" if fields[name] and fields[name].second else ""
        return formats.moment(fields[name], plant.zone) + seconds

    return {name: shorten(text) for name, text in record.attributes.items()} | {
        str(LABELS["unit"]): names.get(record.equipment_id, _("new equipment")),
        str(LABELS["state"]): str(MEANING_LABELS[meaning_of(record.state, record.derated)]),
        _("Start"): moment("start"),
        _("End"): moment("end"),
        _("Duration, h"): formats.number(record.hours, 3, trim=True),
        _("Available, MW"): formats.number(record.mw_available, 3, trim=True),
        _("Lost, MW"): formats.number(record.mw_lost, 3, trim=True),
        _("Capacity, MW"): formats.number(record.capacity_mw, 3, trim=True),
        _("Request number"): record.external_id or formats.UNDEFINED,
        _("Revision"): formats.number(record.revision, 3, trim=True),
    }
