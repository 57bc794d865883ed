"""Events that are probably slips of the pen. Nothing here changes or leaves out an event: it only points."""

from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from reliability.log import HOUR, YEAR, EventLog, Mask

LONELY_YEARS = 3
LONELY_NEEDS_EVENTS = 10


class Doubt(StrEnum):
    ENDS_FAR_AHEAD = "ends_far_ahead"
    FORCED_IN_FUTURE = "forced_in_future"
    VERY_LONG = "very_long"
    FAR_FROM_OTHERS = "far_from_others"
    OUTSIDE_SERVICE = "outside_service"
    ABOVE_CAPACITY = "above_capacity"


def overlaps(log: EventLog) -> NDArray[np.intp]:
    """Pairs of positions (earlier, later) where an outage starts before an earlier one of its unit has ended."""
    outages = np.flatnonzero(log.dated & ~log.derating)
    order = outages[np.lexsort((log.start[outages], log.unit.codes[outages]))]
    if len(order) < 2:
        return np.zeros((0, 2), dtype=np.intp)
    stop = np.where(np.isnan(log.expected_end), log.stop, log.expected_end)[order]
    # Each unit gets a stretch of the time axis to itself, so that one running maximum serves them all.
    shift = log.unit.codes[order] * (stop.max() - log.start[order].min() + 1)
    reach = np.maximum.accumulate(stop + shift)
    furthest = np.maximum.accumulate(np.where(stop + shift == reach, np.arange(len(order)), 0))
    late = np.flatnonzero((log.start[order] + shift)[1:] < reach[:-1])
    return np.column_stack([order[furthest[late]], order[late + 1]])


def doubts(log: EventLog) -> dict[Doubt, Mask]:
    """Each kind of doubt that some event raises, with those events."""
    facts = [log.units[unit] for unit in log.unit.varieties]
    first = np.array([unit.in_service_from for unit in facts], dtype=np.float64)[log.unit.codes]
    last = np.array([unit.retired_on for unit in facts], dtype=np.float64)[log.unit.codes]
    lasted = np.where(log.open, log.stop - log.start, log.hours * HOUR)
    found = {
        Doubt.ENDS_FAR_AHEAD: log.expected_end > np.fmax(log.start, log.as_of) + YEAR,
        Doubt.FORCED_IN_FUTURE: log.in_states("forced") & (log.start > log.as_of + 24 * HOUR),
        Doubt.VERY_LONG: (lasted > YEAR) & ~log.in_states("reserve", "modernisation") & ~log.derating,
        Doubt.FAR_FROM_OTHERS: _lonely(log),
        Doubt.OUTSIDE_SERVICE: (log.start < first) | (log.start >= last),
        Doubt.ABOVE_CAPACITY: (log.mw_lost > log.capacity * 1.2) | (log.derating & (log.mw_lost == 0)),
    }
    return {doubt: events for doubt, events in found.items() if events.any()}


def _lonely(log: EventLog) -> Mask:
    """A mistyped year leaves an event with no neighbour for years on either side."""
    lonely = np.zeros(len(log), dtype=bool)
    order = np.argsort(log.start)[: log.dated.sum()]
    if len(order) >= LONELY_NEEDS_EVENTS:
        gaps = np.diff(log.start[order], prepend=-np.inf, append=np.inf)
        lonely[order] = np.minimum(gaps[:-1], gaps[1:]) > LONELY_YEARS * YEAR
    return lonely
