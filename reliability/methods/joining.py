"""Rows are not outages: an extension is often logged as a new row, so rows are joined before any test."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from reliability.log import HOUR, EventLog
from reliability.states import FAMILIES

_SUGGESTED_GAPS_MINUTES = (1, 5, 10, 15, 30, 60)
_SLACK_SECONDS = 1e-3  # an end worked out from a duration is not exact


@dataclass(frozen=True, eq=False)
class Joined:
    events: EventLog  # each has the id and the attributes of its first row
    event_of_row: NDArray[np.intp]


@dataclass(frozen=True)
class Slices:
    """`count` events begin within `minutes` of the one before on the same unit."""

    count: int
    minutes: int


def join_rows(log: EventLog, gap_minutes: float = 0.0) -> Joined:
    """Join the rows of one unit and state family that overlap, touch or lie within the gap of each other.

    Deratings join only deratings, and undated rows join nothing. An event with an open row is open.
    """
    order, gaps = _gaps(log)
    begins = gaps > gap_minutes * 60 + _SLACK_SECONDS
    heads = np.flatnonzero(begins)
    first_row = np.arange(len(log))
    first_row[order] = order[heads][np.cumsum(begins) - 1]

    end, is_open, expected_end = log.end.copy(), log.open.copy(), log.expected_end.copy()
    if len(heads):
        end[order[heads]] = np.maximum.reduceat(log.end[order], heads)  # NaN, if any row is open
        is_open[order[heads]] = np.logical_or.reduceat(log.open[order], heads)
        expected_end[order[heads]] = np.fmax.reduceat(log.expected_end[order], heads)
    hours = np.where(log.dated & (end != log.end), (end - log.start) / HOUR, log.hours)

    is_first = first_row == np.arange(len(log))
    events = replace(log, end=end, hours=hours, open=is_open, expected_end=expected_end).take(is_first)
    return Joined(events, (np.cumsum(is_first) - 1)[first_row])


def notice_slices(events: EventLog) -> Slices | None:
    """Whether so many joined events follow each other within an hour that they are probably slices of longer ones."""
    gaps = _gaps(events)[1] / 60
    close = gaps[gaps <= _SUGGESTED_GAPS_MINUTES[-1]]
    if len(close) < max(3, 0.05 * len(gaps)):
        return None
    minutes = next(gap for gap in _SUGGESTED_GAPS_MINUTES if np.mean(close <= gap) >= 2 / 3)
    return Slices(int(np.sum(close <= minutes)), minutes)


def _gaps(log: EventLog) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """The dated rows in order of chain and start, and the seconds since all the earlier rows of its chain ended."""
    chain = (log.unit.codes.astype(np.int64) * len(FAMILIES) + log.family) * 2 + log.derating
    dated = np.flatnonzero(log.dated)
    order = dated[np.lexsort((log.start[dated], chain[dated]))]
    chain = chain[order]
    # Ranks of the ends, raised chain by chain, let one running maximum serve every chain.
    ends, rank = np.unique(log.stop[order], return_inverse=True)
    reach = ends[np.maximum.accumulate(chain * len(ends) + rank) - chain * len(ends)]
    gaps = np.full(len(order), np.inf)
    gaps[1:] = np.where(chain[1:] == chain[:-1], log.start[order][1:] - reach[:-1], np.inf)
    return order, gaps
