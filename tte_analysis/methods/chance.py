"""What in a ranking is more than chance: an object that stands out, and an indicator that keeps slipping."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

import numpy as np

from reliability.methods.exact import ExactMean
from reliability.methods.law import Law

from .ranking import Ranking
from .table import NOISE, Criterion, Values

ALPHA = 0.05
FEWEST_PEERS = 3
# Kendall's S in its own standard deviations. Dozens of series are tried at once, so each may pass by chance only
# about once in a thousand times.
STEADINESS = 3.1


def standing_risks(ranking: Ranking) -> dict[str, float]:
    """For each object, the chance that as many z, drawn from all the kept ones, have a mean so far out.

    This is the fiducial test of outage durations; its use here is reconstructed.
    """
    groups = {
        each.key: [z for code, z in ranking.normalised[each.key].items() if code in ranking.kept]
        for each in ranking.standings
    }
    groups = {key: group for key, group in groups.items() if len(group) > 1}
    if not groups:
        return {}
    law = Law.of([z for group in groups.values() for z in group])
    risks: dict[str, float] = {}
    for size in {len(group) for group in groups.values()}:
        keys = [key for key, group in groups.items() if len(group) == size]
        tails = ExactMean(law, size).many_tails([np.mean(groups[key]) for key in keys])
        risks.update(zip(keys, np.minimum(*tails).tolist(), strict=True))
    return risks


def standing_out(risks: dict[str, float]) -> list[str]:
    """Those whose risk stays small when it is counted that every object was tried, on both sides (Bonferroni)."""
    return [key for key, risk in risks.items() if 2 * len(risks) * risk <= ALPHA]


@dataclass(frozen=True)
class Drift:
    key: str
    indicator: str
    months: int
    first_gap: float
    last_gap: float
    """The object's value less the plant's median, in the indicator's own unit."""
    size: float
    """The fall, in standard deviations over the objects."""


def find_drifts(months: Sequence[Values], criteria: Sequence[Criterion]) -> Iterator[Drift]:
    """Indicators that have fallen behind the plant's month after month, and by more than its objects usually differ.

    `months` are oldest first. Measuring from the plant's median takes out the season and the load.
    """
    for criterion in (each for each in criteria if not each.set_by_load):
        gaps = [_gaps(values, criterion.code) for values in months]
        if not gaps or not gaps[-1]:
            continue
        spread = median(float(np.std(list(month.values()), ddof=1)) for month in gaps if month)
        for key, last in gaps[-1].items():
            series = [month[key] for month in gaps if key in month]
            fall = criterion.sign * (series[0] - last)
            behind = criterion.sign * last < 0 and fall > max(spread, criterion.precision)
            if behind and _kendall(criterion.sign * np.array(series)) <= -STEADINESS:
                yield Drift(key, criterion.code, len(series), series[0], last, fall / max(spread, fall * NOISE))


def _gaps(values: Values, code: str) -> dict[str, float]:
    known = {key: row[code] for key, row in values.items() if code in row}
    if len(known) < FEWEST_PEERS:
        return {}
    middle = median(known.values())
    return {key: value - middle for key, value in known.items()}


def _kendall(series: np.ndarray) -> float:
    n = len(series)
    rises = np.triu(np.sign(series[None, :] - series[:, None])).sum()
    return float(rises) / math.sqrt(n * (n - 1) * (2 * n + 5) / 18)
