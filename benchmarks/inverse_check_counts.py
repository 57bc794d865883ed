"""The inverse check of the tests on counts, whole distributions and trends: made plants whose truth is known.

Each trial makes one plant, with or without a planted difference, and says whether the test raised the alarm.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from tabulate import tabulate

from reliability.methods.distribution import compare_distributions
from reliability.methods.patterns import find_pattern
from reliability.methods.trend import laplace_trend

Trial = Callable[[np.random.Generator, bool], tuple[bool, ...]]

PLANTS = 600
SERVICE_HOURS = np.array([7800, 4100, 8200, 6900, 2500, 7400, 8000, 5600])
DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])

DURATIONS = {
    "lognormal": lambda rng, scale: scale * rng.lognormal(3.7, 1.1, len(scale)),
    "exponential": lambda rng, scale: scale * rng.exponential(72, len(scale)),
    "half-hour-rounded": lambda rng, scale: np.ceil(2 * scale * rng.lognormal(0, 1.1, len(scale))) / 2,
}


def counts_trial(exposure, worse, ordered, failures, rng, planted):
    rates = exposure * np.where(np.isin(np.arange(len(exposure)), worse) & planted, 3, 1)
    counts = rng.multinomial(failures, rates / rates.sum())
    pattern = find_pattern(counts, exposure, ordered=ordered, draws=999, seed=int(rng.integers(2**32)))
    return (pattern.verdict == "pattern",)


def distribution_trial(law, events, factor, rng, planted):
    units = rng.permutation(np.arange(events) % 8)
    hours = DURATIONS[law](rng, np.where((units == 0) & planted, factor, 1.0))
    groups = compare_distributions(hours, units, draws=999, seed=int(rng.integers(2**32)))
    watched = groups[:1] if planted else groups
    return (
        groups[0].verdict == "differs",
        any(g.verdict == "differs" for g in watched),
        any(g.confirmed for g in watched),
    )


def trend_trial(failures, burst, rng, planted):
    trends = []
    for unit in range(8):
        times = np.repeat(rng.random(rng.poisson(failures / burst)), burst)
        # A rate that climbs evenly from 1 to 4 has the cumulative share (2t + 3t²)/5.
        trends.append(laplace_trend((np.sqrt(1 + 15 * times) - 1) / 3 if planted and unit == 0 else times, 1.0))
    tested = sum(trend.u is not None for trend in trends)
    watched = [trend for trend in (trends[:1] if planted else trends) if trend.found]
    return trends[0].found, any(trend.family_risk(tested) <= 0.05 for trend in watched)


# What is tested and what is planted, the trial, and what each of its answers means.
CHECKS: dict[str, tuple[Trial, tuple[str, ...]]] = {
    **{
        f"Counts by unit, {n} failures; one unit fails 3× as often": (
            partial(counts_trial, SERVICE_HOURS, [3], False, n),
            ("pattern",),
        )
        for n in (44, 220)
    },
    **{
        f"Counts by month, {n} failures; June to August 3× as often": (
            partial(counts_trial, DAYS, [5, 6, 7], True, n),
            ("pattern",),
        )
        for n in (44, 220)
    },
    **{
        f"Whole distribution, {events} {law} durations; one unit 3× {'slower' if factor > 1 else 'quicker'}": (
            partial(distribution_trial, law, events, factor),
            ("a given unit indicated", "any unit indicated", "any unit confirmed"),
        )
        for law, events, factor in [("lognormal", 44, 3), ("exponential", 44, 1 / 3), ("half-hour-rounded", 120, 3)]
    },
    **{
        f"Trend, about {n} failures a unit{' in bursts of 3' * (burst > 1)}; one unit's rate grows 4×": (
            partial(trend_trial, n, burst),
            ("a given unit indicated", "any unit confirmed"),
        )
        for n, burst in [(6, 1), (30, 1), (30, 3)]
    },
}


def alarm_rates(trial: Trial, plants: int, planted: bool) -> np.ndarray:
    rng = np.random.default_rng(planted)
    return np.mean([trial(rng, planted) for _ in range(plants)], axis=0)


def main() -> None:
    rows = []
    for name, (trial, answers) in CHECKS.items():
        rates = zip(answers, alarm_rates(trial, PLANTS, False), alarm_rates(trial, PLANTS // 4, True), strict=True)
        rows += [
            [name if not place else "", answer, f"{false:.1%}", f"{power:.0%}"]
            for place, (answer, false, power) in enumerate(rates)
        ]
    print(tabulate(rows, ["Test; planted difference", "Answer", "False alarms", "Power"], "github"))


if __name__ == "__main__":
    main()
