"""Several months of one object, or the boilers of one unit, as one set of values."""

from collections.abc import Mapping, Sequence
from statistics import fmean


def weighted_mean(parts: Sequence[tuple[Mapping[str, float], float | None]]) -> dict[str, float]:
    """Each indicator's mean over the (values, output) parts that have it.

    Weighted by output if all of those parts know theirs: a guessed weight would be worse than equal ones.
    """
    if len(parts) == 1:
        return dict(parts[0][0])
    means = {}
    for code in dict.fromkeys(code for values, _ in parts for code in values):
        having = [(values[code], output) for values, output in parts if code in values]
        weights = [output for _, output in having if output]
        means[code] = fmean([value for value, _ in having], weights if len(weights) == len(having) else None)
    return means
