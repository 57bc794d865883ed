"""What one unit was doing at every moment, so that no hour is counted twice. Times are hours on any one axis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import reduce

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]

NO_ROW = -1
# Times come from whole seconds, so anything closer than this is rounding.
_SAME_MOMENT = 1e-7


class Mode(IntEnum):
    """Where events overlap, the higher mode takes the hours."""

    SERVICE = 0
    RESERVE = 1
    MODERNISATION = 2
    PLANNED = 3
    MAINTENANCE = 4
    FORCED = 5


@dataclass(frozen=True)
class Rows:
    """One unit's log. `lost` is the share of capacity lost: NaN for an outage, 0 to 1 for a derating."""

    number: Ints
    start: Floats
    end: Floats
    mode: Ints
    lost: Floats


@dataclass(frozen=True)
class Timeline:
    """Consecutive segments, the i-th from `edges[i]` to `edges[i + 1]`, in each of which nothing changes."""

    edges: Floats
    mode: Ints
    row: Ints  # the row that owns the segment; NO_ROW in service
    event: Ints  # the first row of the event that this row was joined into
    lost: Floats  # share of capacity lost to deratings of any kind, 0 where an outage hides them
    lost_forced: Floats
    returns: Floats  # the moments of return to service

    @property
    def hours(self) -> Floats:
        return self.edges[1:] - self.edges[:-1]

    def accumulated(self, rate: NDArray, moments: Floats) -> Floats:
        """The integral from the timeline's beginning to each moment of a rate given by segment, or of rows of rates."""
        if not len(self.mode):
            return np.zeros((*rate.shape[:-1], len(moments)))
        moments = np.minimum(np.maximum(moments, self.edges[0]), self.edges[-1])
        segment = np.searchsorted(self.edges[1:], moments)
        unspent = self.edges[segment + 1] - moments
        return (rate * self.hours).cumsum(axis=-1)[..., segment] - rate[..., segment] * unspent

    def runs(self, chosen: NDArray[np.bool_]) -> tuple[Ints, Ints]:
        """The first segment of each unbroken run of chosen ones, and the segment after its last."""
        padded = np.concatenate(([False], chosen, [False]))
        changes = (padded[1:] != padded[:-1]).nonzero()[0]
        return changes[::2], changes[1::2]


def build_timeline(rows: Rows, since: float, until: float, bridge_hours: float = 0.0) -> Timeline:
    """The unit's time from `since` to `until`. Gaps up to `bridge_hours` within one mode count as that mode."""
    until = max(since, until)
    outage = np.isnan(rows.lost)
    layers = [
        _disjoint(rows, np.flatnonzero(outage & (rows.mode == mode)), bridge_hours)
        for mode in np.unique(rows.mode[outage])
    ]
    moments = [rows.start[~outage], rows.end[~outage], *(side for layer in layers for side in layer[:2])]
    edges = np.unique(np.clip(np.concatenate([*moments, [since, until]]), since, until))
    left = edges[:-1]

    mode = np.zeros(len(left), np.intp)
    row, event = np.full(len(left), NO_ROW, np.intp), np.full(len(left), NO_ROW, np.intp)
    for start, end, owner, first in layers:
        piece = np.searchsorted(start, left, "right") - 1
        covered = (piece >= 0) & (left < end[piece])
        piece = piece[covered]
        mode[covered], row[covered], event[covered] = rows.mode[owner[piece]], rows.number[owner[piece]], first[piece]

    # A unit kept at part load by the dispatcher has lost nothing.
    derating = ~outage & (rows.mode != Mode.RESERVE)
    visible = mode <= Mode.RESERVE
    down_before = any(((start < since) & (end >= since)).any() for start, end, _, _ in layers)
    was_down = np.concatenate(([down_before], mode != Mode.SERVICE))[:-1]
    return Timeline(
        edges=edges,
        mode=mode,
        row=row,
        event=event,
        lost=_deepest(rows, derating, edges) * visible,
        lost_forced=_deepest(rows, derating & (rows.mode == Mode.FORCED), edges) * visible,
        returns=left[was_down & (mode == Mode.SERVICE)],
    )


def through_parts(own: Rows, parts: Sequence[tuple[Sequence[Rows], int]]) -> Rows:
    """A unit's rows with those of its parts, given for each kind as the parts' logs and the number of such parts.

    Its only boiler stops the unit. One of two takes away half its power, and both at once stop it.
    """
    logs = [own]
    for kind, count in parts:
        if count == 1:
            logs += kind
            continue
        logs += [replace(part, lost=np.nan_to_num(part.lost, nan=1.0) / count) for part in kind]
        if len(kind) == count:
            logs.append(reduce(_both_out, kind))
    return Rows(*(np.concatenate(columns) for columns in zip(*(vars(log).values() for log in logs), strict=True)))


def _both_out(one: Rows, other: Rows) -> Rows:
    """The times at which both were out, each under the weightier of the two rows."""
    overlap = (one.start[:, None] < other.end) & (other.start < one.end[:, None])
    i, j = np.nonzero(overlap & np.isnan(one.lost)[:, None] & np.isnan(other.lost))
    return Rows(
        number=np.where(one.mode[i] >= other.mode[j], one.number[i], other.number[j]),
        start=np.maximum(one.start[i], other.start[j]),
        end=np.minimum(one.end[i], other.end[j]),
        mode=np.maximum(one.mode[i], other.mode[j]),
        lost=one.lost[i],
    )


def _disjoint(rows: Rows, chosen: Ints, bridge_hours: float) -> tuple[Floats, Floats, Ints, Ints]:
    """Rows of one mode cut so that the earlier keeps any overlap: start, end, the row, and its event's first row."""
    chosen = chosen[np.argsort(rows.start[chosen], kind="stable")]
    start, end = rows.start[chosen], np.maximum.accumulate(rows.end[chosen])
    continues = np.concatenate(([False], start[1:] - end[:-1] <= bridge_hours + _SAME_MOMENT))
    start = np.where(continues, np.concatenate((start[:1], end[:-1])), start)
    first = rows.number[chosen[~continues]][np.cumsum(~continues) - 1]
    return start, end, chosen, first


def _deepest(rows: Rows, chosen: NDArray[np.bool_], edges: Floats) -> Floats:
    """Of deratings that overlap, the deepest sets the limit: held to 500 MW and to 450 MW, a unit gives 450."""
    lost = np.zeros(len(edges) - 1)
    order = np.flatnonzero(chosen)[np.argsort(rows.lost[chosen])]
    first, last = np.searchsorted(edges, rows.start[order]), np.searchsorted(edges, rows.end[order])
    for begin, stop, share in zip(first.tolist(), last.tolist(), rows.lost[order].tolist(), strict=True):
        lost[begin:stop] = share
    return lost
