"""Units as the sharing sees them, and what to start or stop when they cannot carry a load."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from loaddispatch.methods.curves import Curve

# Far below any meter's precision; it only absorbs the error of adding floats.
NOISE_MW = 1e-7
_SEARCH_STEPS = 20_000


@dataclass(frozen=True)
class Unit:
    name: str
    min_mw: float
    max_mw: float
    score: float = 0.0
    curve: Curve | None = None
    ramp_mw_per_min: float | None = None

    def __post_init__(self) -> None:
        if not (0 <= self.min_mw <= self.max_mw < math.inf and math.isfinite(self.score)):
            raise ValueError(f"unit {self.name} needs 0 ≤ min_mw ≤ max_mw and a finite score")


@dataclass(eq=False)
class CannotCarry(ValueError):
    """The load lies outside what the units can give. `start` and `stop` are empty if no such change would do."""

    plant_mw: float
    least_mw: float
    most_mw: float
    start: tuple[str, ...] = ()
    stop: tuple[str, ...] = ()


@dataclass(eq=False)
class MissingCurves(ValueError):
    units: tuple[str, ...]


def carrying_range(units: Sequence[Unit]) -> tuple[float, float]:
    return math.fsum(unit.min_mw for unit in units), math.fsum(unit.max_mw for unit in units)


def refusal(
    plant_mw: float, least_mw: float, most_mw: float, running: Sequence[Unit], standby: Sequence[Unit]
) -> CannotCarry:
    """Names the units to start, best first, or to stop, worst first, that bring the load within reach."""
    if plant_mw > most_mw:
        offers = [(unit.name, unit.max_mw, unit.min_mw) for unit in sorted(standby, key=lambda unit: -unit.score)]
        start = _first_that_suffice(offers, plant_mw - most_mw, plant_mw - least_mw)
        return CannotCarry(plant_mw, least_mw, most_mw, start=start)
    offers = [(unit.name, unit.min_mw, unit.max_mw) for unit in sorted(running, key=lambda unit: unit.score)]
    stop = _first_that_suffice(offers, least_mw - plant_mw, most_mw - plant_mw)
    return CannotCarry(plant_mw, least_mw, most_mw, stop=stop)


def _first_that_suffice(offers: list[tuple[str, float, float]], needed: float, allowed: float) -> tuple[str, ...]:
    """The earliest (name, gain, cost) offers whose gains reach `needed` while their costs stay within `allowed`.

    The cost is the other end of the range: starting a large unit can lift the plant's minimum above the load.
    """
    offers = [offer for offer in offers if offer[1] > 0]
    open_choices: list[tuple[int, tuple[str, ...], float, float]] = [(0, (), 0.0, 0.0)]
    for _ in range(_SEARCH_STEPS):
        if not open_choices:
            break
        position, names, gain, cost = open_choices.pop()
        if cost > allowed + NOISE_MW:
            continue
        if gain >= needed - NOISE_MW:
            return names
        if position < len(offers):
            name, more_gain, more_cost = offers[position]
            open_choices.append((position + 1, names, gain, cost))
            open_choices.append((position + 1, (*names, name), gain + more_gain, cost + more_cost))
    return ()
