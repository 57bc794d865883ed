"""A day of the RTS-GMLC test system's 73 thermal units: from the schedule to a stored draft.

    python -m benchmarks.day_plan [FOLDER]

FOLDER holds rts_gmlc_gen.csv and rts_gmlc_DAY_AHEAD_regional_Load.csv (github.com/GridMod/RTS-GMLC). The system's own
ramp rates never bind on 15 July, so the day is also planned at a tenth of them. The peer is the textbook linear
programme handed to HiGHS whole; it gives the least fuel, unrounded.
"""

import datetime as dt
import os
import sys
import time
from pathlib import Path

import django
import numpy as np
from scipy import sparse
from scipy.optimize import linprog
from tabulate import tabulate

from tests.loaddispatch import rts
from tests.needs import real_file

START = dt.datetime(2020, 7, 15, tzinfo=dt.UTC)


def best_of_three(work):
    runs = []
    for _ in range(3):
        began = time.perf_counter()
        result = work()
        runs.append(time.perf_counter() - began)
    return min(runs), result


def textbook_fuel(units, loads, minutes, ramp_share):
    points = np.array([unit.curve.points for unit in units])
    widths, rises = np.diff(points[..., 0]).ravel(), np.diff(points[..., 1]).ravel()
    by_unit = sparse.kron(sparse.eye(len(units)), np.ones((1, 3)))
    change = sparse.kron(np.diff(np.eye(len(loads)), axis=0), by_unit)
    found = linprog(
        np.tile(rises / widths, len(loads)),
        A_ub=sparse.vstack([change, -change]),
        b_ub=np.tile([unit.ramp_mw_per_min * ramp_share * minutes for unit in units], 2 * (len(loads) - 1)),
        A_eq=sparse.kron(sparse.eye(len(loads)), np.ones((1, len(widths)))),
        b_eq=loads - points[:, 0, 0].sum(),
        bounds=[(0, width) for width in np.tile(widths, len(loads))],
    )
    return (found.fun + len(loads) * points[:, 0, 1].sum()) * minutes / 60


def make_plant(units, ramp_share):
    from core.plants.models import Equipment, Plant
    from loaddispatch.models import UnitSettings

    plant = Plant.objects.create(code=f"rts-{Plant.objects.count()}", name="RTS-GMLC")
    for unit in units:
        UnitSettings.objects.create(
            unit=Equipment.objects.create(plant=plant, name=unit.name, capacity_mw=unit.max_mw),
            min_mw=unit.min_mw,
            ramp_mw_per_min=unit.ramp_mw_per_min * ramp_share,
            score=unit.score,
            points=unit.curve.points,
        )
    return plant


def measure(units, hourly, minutes, ramp_share):
    from django.contrib.auth.models import User

    from loaddispatch.methods.sharing import Mode
    from loaddispatch.schedule import Period
    from loaddispatch.services.plans import draft

    loads = np.interp(np.arange(0, 24, minutes / 60), range(24), hourly).round(1)
    step, plant = dt.timedelta(minutes=minutes), make_plant(units, ramp_share)
    schedule = [Period(START + place * step, START + (place + 1) * step, mw) for place, mw in enumerate(loads.tolist())]
    user, _ = User.objects.get_or_create(username="shift")
    for mode in Mode:
        seconds, plan = best_of_three(lambda mode=mode: draft(plant, user, schedule, mode))
        intervals = list(plan.intervals.all())
        moved = sum(interval.moved_by_ramps for interval in intervals)
        yield len(loads), ramp_share, mode.value, seconds, moved, sum(each.fuel for each in intervals) * minutes / 60
    seconds, fuel = best_of_three(lambda: textbook_fuel(units, loads, minutes, ramp_share))
    yield len(loads), ramp_share, "peer: the solver alone", seconds, None, fuel


def main():
    find = Path(sys.argv[1]).joinpath if sys.argv[1:] else real_file
    units = rts.thermal_units(find("rts_gmlc_gen.csv"))
    hourly = rts.loads_of_15_july(find("rts_gmlc_DAY_AHEAD_regional_Load.csv"))
    os.environ.pop("DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"  # a scratch database
    django.setup()
    from django.core.management import call_command

    call_command("migrate", verbosity=0)
    rows = [row for case in ((60, 1), (30, 1), (30, 0.1)) for row in measure(units, hourly, *case)]
    headers = ["intervals", "ramp rates ×", "mode", "seconds", "intervals moved", "heat, MMBtu"]
    print(tabulate(rows, headers, tablefmt="github", floatfmt=("", "g", "", ".2f", "", ",.0f")))


if __name__ == "__main__":
    main()
