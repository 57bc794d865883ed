"""The RTS-GMLC test system (DOE/NREL/Alliance), read where it lies."""

import csv

from loaddispatch.methods.curves import Points
from loaddispatch.methods.fleet import Unit


def _rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def thermal_units(path):
    """Curves are in MMBtu/h. The system has no scores, so they are made: a fixed spread from −0.5 to 0.5."""
    units = []
    for row in _rows(path):
        if row["Fuel"] not in ("Coal", "NG", "Oil", "Nuclear"):
            continue
        loads = [float(row[f"Output_pct_{i}"]) * float(row["PMax MW"]) for i in range(4)]
        heat = [float(row["HR_avg_0"]) * loads[0] / 1000]
        for i in (1, 2, 3):
            heat.append(heat[-1] + float(row[f"HR_incr_{i}"]) * (loads[i] - loads[i - 1]) / 1000)
        curve = Points(tuple(zip(loads, heat, strict=True)))
        limits = float(row["PMin MW"]), float(row["PMax MW"])
        score = len(units) * 37 % 101 / 100 - 0.5
        units.append(Unit(row["GEN UID"], *limits, score, curve, float(row["Ramp Rate MW/Min"])))
    return tuple(units)


def loads_of_15_july(path):
    return [
        sum(float(row[region]) for region in "123") for row in _rows(path) if (row["Month"], row["Day"]) == ("7", "15")
    ]
