"""The score of technical condition: the mean of an object's independent indicators, each on a common scale."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from .table import NOISE, Criterion, Floats, TooFewObjects, Values, columns_of, places_of

FEWEST_TO_CORRELATE = 5


@dataclass(frozen=True)
class Standing:
    key: str
    score: float
    place: int
    place_span: tuple[int, int]
    """The best and the worst place when any one of the kept indicators is left out."""
    missing: tuple[str, ...]
    """Kept indicators that this object has no value of."""


@dataclass(frozen=True)
class Dependence:
    indicator: str
    on: str
    correlation: float
    critical: float


@dataclass(frozen=True)
class Ranking:
    standings: tuple[Standing, ...]
    """Best first."""
    kept: tuple[str, ...]
    dependent: tuple[Dependence, ...]
    flat: tuple[str, ...]
    """Indicators whose range is within their measuring precision."""
    unscored: tuple[str, ...]
    """Objects with no value of any kept indicator."""
    normalised: dict[str, dict[str, float]]
    """Object → indicator → z, for the dependent indicators too."""


def rank(
    values: Values, criteria: Sequence[Criterion], *, drop_dependent: bool = True, always: Collection[str] = ()
) -> Ranking:
    """Rank the objects. Indicators named in `always` are never dropped as dependent."""
    objects, columns = columns_of(values, criteria)
    z = _normalised_columns(columns)
    kept: list[str] = []
    dependent = []
    for code in z:
        dependence = _strongest_dependence(code, kept, z) if drop_dependent and code not in always else None
        if dependence:
            dependent.append(dependence)
        else:
            kept.append(code)

    matrix = np.array([z[code] for code in kept]).reshape(len(kept), len(objects)).T
    scored = ~np.isnan(matrix).all(axis=1) if kept else np.ones(len(objects), dtype=bool)
    return Ranking(
        standings=_standings([key for key, has in zip(objects, scored, strict=True) if has], kept, matrix[scored]),
        kept=tuple(kept),
        dependent=tuple(dependent),
        flat=tuple(each.code for each in columns if each.code not in z),
        unscored=tuple(key for key, has in zip(objects, scored, strict=True) if not has),
        normalised=_by_object(objects, z),
    )


def normalised(values: Values, criteria: Sequence[Criterion]) -> dict[str, dict[str, float]]:
    """Object → indicator → z, for trends. A month with nothing to compare gives nothing."""
    try:
        objects, columns = columns_of(values, criteria)
    except TooFewObjects:
        return {}
    return _by_object(objects, _normalised_columns(columns))


def _normalised_columns(columns: dict[Criterion, Floats]) -> dict[str, Floats]:
    """z = (x − mean) / range, turned so that more is better."""
    z = {}
    for criterion, column in columns.items():
        if criterion.tells_apart(column):
            known = column[~np.isnan(column)]
            z[criterion.code] = criterion.sign * (column - known.mean()) / np.ptp(known)
    return z


def _by_object(objects: list[str], z: dict[str, Floats]) -> dict[str, dict[str, float]]:
    lists = {code: column.tolist() for code, column in z.items()}
    return {
        key: {code: column[row] for code, column in lists.items() if not math.isnan(column[row])}
        for row, key in enumerate(objects)
    }


@cache
def critical_correlation(objects: int) -> float:
    """The |r| that unrelated indicators of so many objects pass one time in twenty."""
    from scipy.special import stdtrit

    t = float(stdtrit(objects - 2, 0.975))
    return t / math.sqrt(objects - 2 + t * t)


def _strongest_dependence(code: str, kept: Sequence[str], z: dict[str, Floats]) -> Dependence | None:
    found = []
    for other in kept:
        both = ~np.isnan(z[code] + z[other])
        count = int(both.sum())
        if count < FEWEST_TO_CORRELATE:
            continue
        x, y = z[code][both], z[other][both]
        x, y = x - x.mean(), y - y.mean()
        spreads = math.sqrt(x @ x), math.sqrt(y @ y)
        if min(spreads) < NOISE:
            continue
        correlation = float(x @ y) / math.prod(spreads)
        if abs(correlation) > critical_correlation(count):
            found.append(Dependence(code, other, correlation, critical_correlation(count)))
    return max(found, key=lambda each: round(abs(each.correlation), 9), default=None)


def _row_means(matrix: Floats) -> Floats:
    """An object with nothing to go by counts as average."""
    means = np.nansum(matrix, axis=1) / np.maximum((~np.isnan(matrix)).sum(axis=1), 1)
    return np.where(np.abs(means) < NOISE, 0.0, means)


def _standings(objects: list[str], kept: list[str], matrix: Floats) -> tuple[Standing, ...]:
    scores = _row_means(matrix)
    trials = [places_of(scores)]
    if len(kept) > 1:
        trials += [places_of(_row_means(np.delete(matrix, column, axis=1))) for column in range(len(kept))]
    standings = [
        Standing(
            key=key,
            score=float(score),
            place=places[0],
            place_span=(min(places), max(places)),
            missing=tuple(code for code, value in zip(kept, row, strict=True) if math.isnan(value)),
        )
        for key, score, places, row in zip(objects, scores, zip(*trials, strict=True), matrix, strict=True)
    ]
    return tuple(sorted(standings, key=lambda standing: standing.place))
