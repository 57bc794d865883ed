"""What a stored event becomes when a file speaks of it again."""

from dataclasses import dataclass
from typing import Any

from msgspec.structs import replace

from core.names import name_key
from reliability.services.records import Record
from reliability.states import State

_FIGURES = ("mw_available", "mw_lost", "capacity_mw", "revision")
# Fields that make sense only together are taken from one side together.
_PARTS = (("equipment_id",), ("state", "derated"), ("start",), ("end",), ("hours",), ("external_id",), *zip(_FIGURES))


@dataclass(frozen=True)
class Merged:
    record: Record
    as_imported: Record | None
    overruled: bool = False  # the file changes something that was corrected by hand, and the correction stands


def is_older(row: Record, stored: Record) -> bool:
    return row.revision is not None and stored.revision is not None and row.revision < stored.revision


def merge(stored: Record, as_imported: Record | None, row: Record, *, has_states: bool) -> Merged:
    before = as_imported or stored
    after = _overlaid(before, row, has_states)
    if as_imported is None:
        return Merged(after, None)

    taken: dict[str, Any] = {}
    overruled = False
    for part in _PARTS:
        old, new, by_hand = ([getattr(record, name) for name in part] for record in (before, after, stored))
        if new != old and by_hand == old:
            taken.update(zip(part, new, strict=True))
        overruled |= new != old and by_hand not in (old, new)
    attributes = dict(stored.attributes)
    old_names, hand_names = dict(before.varieties()), dict(stored.varieties())
    for name, variety in after.attributes.items():
        key = name_key(name)
        if name_key(variety) not in (old_names.get(key), hand_names.get(key)):
            if hand_names.get(key) == old_names.get(key):
                attributes = _with_attributes(attributes, {name: variety})
            else:
                overruled = True
    merged = replace(stored, attributes=attributes, **taken)
    if not _times_hold(merged):
        merged, overruled = replace(merged, start=stored.start, end=stored.end, hours=stored.hours), True
    return Merged(merged, None if merged == after else after, overruled)


def _overlaid(stored: Record, row: Record, has_states: bool) -> Record:
    """A blank cell erases nothing: an old file in which the event was still open does not open it again."""
    changes = {name: value for name in _FIGURES if (value := getattr(row, name)) is not None}
    if name_key(row.external_id) not in ("", name_key(stored.external_id)):
        changes["external_id"] = row.external_id
    says_less = row.state == State(stored.state).family and row.derated == stored.derated
    if has_states and not says_less:
        changes |= {"state": row.state, "derated": row.derated}
    if row.start is not None:
        newer = row.revision is not None and stored.revision is not None and row.revision > stored.revision
        keeps_end = row.end is None and stored.end is not None and stored.end > row.start and not newer
        changes |= {"start": row.start, "end": stored.end if keeps_end else row.end, "hours": None}
    elif stored.hours is not None and row.hours is not None and abs(stored.hours - row.hours) * 3600 >= 1:
        changes["hours"] = row.hours
    attributes = _with_attributes(stored.attributes, row.attributes)
    return replace(stored, equipment_id=row.equipment_id, attributes=attributes, **changes)


def _with_attributes(stored: dict[str, str], new: dict[str, str]) -> dict[str, str]:
    """Another spelling of the same name is no change."""
    merged = dict(stored)
    names = {name_key(name): name for name in stored}
    for name, variety in new.items():
        known = names.get(name_key(name), name)
        if name_key(merged.get(known, "")) != name_key(variety):
            merged[known] = variety
    return merged


def _times_hold(record: Record) -> bool:
    if record.start is None:
        return record.end is None and record.hours is not None
    return record.hours is None and (record.end is None or record.end > record.start)
