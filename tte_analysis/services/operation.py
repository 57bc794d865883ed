"""How the crews ran their objects in a month, beside the condition that those objects are in."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import fmean

from django.utils.translation import gettext as _

from tte_analysis.methods.operation import Operation, judge_operation
from tte_analysis.methods.table import TooFewObjects, places_of
from tte_analysis.services.comparison import PlantComparison, TooLittleData


@dataclass(frozen=True)
class Condition:
    score: float
    place: int
    months: int


def operation_of(comparison: PlantComparison) -> Operation:
    try:
        return judge_operation(comparison.values, comparison.shifted(-1).values, comparison.monthly_indicators)
    except TooFewObjects:
        raise TooLittleData(
            _(
                "Marks need at least two objects that ran, and an indicator that a crew can "
                "affect and in which they differ."
            )
        ) from None


def condition_of(comparison: PlantComparison) -> dict[str, Condition]:
    """The mean score over the last twelve months of each object that ran in this one."""
    scores = defaultdict(list)
    for month in comparison.year:
        for standing in month.ranking.standings if month.comparable else ():
            if standing.key in comparison.values:
                scores[standing.key].append(standing.score)
    means = [fmean(each) for each in scores.values()]
    return {
        name: Condition(mean, place, len(scores[name]))
        for name, mean, place in zip(scores, means, places_of(means), strict=True)
    }
