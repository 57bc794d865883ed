"""What every comparison takes: indicators, and each object's values of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
# Object → indicator code → value. A value that is not known is absent, and so is an object that did not run.
Values = Mapping[str, Mapping[str, float]]

# Relative differences below this come from floating-point arithmetic, not from the plant.
NOISE = 1e-9


@dataclass(frozen=True)
class Criterion:
    """An indicator as the mathematics sees it. Lists of them are in order of priority."""

    code: str
    higher_is_better: bool
    set_by_load: bool = False
    precision: float = 0.0
    low: float | None = None
    high: float | None = None

    @property
    def sign(self) -> int:
        return 1 if self.higher_is_better else -1

    def compare(self, value: float, reference: float) -> int:
        """1 if the value is better than the reference, -1 if it is worse, else 0."""
        gain = self.sign * (value - reference)
        if abs(gain) <= NOISE * max(abs(value), abs(reference)):
            return 0
        return 1 if gain > 0 else -1

    def tells_apart(self, values: Floats) -> bool:
        """Whether the known values spread further than they can be measured."""
        known = values[~np.isnan(values)]
        return known.size > 1 and bool(np.ptp(known) > self.precision + NOISE * np.abs(known).max())


class TooFewObjects(ValueError):
    def __init__(self, found: int) -> None:
        super().__init__(f"{found} objects cannot be compared")
        self.found = found


def columns_of(values: Values, criteria: Iterable[Criterion]) -> tuple[list[str], dict[Criterion, Floats]]:
    """The objects that have any of the indicators, and a column for each indicator that any of them has."""
    present = [criterion for criterion in criteria if any(criterion.code in row for row in values.values())]
    objects = [key for key, row in values.items() if any(criterion.code in row for criterion in present)]
    if len(objects) < 2:
        raise TooFewObjects(len(objects))
    return objects, {
        criterion: np.array([values[key].get(criterion.code, np.nan) for key in objects], dtype=float)
        for criterion in present
    }


def places_of(scores: Sequence[float] | Floats) -> list[int]:
    """Places by falling score. Equal scores share a place, and the next one skips: 1, 1, 3."""
    array = np.asarray(scores, dtype=float)
    return (1 + (array[None, :] > array[:, None] + NOISE).sum(axis=1)).tolist()
