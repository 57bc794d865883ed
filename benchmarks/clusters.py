"""The strict cluster search on a made log with planted causes, beside pysubgroup's beam search of depth 3.

The peer is tried where it is installed: see benchmarks/requirements.txt.
"""

import importlib.util
import time
import tracemalloc

import numpy as np
from tabulate import tabulate

from reliability.columns import Column
from reliability.methods.clusters import find_clusters
from reliability.methods.rules import Criterion, Pool, Rule

VARIETIES = {"fuel": 3, "shift": 4, "maker": 6, "unit": 8, "month": 12, "crew": 20, "cause": 30, "device": 40}
PLANTED = [({"device": "7"}, 2.0), ({"unit": "1", "month": "3"}, 3.0), ({"crew": "2"}, 0.5)]


def made_log(events):
    random = np.random.default_rng(0)
    columns = {
        name: Column(random.integers(0, count, events).astype(np.int32), tuple(map(str, range(count))))
        for name, count in VARIETIES.items()
    }
    hours = random.lognormal(3, 1.1, events)
    for where, factor in PLANTED:
        hours[np.all([columns[name].mask(variety) for name, variety in where.items()], axis=0)] *= factor
    return hours, columns


def by_zveno(hours, columns):
    return [cluster.where for cluster in find_clusters(Pool(hours, Criterion(Rule.STRICT)), columns).clusters]


def by_pysubgroup(hours, columns):
    import pandas
    import pysubgroup

    frame = pandas.DataFrame({name: np.array(column.values(), dtype=object) for name, column in columns.items()})
    selectors = [pysubgroup.EqualitySelector(name, v) for name, column in columns.items() for v in column.varieties]
    task = pysubgroup.SubgroupDiscoveryTask(
        frame.astype("category").assign(hours=hours),
        pysubgroup.NumericTarget("hours"),
        selectors,
        result_set_size=10,
        depth=3,
        qf=pysubgroup.StandardQFNumeric(0.5),
    )
    found = pysubgroup.BeamSearch().execute(task).to_descriptions()
    return [{s.attribute_name: s.attribute_value for s in group.selectors} for _quality, group in found]


def measure(name, search, events):
    log = made_log(events)
    began = time.perf_counter()
    found = search(*log)
    seconds = time.perf_counter() - began
    memory = "not measured"
    if search is by_zveno:
        tracemalloc.start()  # in a run of its own, as tracing slows it
        search(*made_log(events))
        memory = f"{tracemalloc.get_traced_memory()[1] / 2**20:,.0f}"
        tracemalloc.stop()
    recovered = f"{sum(where in found for where, _factor in PLANTED)} of {len(PLANTED)}"
    return seconds, [name, f"{events:,}", f"{seconds:.2f}", memory, recovered, "; ".join(map(describe, found))]


def describe(where):
    return " & ".join(f"{name}={variety}" for name, variety in sorted(where.items()))


def main():
    by_zveno(*made_log(2_000))  # so that imports are not timed
    (small, first), (large, second) = (measure("Zveno, strict", by_zveno, events) for events in (100_000, 1_000_000))
    table, notes = [first, second], [f"A million events take {large / small:.1f} times as long as 100,000."]
    if importlib.util.find_spec("pysubgroup"):
        peer, row = measure("pysubgroup, beam of depth 3", by_pysubgroup, 100_000)
        table.append(row)
        notes.append(f"Zveno is {peer / small:.0f} times faster than pysubgroup, which looks for longer outages alone.")
    else:
        notes.append("pysubgroup is not installed here, so it was not run.")
    headers = ["search", "events", "time, s", "peak memory, MB", "planted causes", "found"]
    print(tabulate(table, headers, "github", disable_numparse=True))
    print("\nPlanted:", "; ".join(f"{describe(where)} × {factor}" for where, factor in PLANTED) + ".", *notes)


if __name__ == "__main__":
    main()
