"""The demonstration's monthly indicators: made, seeded, and with the truths planted that docs/demonstration.md lists.

Equipment wears between repairs and every repair restores it, but for the one that is meant to fail. The efficiencies,
the heat rate and the fuel follow from the other indicators, so the values agree with each other and with the log.
"""

import datetime as dt
import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tte_analysis.indicators import FUEL, OUTPUT

SEED = 4
CAPACITY_MW = 300
WELL_REPAIRED, BADLY_REPAIRED, FOULING = "2", "3", "5"
NOMINAL = {
    **{"net_efficiency": 88.5, "flue_gas_temp": 126, "excess_air": 1.1, "heat_rate": 8100},
    **{"live_steam_temp": 540, "reheat_steam_temp": 540, "specific_fuel_use": 325},
}


class Habit(NamedTuple):
    """`step` is how far units differ, signed so that it points to the worse."""

    usual: float
    step: float
    digits: int
    summer: float = 0


_HABITS = {
    "flue_gas_temp": Habit(128, 3, 1, summer=2),
    "excess_air": Habit(1.12, 0.02, 3),
    "air_inleakage": Habit(22, 2, 1),
    "air_temp_after_heater": Habit(298, -4, 1, summer=1.5),
    "aux_power_share": Habit(2.3, 0.08, 2, summer=0.02),
    "aux_heat_share": Habit(1.8, 0.12, 2, summer=-0.08),
    "feedwater_temp": Habit(268, -2, 1),
    "condenser_vacuum": Habit(95.2, -0.4, 2, summer=-0.5),
    "terminal_difference": Habit(6, 0.7, 1),
    "live_steam_temp": Habit(537, -1.2, 1),
    "reheat_steam_temp": Habit(536, -1.6, 1),
    "turbine_aux_power_share": Habit(1.5, 0.06, 2, summer=0.05),
}
_OF_BOILER = list(_HABITS)[:7]
# In steps: the first boiler and turbine have weak links for their operators' pages to show.
_LEANINGS = {"1": {"excess_air": 2.2, "aux_heat_share": 1.5, "condenser_vacuum": 1.6, "terminal_difference": 1.9}}
_WEAR_IN_A_MONTH, _NOISE = 0.04, 0.22
_BOTCHED = {"air_inleakage": 3.2, "aux_power_share": 2.4, "air_temp_after_heater": 1.8}
_FOULING_IN_A_MONTH = {"flue_gas_temp": 0.7, "air_temp_after_heater": 0.3}


def made_months(
    unit: str, service_hours: Mapping[dt.date, float], stops: Sequence[tuple[dt.date, dt.date, bool]]
) -> dict[dt.date, dict[str, float]]:
    """A unit's values, with its boiler's and its turbine's, in each month in which it ran.

    `stops` gives, oldest first, the months before and after each long stop, and whether it was a repair.
    """
    rng = np.random.default_rng([SEED, int(unit)])
    leanings = {code: rng.uniform(-1.1, 1.1) for code in _HABITS} | _LEANINGS.get(unit, {})
    before_of = {after: before for before, after, _ in stops}
    repaired = [after for _, after, repair in stops if repair]
    raw: dict[dt.date, dict[str, float]] = {}
    age = 6
    for month, hours in service_hours.items():
        age = 0 if month in repaired else age + 1
        steps = {code: leanings[code] + _WEAR_IN_A_MONTH * age + rng.normal(0, _NOISE) for code in _HABITS}
        steps = _with_planted(unit, steps, age if month >= repaired[-1] else None)
        season = math.cos((month.month - 7) * math.pi / 6)
        row = {code: h.usual + h.step * steps[code] + h.summer * season for code, h in _HABITS.items()}
        row["load_factor"] = 76 + 6 * season**2 + rng.normal(0, 3)
        if before := raw.get(before_of.get(month, month)):
            botched = _BOTCHED if unit == BADLY_REPAIRED and month == repaired[-1] else {}
            row = _no_worse_than(before, row, but=botched)
        if hours > 0:
            raw[month] = row
    return {month: _completed(row, service_hours[month]) for month, row in raw.items()}


def _with_planted(unit: str, steps: dict[str, float], months_since_last_repair: int | None) -> dict[str, float]:
    if unit == WELL_REPAIRED:
        shift = 1.2 if months_since_last_repair is None else -2.4
        return steps | {code: steps[code] / 3 + shift for code in _OF_BOILER}
    if months_since_last_repair is None:
        return steps
    if unit == BADLY_REPAIRED:
        return steps | {code: max(steps[code], 0) + harm for code, harm in _BOTCHED.items()}
    if unit == FOULING:
        return steps | {
            code: steps[code] + rate * months_since_last_repair for code, rate in _FOULING_IN_A_MONTH.items()
        }
    return steps


def _no_worse_than(before: dict[str, float], row: dict[str, float], but: Mapping[str, float]) -> dict[str, float]:
    """Chance and the season must not fail a repair that was not planted to fail."""
    mended = {
        code: (min if habit.step > 0 else max)(row[code], before[code] - habit.step / 10)
        for code, habit in _HABITS.items()
        if code not in but
    }
    return row | mended | {"load_factor": max(row["load_factor"], before["load_factor"] + 0.5)}


def _completed(row: dict[str, float], hours: float) -> dict[str, float]:
    """A rough heat balance of a gas-and-oil unit."""
    load = row["load_factor"] / 100
    flue_loss = (row["flue_gas_temp"] - 20) * (0.005 + 0.038 * (row["excess_air"] + row["air_inleakage"] / 100))
    net = 99 - flue_loss - 1.2 * row["aux_power_share"] - row["aux_heat_share"]
    heat_rate = 8000 * (
        1
        + 0.009 * (95.5 - row["condenser_vacuum"])
        + 0.0003 * (540 - row["live_steam_temp"])
        + 0.0002 * (540 - row["reheat_steam_temp"])
        + 0.0003 * (270 - row["feedwater_temp"])
        + 0.04 * (1 - load)
    )
    fuel_use = heat_rate / 29.308 / (net / 100) / (0.985 - row["turbine_aux_power_share"] / 100)
    steam, output = 3.15 * CAPACITY_MW * load, CAPACITY_MW * load * hours
    return {
        **{code: round(row[code], habit.digits) for code, habit in _HABITS.items()},
        "steam_output": round(steam, 0),
        "feedwater_flow": round(1.02 * steam, 0),
        "gross_heat_output": round(2.7 * steam, 0),
        "flue_gas_loss": round(flue_loss, 2),
        "gross_efficiency": round(99 - flue_loss, 2),
        "net_efficiency": round(net, 2),
        "heat_rate": round(heat_rate, 0),
        "load_factor": round(row["load_factor"], 1),
        "unit_aux_power_share": round(row["aux_power_share"] + row["turbine_aux_power_share"] + 0.4, 2),
        "specific_fuel_use": round(fuel_use, 1),
        OUTPUT: round(output, 0),
        FUEL: round(output * fuel_use / 1000, 0),
    }
