"""Time shares of states, joint states, and units down at once, after Farhadzadeh, Muradaliyev and Farzaliyev."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from reliability.methods.timeline import Floats, Ints, Mode, Timeline


@dataclass(frozen=True)
class JointState:
    """States that followed each other with no start-up between."""

    modes: tuple[Mode, ...]
    start: float
    end: float
    rows: tuple[int, ...]

    @property
    def start_ups_saved(self) -> int:
        """Taken one at a time, each state would have ended in a start-up of its own."""
        return len(self.modes) - 1


@dataclass(frozen=True)
class Together:
    """The time in which exactly so many units were down, and when its longest stretch began and ended."""

    units: int
    hours: float
    longest: tuple[float, float]


def event_hours(timeline: Timeline, chosen: NDArray[np.bool_]) -> tuple[Ints, Floats]:
    """The events that own the chosen segments, and how many of their hours lie there."""
    events, place = np.unique(timeline.event[chosen], return_inverse=True)
    return events, np.round(np.bincount(place, timeline.hours[chosen], len(events)), 7)


def share_bound(mean_hours: float, n: int, observed_hours: float, untested_hours: float = 0.0) -> float:
    """A bound on the mean of n durations, as a bound on the time share. Open events add their hours untested."""
    return min((n * mean_hours + untested_hours) / observed_hours, 1.0)


def joint_states(timeline: Timeline) -> list[JointState]:
    first, after = timeline.runs(timeline.mode != Mode.SERVICE)
    changes = np.concatenate(([0], np.cumsum(np.diff(timeline.mode) != 0)))
    joint = changes[after - 1] > changes[first]
    return [
        JointState(
            modes=tuple(Mode(mode) for mode, _ in groupby(timeline.mode[begin:stop].tolist())),
            start=float(timeline.edges[begin]),
            end=float(timeline.edges[stop]),
            rows=tuple(dict.fromkeys(timeline.row[begin:stop].tolist())),
        )
        for begin, stop in zip(first[joint], after[joint], strict=True)
    ]


def down_together(timelines: Sequence[Timeline], modes: Collection[Mode]) -> list[Together]:
    """For each number of units from 1 up that were ever in these modes at once."""
    moments, steps = [np.zeros(0)], [np.zeros(0)]
    for timeline in timelines:
        for side, step in zip(timeline.runs(np.isin(timeline.mode, list(modes))), (1, -1), strict=True):
            moments.append(timeline.edges[side])
            steps.append(np.full(len(side), step))
    edges, place = np.unique(np.concatenate(moments), return_inverse=True)
    change = np.bincount(place, np.concatenate(steps), len(edges))
    edges, down = edges[change != 0], np.cumsum(change[change != 0])[:-1].astype(int)
    lengths = np.diff(edges)
    found = []
    for units in np.unique(down[down > 0]).tolist():
        hours = lengths * (down == units)
        longest = int(hours.argmax())
        found.append(Together(units, float(hours.sum()), (float(edges[longest]), float(edges[longest + 1]))))
    return found
