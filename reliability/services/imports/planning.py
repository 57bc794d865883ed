"""Setting a file's rows against the stored log: what is new, what changes, and what is already there."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import msgspec
import numpy as np
from django.db.models import Q, TextField
from django.db.models.functions import Cast
from numpy.typing import NDArray

from core.intake.progress import Progress, counted, stretch, unreported
from core.plants.models import Plant
from reliability.columns import Column
from reliability.log import EventLog
from reliability.methods.plausibility import overlaps
from reliability.models import Event
from reliability.reading.rows import Rows
from reliability.services.events import BY_HAND, BY_IMPORT
from reliability.services.imports.bulk import BATCH
from reliability.services.imports.matching import Matcher, could_be_one
from reliability.services.imports.merging import Merged, is_older, merge
from reliability.services.log import Epoch, fetch_batches, log_of
from reliability.services.records import Record
from reliability.states import STATES

# How far from the file's own dates a stored event can lie and still be one of its rows, request numbers apart.
MARGIN = dt.timedelta(days=366)


class Stored(msgspec.Struct, gc=False):
    pk: int
    version: int
    upload_id: int | None
    record: Record
    as_imported: Record | None
    removed_by: str = ""  # how it was removed, if it is no longer in the log

    @property
    def versions(self) -> tuple[Record, ...]:
        return (self.as_imported, self.record) if self.as_imported else (self.record,)


@dataclass
class Plan:
    """Rows are positions in `Rows`."""

    new: NDArray[np.intp]
    changed: list[tuple[int, Stored, Merged]] = field(default_factory=list)
    withdrawn: list[tuple[int, Stored]] = field(default_factory=list)
    same: int = 0
    overruled: list[int] = field(default_factory=list)  # a correction by hand stands against these
    deleted_by_hand: list[int] = field(default_factory=list)
    overlapping: list[int] = field(default_factory=list)  # new rows that overlap events which the file leaves alone
    superseded: list[int] = field(default_factory=list)


def records(rows: Rows, positions: NDArray[np.intp], equipment_ids: Sequence[int]) -> Iterator[Record]:
    """`equipment_ids` go with the varieties of `rows.unit`."""
    states = np.array([state.value for state in STATES], dtype=object)
    machines = np.array(equipment_ids, dtype=object)
    for first in range(0, len(positions), BATCH):
        batch = positions[first : first + BATCH]
        yield from map(
            Record,
            machines[rows.unit.codes[batch]].tolist(),
            states[rows.state[batch]].tolist(),
            rows.derated[batch].tolist(),
            *(_optional(times[batch], np.int64) for times in (rows.start, rows.end)),
            *(
                _optional(values[batch], np.float64)
                for values in (rows.hours, rows.mw_available, rows.mw_lost, rows.capacity)
            ),
            rows.external_id.take(batch).values(),
            _optional(rows.revision[batch], np.float64),
            rows.attributes_at(batch),
        )


def make_plan(
    plant: Plant,
    rows: Rows,
    equipment_ids: Sequence[int],
    *,
    undated_repeat: bool = True,
    progress: Progress = unreported,
) -> Plan:
    """With `undated_repeat` off, an undated row is a new event even if a stored one reads the same."""
    near = Q(plant=plant) & _near(rows, undated_repeat)
    usable = np.flatnonzero(rows.usable)
    stored = list(counted(_stored(Event.objects.filter(near)), len(usable), stretch(progress, 0, 0.35)))
    removed = _removed(plant, near)
    if not (stored or removed):
        return Plan(usable)
    made = counted(records(rows, usable, equipment_ids), len(usable), stretch(progress, 0.35, 0.5))
    waiting = dict(zip(usable.tolist(), made, strict=True))
    plan = Plan(usable)
    matcher = Matcher([event.versions for event in stored])
    pairs = matcher.match(waiting, progress=stretch(progress, 0.5, 0.9))
    for index, position in counted(sorted(pairs.items()), len(pairs), stretch(progress, 0.9, 1)):
        _settle(plan, index, waiting.pop(index), stored[position], rows.has_states)

    cancelled = np.flatnonzero(rows.withdrawn)
    requests = dict(zip(cancelled.tolist(), records(rows, cancelled, equipment_ids), strict=True))
    for index, position in sorted(matcher.match(requests, loosely=False).items()):
        event = stored[position]
        if not could_be_one(event.record, requests[index]):
            continue
        if event.as_imported:
            plan.overruled.append(index)
        elif not is_older(requests[index], event.record):
            plan.withdrawn.append((index, event))

    for index, position in sorted(Matcher([event.versions for event in removed]).match(waiting, loosely=False).items()):
        event = removed[position]
        if event.removed_by == BY_HAND or is_older(waiting[index], event.record):
            (plan.deleted_by_hand if event.removed_by == BY_HAND else plan.superseded).append(index)
            del waiting[index]
    plan.new = np.array(list(waiting), dtype=np.intp)
    if waiting and len(pairs) < len(stored):
        spoken_of = [stored[position].pk for position in pairs.values()] + [event.pk for _row, event in plan.withdrawn]
        others = log_of(Event.objects.filter(near), plant, attributes=False)
        plan.overlapping = _overlapping(rows, plan.new, equipment_ids, others.take(~np.isin(others.ids, spoken_of)))
    return plan


def _overlapping(rows: Rows, new: NDArray[np.intp], equipment_ids: Sequence[int], others: EventLog) -> list[int]:
    facts = [others.units[name] for name in others.unit.varieties]
    rated = {unit.equipment_id: unit.capacity_mw for unit in facts}
    added = rows.log(rated=np.array([rated.get(pk) for pk in equipment_ids], dtype=np.float64))
    added = added.take(np.isin(added.ids, rows.numbers[new]))
    machines = [
        np.array(equipment_ids)[rows.unit.codes[new]],
        np.array([unit.equipment_id for unit in facts])[others.unit.codes],
    ]
    names, codes = np.unique(np.concatenate(machines), return_inverse=True)
    both = EventLog.build(
        Column(codes.astype(np.int32), tuple(map(str, names))),
        start=np.concatenate([added.start, others.start]),
        end=np.concatenate([np.fmax(log.end, log.expected_end) for log in (added, others)]),
        derating=np.concatenate([added.derating, others.derating]),
    )
    pairs = overlaps(both)
    return new[np.unique(pairs[(pairs < len(new)).sum(axis=1) == 1].min(axis=1))].tolist()


def _settle(plan: Plan, index: int, row: Record, event: Stored, has_states: bool) -> None:
    if is_older(row, event.record):
        plan.superseded.append(index)
        return
    if row != event.record:
        merged = merge(event.record, event.as_imported, row, has_states=has_states)
        if merged.overruled:
            plan.overruled.append(index)
        if merged.record != event.record:
            plan.changed.append((index, event, merged))
            return
    plan.same += 1


def _optional(values: NDArray[np.float64], kind: type) -> list[Any]:
    blank = np.isnan(values)
    objects = np.where(blank, 0, values).astype(kind).astype(object)
    objects[blank] = None
    return objects.tolist()


def _near(rows: Rows, undated_repeat: bool) -> Q:
    near = Q(start__isnull=False) & (Q(as_imported__isnull=False) | Q(end=None))
    if undated_repeat:
        near |= Q(start=None)
    if rows.external_id.varieties:
        near |= ~Q(external_id="")
    if len(starts := rows.start[~np.isnan(rows.start)]):
        first, last = (
            dt.datetime(1970, 1, 1, tzinfo=dt.UTC) + dt.timedelta(seconds=at) for at in (starts.min(), starts.max())
        )
        near |= Q(start__range=(first - MARGIN, last + MARGIN))
    return near


def _removed(plant: Plant, near: Q) -> list[Stored]:
    """Imported events that were deleted by hand, or withdrawn by a later file, and have not come back."""
    gone = Event.history.filter(near, history_type="-", upload__isnull=False).exclude(
        id__in=Event.objects.filter(plant=plant).values("pk")
    )
    return [event for how in (BY_HAND, BY_IMPORT) for event in _stored(gone.filter(history_change_reason=how), how)]


def _stored(events: Any, removed_by: str = "") -> Iterator[Stored]:
    texts = [Cast(name, TextField()) for name in ("attributes", "as_imported")]
    figures = ("mw_available", "mw_lost", "capacity_mw", "external_id", "revision")
    wanted = events.order_by("id").values_list(
        "id",
        "version",
        "upload_id",
        "equipment_id",
        "state",
        "derated",
        Epoch("start"),
        Epoch("end"),
        "hours",
        *figures,
        *texts,
    )
    decoded: dict[str, dict[str, str]] = {}
    states = {state.value: state.value for state in STATES}
    for batch in fetch_batches(wanted):
        for pk, version, upload, machine, state, derated, start, end, hours, *rest, attributes, imported in batch:
            if attributes not in decoded:
                decoded[attributes] = msgspec.json.decode(attributes)
            times = (None, None, hours) if start is None else (round(start), None if end is None else round(end), None)
            record = Record(machine, states[state], bool(derated), *times, *rest, decoded[attributes])  # type: ignore[call-arg]
            before = msgspec.json.decode(imported, type=Record) if imported else None
            yield Stored(pk, version, upload, record, before, removed_by)
