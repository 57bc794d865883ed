"""Values that are more likely a slip of the pen than the truth."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Literal, get_args

from .table import Criterion

HISTORY_MONTHS = 12
SHORTEST_HISTORY = 5
# A year's months give a rough spread, so the bar is high: about one sound value in a thousand passes it.
SPREADS = 8
# A very steady indicator has almost no spread, yet a few per cent off is still no slip.
LEAST_SHARE = 0.05
_MAD_TO_SIGMA = 1.4826

# The plainest first.
Cause = Literal["above_range", "net_above_gross", "below_range", "far_from_history"]
CAUSES: tuple[Cause, ...] = get_args(Cause)


@dataclass(frozen=True)
class Slip:
    indicator: str
    value: float
    cause: Cause
    reference: float
    """The limit that was passed, the gross efficiency, or the object's usual value."""


def find_slips(
    values: Mapping[str, float], history: Sequence[Mapping[str, float]], criteria: Sequence[Criterion]
) -> Iterator[Slip]:
    """Check one object's month against the catalogue and its own earlier months, given oldest first."""
    recent = history[-HISTORY_MONTHS:]
    for criterion in criteria:
        code = criterion.code
        value = values.get(code)
        if value is None:
            continue
        if criterion.low is not None and value < criterion.low:
            yield Slip(code, value, "below_range", criterion.low)
        elif criterion.high is not None and value > criterion.high:
            yield Slip(code, value, "above_range", criterion.high)
        elif code == "net_efficiency" and value > values.get("gross_efficiency", value):
            yield Slip(code, value, "net_above_gross", values["gross_efficiency"])
        elif not criterion.set_by_load:
            usual = _usual_if_far(value, [month[code] for month in recent if code in month], criterion.precision)
            if usual is not None:
                yield Slip(code, value, "far_from_history", usual)


def _usual_if_far(value: float, earlier: list[float], precision: float) -> float | None:
    if len(earlier) < SHORTEST_HISTORY:
        return None
    usual = median(earlier)
    distance = abs(value - usual)
    if distance <= max(LEAST_SHARE * abs(usual), precision):
        return None
    bar = SPREADS * _MAD_TO_SIGMA * median(abs(each - usual) for each in earlier)
    # A value that repeats last month's is a new level, as after a repair, and not a slip.
    return usual if distance > bar and abs(value - earlier[-1]) > distance / 2 else None
