"""The units side by side in time: the year's diagram, joint states, and units down at once."""

import datetime as dt
from dataclasses import dataclass

import numpy as np

from reliability.log import HOUR
from reliability.methods.shares import down_together, joint_states
from reliability.methods.timeline import Mode
from reliability.services.operation import Operation

MOST_SPELLS = 2_500
DERATED = "derated"

_UNAVAILABLE = (Mode.FORCED, Mode.MAINTENANCE, Mode.PLANNED, Mode.MODERNISATION)
_DOWN = {"forced": (Mode.FORCED,), "unavailable": _UNAVAILABLE, "stopped": (*_UNAVAILABLE, Mode.RESERVE)}


@dataclass(frozen=True)
class Spell:
    unit: str
    family: str  # or DERATED
    start: dt.datetime
    end: dt.datetime
    event_id: int | None


@dataclass(frozen=True)
class Diagram:
    since: dt.datetime
    until: dt.datetime
    spells: list[Spell]
    left_out: int  # the shortest, where there are too many to draw


@dataclass(frozen=True)
class Joint:
    unit: str
    families: list[str]
    start: dt.datetime
    hours: float
    start_ups_saved: int
    event_ids: list[int]


@dataclass(frozen=True)
class Overlap:
    """Exactly so many units were down for so many hours in all; the longest stretch is given."""

    units: int
    hours: float
    longest_start: dt.datetime
    longest_end: dt.datetime


def diagram(operation: Operation, names: list[str]) -> Diagram | None:
    """The period's last twelve calendar months."""
    if not operation.months:
        return None
    since = max(operation.month_edges[-13:][0], operation.window[0] / HOUR)
    found = []
    for name in names:
        timeline = operation.timelines[name]
        derated = (timeline.lost > 0) & (timeline.mode == Mode.SERVICE)
        runs = {DERATED: timeline.runs(derated)}
        runs |= {mode.name.lower(): timeline.runs(timeline.mode == mode) for mode in _DOWN["stopped"]}
        for family, (first, after) in runs.items():
            shown = timeline.edges[after] > since
            starts, ends = np.maximum(timeline.edges[first[shown]], since), timeline.edges[after[shown]]
            found += [(name, family, *spell) for spell in zip(starts, ends, timeline.event[first[shown]], strict=True)]
    found.sort(key=lambda spell: spell[2] - spell[3])
    spells = [
        Spell(
            name,
            family,
            operation.moment(start),
            operation.moment(end),
            None if row < 0 else int(operation.log.ids[row]),
        )
        for name, family, start, end, row in found[:MOST_SPELLS]
    ]
    return Diagram(
        operation.moment(since), operation.moment(operation.window[1] / HOUR), spells, len(found) - len(spells)
    )


def joints(operation: Operation) -> list[Joint]:
    """The latest first."""
    found = [
        Joint(
            unit=name,
            families=[mode.name.lower() for mode in joint.modes],
            start=operation.moment(joint.start),
            hours=round(joint.end - joint.start, 7),
            start_ups_saved=joint.start_ups_saved,
            event_ids=operation.log.ids[list(joint.rows)].tolist(),
        )
        for name in operation.plant_units
        for joint in joint_states(operation.timelines[name])
    ]
    return sorted(found, key=lambda joint: joint.start, reverse=True)


def overlaps(operation: Operation) -> dict[str, list[Overlap]]:
    """For three senses of "down": in a forced outage, in any repair, and stopped for any reason."""
    timelines = [operation.timelines[name] for name in operation.plant_units]
    return {
        sense: [
            Overlap(together.units, round(together.hours, 7), *map(operation.moment, together.longest))
            for together in down_together(timelines, modes)
        ]
        for sense, modes in _DOWN.items()
    }
