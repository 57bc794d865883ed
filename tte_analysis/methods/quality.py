"""Did a repair, or a spell in conservation, leave the object better or worse? The grading rule is reconstructed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from .table import Criterion, Values

UNSATISFACTORY, GOOD, EXEMPLARY = 2, 4, 5


@dataclass(frozen=True)
class Grade:
    indicator: str
    before: float
    plant_mean_before: float
    plant_best_before: float | None
    after: float
    change: int
    """1 if the indicator improved, -1 if it worsened, else 0."""
    grade: int


@dataclass(frozen=True)
class Quality:
    grades: tuple[Grade, ...]
    ungraded: tuple[str, ...] = ()
    """Indicators known on one side only."""

    @property
    def failed(self) -> tuple[Grade, ...]:
        return tuple(each for each in self.grades if each.grade == UNSATISFACTORY)

    @property
    def meets(self) -> bool:
        return not self.failed

    @property
    def improved(self) -> int:
        return sum(each.change > 0 for each in self.grades)

    @property
    def worsened(self) -> int:
        return sum(each.change < 0 for each in self.grades)


class NothingToGrade(ValueError):
    """No indicator is known both before and after."""


def grade(criterion: Criterion, before: float, mean: float, after: float, best: float | None = None) -> Grade:
    change = criterion.compare(after, before)
    points = UNSATISFACTORY + (change >= 0) + (criterion.compare(after, mean) >= 0)
    if points == GOOD and best is not None and criterion.compare(after, best) >= 0:
        points = EXEMPLARY
    return Grade(criterion.code, before, mean, best, after, change, points)


def judge(key: str, plant_before: Values, after: Mapping[str, float], criteria: Sequence[Criterion]) -> Quality:
    """Grade an object's month after the work against its own and the whole plant's month before."""
    before = plant_before[key]
    grades = []
    for criterion in criteria:
        code = criterion.code
        if code in before and code in after:
            plant = [row[code] for row in plant_before.values() if code in row]
            # An object that ran alone says nothing of what the plant's best can do.
            best = (max if criterion.higher_is_better else min)(plant) if len(plant) > 1 else None
            grades.append(grade(criterion, before[code], fmean(plant), after[code], best))
    if not grades:
        raise NothingToGrade
    return Quality(
        tuple(grades), tuple(each.code for each in criteria if (each.code in before) != (each.code in after))
    )
