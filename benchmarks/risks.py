"""The eight published units' risks: the exact engine beside scipy.stats.monte_carlo_test with a million draws."""

import csv
import statistics
import time
from pathlib import Path

import numpy as np
from scipy import stats
from tabulate import tabulate

from reliability.methods.rules import Criterion, Pool

DRAWS = 1_000_000
OUTAGES = Path(__file__).resolve().parent.parent / "examples" / "published" / "forced_outages.csv"


def by_zveno(hours, groups):
    pool = Pool(hours, Criterion())
    return [pool.risk(len(group), group.mean())[0] for group in groups]


def by_scipy(hours, groups):
    random = np.random.default_rng(0)
    knots = np.concatenate(([hours.min()], np.sort(hours), [hours.max()]))
    shares = np.linspace(0, 1, len(knots))

    def draw(size):
        return np.interp(random.random(size), shares, knots)

    # The two-sided p-value is twice the smaller tail.
    return [stats.monte_carlo_test(g, draw, np.mean, vectorized=True, n_resamples=DRAWS).pvalue / 2 for g in groups]


def timed(work, repeats):
    seconds = []
    for _ in range(repeats):
        began = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - began)
    return answer, statistics.median(seconds)


def main():
    rows = list(csv.DictReader(OUTAGES.read_text(encoding="utf-8").splitlines()))
    hours, units = np.array([float(row["hours"]) for row in rows]), np.array([row["unit"] for row in rows])
    groups = [hours[units == unit] for unit in np.unique(units)]
    ours, our_seconds = timed(lambda: by_zveno(hours, groups), 101)
    theirs, their_seconds = timed(lambda: by_scipy(hours, groups), 3)
    table = [
        ["Zveno, exact engine", f"{our_seconds * 1000:,.1f}", *(f"{risk:.4f}" for risk in ours)],
        ["scipy, a million draws", f"{their_seconds * 1000:,.1f}", *(f"{risk:.4f}" for risk in theirs)],
    ]
    headers = ["", "median time, ms", *(f"unit {unit}" for unit in np.unique(units))]
    print(tabulate(table, headers, "github", disable_numparse=True))
    gap = np.abs(np.subtract(ours, theirs)).max()
    print(f"\n{their_seconds / our_seconds:,.0f} times faster; the risks differ by at most {gap:.4f}.")


if __name__ == "__main__":
    main()
