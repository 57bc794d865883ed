"""Standard availability indices, after NERC's GADS Appendix F and restatements of IEEE 762."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from reliability.methods.timeline import Floats, Mode, Timeline


@dataclass(frozen=True)
class Hours:
    """The sums from which every index is a ratio. Those of several units add up."""

    sh: float = 0.0  # in service
    rsh: float = 0.0  # in reserve
    foh: float = 0.0  # forced outage
    moh: float = 0.0  # maintenance outage
    poh: float = 0.0  # planned outage, with modernisation
    edh: float = 0.0  # equivalent hours of all deratings
    efdh: float = 0.0  # those of forced deratings
    efdh_reserve: float = 0.0  # the part of them spent in reserve
    forced_outages: float = 0.0
    starts: float = 0.0

    @property
    def ph(self) -> float:
        return self.ah + self.foh + self.moh + self.poh

    @property
    def ah(self) -> float:
        return self.sh + self.rsh


@dataclass(frozen=True)
class Indices:
    """Shares from 0 to 1, and two means in hours. None where the denominator is zero."""

    af: float | None
    sf: float | None
    eaf: float | None
    fof: float | None
    sof: float | None
    for_: float | None
    efor: float | None
    eford: float | None
    mtbf: float | None
    mttr: float | None
    readiness: float | None  # коэффициент готовности
    utilisation: float | None  # коэффициент технического использования


def count_hours(timeline: Timeline, edges: Floats) -> Floats:
    """A row for each period between consecutive edges, with the fields of `Hours` as columns.

    An outage that crosses an edge counts as one in each period, so that a month with forced hours has a time to repair.
    """
    mode = timeline.mode
    rates = (
        mode == Mode.SERVICE,
        mode == Mode.RESERVE,
        mode == Mode.FORCED,
        mode == Mode.MAINTENANCE,
        (mode == Mode.PLANNED) | (mode == Mode.MODERNISATION),
        timeline.lost,
        timeline.lost_forced,
        timeline.lost_forced * (mode == Mode.RESERVE),
    )
    hours = np.diff(timeline.accumulated(np.array(rates), edges))
    began, ended = (timeline.edges[side] for side in timeline.runs(mode == Mode.FORCED))
    outages = np.searchsorted(began, edges[1:], "left") - np.searchsorted(ended, edges[:-1], "right")
    starts = np.diff(np.searchsorted(timeline.returns, edges, "left"))
    # Rounding keeps a difference of running sums from passing for a tiny denominator; adding 0 turns -0 into 0.
    return np.round(np.column_stack([*hours, outages * (np.diff(edges) > 0), starts]), 7) + 0.0


def total(rows: Floats | Sequence[Floats], weights: Sequence[float] | None = None) -> Hours:
    """The sum of rows of `count_hours`; with capacities as weights, the sum behind the capacity-weighted indices."""
    table = np.reshape(rows, (-1, len(fields(Hours))))
    return Hours(*(table.sum(axis=0) if weights is None else np.asarray(weights, float) @ table).tolist())


def demand_factor(hours: Hours) -> float:
    """f of EFORd: the share of forced outage hours in which the unit would have been wanted."""
    if not hours.rsh or not hours.foh:
        return 1.0
    out_or_idle = hours.forced_outages / hours.foh + hours.starts / hours.rsh
    running = hours.starts / hours.sh if hours.sh else 0.0
    return out_or_idle / (out_or_idle + running)


def indices(hours: Hours) -> Indices:
    wanted = demand_factor(hours) * hours.foh
    return Indices(
        af=_ratio(hours.ah, hours.ph),
        sf=_ratio(hours.sh, hours.ph),
        eaf=_ratio(hours.ah - hours.edh, hours.ph),
        fof=_ratio(hours.foh, hours.ph),
        sof=_ratio(hours.poh + hours.moh, hours.ph),
        for_=_ratio(hours.foh, hours.foh + hours.sh),
        efor=_ratio(hours.foh + hours.efdh, hours.foh + hours.sh + hours.efdh_reserve),
        eford=_ratio(wanted + hours.efdh - hours.efdh_reserve, hours.sh + wanted),
        mtbf=_ratio(hours.sh, hours.forced_outages),
        mttr=_ratio(hours.foh, hours.forced_outages),
        readiness=_ratio(hours.sh, hours.sh + hours.foh),
        utilisation=_ratio(hours.sh, hours.sh + hours.foh + hours.moh + hours.poh),
    )


def _ratio(numerator: float, denominator: float) -> float | None:
    return numerator / denominator if denominator else None
