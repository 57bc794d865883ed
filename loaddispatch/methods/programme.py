"""A day's setpoints as one linear programme, solved by HiGHS. All loads here are in steps of 0.1 MW."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from loaddispatch.methods.curves import Corner, Floats

_SECONDS_FOR_WHOLE_STEPS = 20


@dataclass(frozen=True)
class Programme:
    """One variable for each running unit in each interval, in the order of the intervals.

    `ramps` has a row (earlier variable, later variable, greatest change) for each pair that a ramp rate ties.
    """

    interval: np.ndarray
    low: Floats
    high: Floats
    totals: Floats
    ramps: np.ndarray

    def holds(self, steps: Floats) -> bool:
        earlier, later, change = self.ramps.T
        within = np.all((self.low <= steps) & (steps <= self.high))
        return bool(within and np.all(np.abs(steps[later] - steps[earlier]) <= change))

    def first(self, intervals: int) -> "Programme":
        size = int(np.searchsorted(self.interval, intervals))
        ramps = self.ramps[self.ramps[:, 1] < size]
        return Programme(self.interval[:size], self.low[:size], self.high[:size], self.totals[:intervals], ramps)

    def cheapest(self, costs: Sequence[Sequence[Corner]]) -> Floats | None:
        """Whole steps at the least cost, each variable's cost being a convex line given by its corners."""
        size = len(self.low)
        parts = [
            (variable, x1 - x0, (y1 - y0) / (x1 - x0))
            for variable, corners in enumerate(costs)
            for (x0, y0), (x1, y1) in pairwise(corners)
        ]
        if not parts:
            return self.low if self.holds(self.low) else None
        variables, widths, slopes = np.array(parts).T
        owner = variables.astype(int)
        # A variable is its lower limit plus the parts taken of its pieces.
        pieces = sparse.csr_array((np.ones(len(owner)), (owner, np.arange(len(owner)))), shape=(size, len(owner)))
        matrix, least, most = self._rows()
        at_low = matrix @ self.low
        found = milp(
            slopes / (np.abs(slopes).max() or 1),
            constraints=LinearConstraint(matrix @ pieces, least - at_low, most - at_low),
            bounds=Bounds(0, widths),
            options={"presolve": False},
        )
        return None if found.x is None else self._whole_steps(self.low + pieces @ found.x)

    def can_be_met(self) -> bool:
        if not len(self.low):
            return True
        steps = self._solve(np.zeros(len(self.low)))
        return steps is not None and self._whole_steps(steps) is not None

    def reach_of_last(self) -> tuple[float, float] | None:
        """The least and the most that the last interval can be given once all before it are met."""
        in_last = (self.interval == len(self.totals) - 1).astype(float)
        unbound = replace(self, totals=np.append(self.totals[:-1], np.nan))
        least, most = unbound._solve(in_last), unbound._solve(-in_last)
        if least is None or most is None:
            return None
        return float(np.ceil(in_last @ least - 1e-6)), float(np.floor(in_last @ most + 1e-6))

    def _whole_steps(self, steps: Floats) -> Floats | None:
        """Rounding each interval alone could break a ramp by a step, so the rounding is a programme too."""
        nearest = np.round(steps)
        if np.abs(steps - nearest).max() < 1e-6:
            return nearest
        for leeway in (0, 2, np.inf):
            low = np.maximum(self.low, np.floor(steps + 1e-6) - leeway)
            high = np.minimum(self.high, np.ceil(steps - 1e-6) + leeway)
            whole = replace(self, low=low, high=high)._solve(np.zeros(len(steps)), whole=True)
            if whole is not None:
                return np.round(whole)
        return None

    def _solve(self, cost: Floats, whole: bool = False) -> Floats | None:
        return milp(
            cost,
            constraints=LinearConstraint(*self._rows()),
            bounds=Bounds(self.low, self.high),
            integrality=int(whole),
            options={"time_limit": _SECONDS_FOR_WHOLE_STEPS} if whole else {},
        ).x

    def _rows(self) -> tuple[sparse.csr_array, Floats, Floats]:
        size = len(self.low)
        sums = sparse.csr_array((np.ones(size), (self.interval, np.arange(size))), shape=(len(self.totals), size))
        earlier, later, change = self.ramps.T
        each = sparse.eye_array(size, format="csr")
        free = np.isnan(self.totals)
        return (
            sparse.vstack([sums, each[later] - each[earlier]], format="csr"),
            np.concatenate([np.where(free, -np.inf, self.totals), -change]),
            np.concatenate([np.where(free, np.inf, self.totals), change]),
        )
