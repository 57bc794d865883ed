"""Is a unit getting worse? Laplace's test on its failure times, counted in service hours."""

from dataclasses import dataclass
from math import sqrt
from statistics import NormalDist
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from reliability.methods.timeline import Floats, Ints, Mode, Timeline

# U is a standardised sum of uniform numbers. From four terms on, 1.96 keeps the false alarms at 5% or just under.
FEWEST_FAILURES = 4

TrendVerdict = Literal["worsening", "improving", "steady", "too_few"]


@dataclass(frozen=True)
class Trend:
    failures: int
    verdict: TrendVerdict
    u: float | None = None
    critical: float | None = None
    risk: float | None = None  # two-sided
    longest_gap: int | None = None  # the failure that ends it, from 0; `failures` for the time since the last one
    longest_gap_hours: float | None = None
    u_without_gap: float | None = None
    rests_on_one: bool = False
    burstiness: float = 1.0  # the gaps' standard deviation over their mean, where it is clearly above 1

    @property
    def found(self) -> bool:
        return self.verdict in ("worsening", "improving")

    def family_risk(self, units_tested: int) -> float | None:
        """The chance that one of so many steady units shows a trend as strong (Šidák: units fail independently).

        Failures that come in bursts inflate U, so it is first divided by their burstiness (Lewis and Robinson).
        """
        if self.u is None:
            return None
        return 1 - (1 - 2 * NormalDist().cdf(-abs(self.u) / self.burstiness)) ** max(units_tested, 1)


def failure_times(timeline: Timeline, already_down: bool = False) -> tuple[Floats, Ints, float]:
    """Service hours run before each forced outage, the outages' first rows, and all the service hours observed.

    `already_down` says that a forced outage at the very beginning had begun earlier: no failure of the period.
    """
    first, _ = timeline.runs(timeline.mode == Mode.FORCED)
    if already_down:
        first = first[first > 0]
    run = timeline.accumulated(timeline.mode == Mode.SERVICE, timeline.edges).round(7)
    return run[first], timeline.event[first], float(run[-1])


def laplace_trend(times: ArrayLike, observed_hours: float | None = None, alpha: float = 0.05) -> Trend:
    """Without `observed_hours`, observation ends at the last failure."""
    times = np.sort(np.asarray(times, float))
    gaps = np.diff(times if observed_hours is None else np.append(times, observed_hours), prepend=0.0)
    u = _laplace_u(gaps)
    if u is None or len(gaps) - 1 < FEWEST_FAILURES:
        return Trend(len(times), "too_few")
    critical = NormalDist().inv_cdf(1 - alpha / 2)
    longest = int(gaps.argmax())
    without = _laplace_u(np.delete(gaps, longest))
    found = abs(u) > critical
    return Trend(
        failures=len(times),
        verdict="steady" if not found else "worsening" if u > 0 else "improving",
        u=u,
        critical=critical,
        risk=2 * NormalDist().cdf(-abs(u)),
        longest_gap=longest,
        longest_gap_hours=float(gaps[longest]),
        u_without_gap=without,
        burstiness=_burstiness(gaps),
        rests_on_one=found and (without is None or without * np.sign(u).item() <= critical),
    )


def _burstiness(gaps: Floats) -> float:
    """Taken from successive differences, which a slow trend hardly touches. By chance it is 1 ± 1/√n."""
    variation = sqrt(float(np.mean(np.diff(gaps) ** 2)) / 2) / float(gaps.mean())
    return variation if variation > 1 + 1.645 / sqrt(len(gaps)) else 1.0


def _laplace_u(gaps: Floats) -> float | None:
    """The last gap closes the observation, so its end is not among the times that could have fallen anywhere."""
    times = np.cumsum(gaps)
    if len(times) < 2 or times[-1] <= 0:
        return None
    return float(times[:-1].mean() / times[-1] - 0.5) * sqrt(12 * (len(times) - 1))
