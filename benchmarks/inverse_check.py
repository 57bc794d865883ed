"""The inverse check of the tests on durations: how often each rule is wrong on made plants whose truth is known."""

import argparse

import numpy as np
from tabulate import tabulate

from benchmarks.inverse_check_counts import DURATIONS
from reliability.columns import Column
from reliability.methods.clusters import find_clusters
from reliability.methods.rules import Criterion, Pool, Rule

SLOWER = 3


def made_column(random, events, varieties):
    return Column(random.integers(0, varieties, events).astype(np.int32), tuple(map(str, range(varieties))))


def rule_rates(law, rule, plants, events=44, units=8):
    """The shares of plants in which any of the identical units is flagged, and in which a slow one is found."""
    random, alarms, found = np.random.default_rng([events, units]), 0, 0
    for plant in range(plants):
        unit, criterion = made_column(random, events, units), Criterion(rule, seed=plant)
        hours = DURATIONS[law](random, np.ones(events))
        alarms += any(group.verdict.differs for group in Pool(hours, criterion).judge({"unit": unit}))
        hours = DURATIONS[law](random, np.where(unit.codes == 0, SLOWER, 1.0))
        judged = Pool(hours, criterion).judge({"unit": unit})
        found += any(group.variety == "0" and group.verdict == "longer" for group in judged)
    return alarms / plants, found / plants


def cluster_rates(law, plants, events=200):
    """The shares of logs in which the strict search finds anything in pure noise, and finds a slow device."""
    random, alarms, found = np.random.default_rng(events), 0, 0
    for plant in range(plants):
        columns = {
            name: made_column(random, events, count) for name, count in [("unit", 8), ("device", 5), ("month", 12)]
        }
        criterion = Criterion(Rule.STRICT, seed=plant)
        alarms += bool(find_clusters(Pool(DURATIONS[law](random, np.ones(events)), criterion), columns).clusters)
        hours = DURATIONS[law](random, np.where(columns["device"].codes == 0, SLOWER, 1.0))
        found += any(c.where.get("device") == "0" for c in find_clusters(Pool(hours, criterion), columns).clusters)
    return alarms / plants, found / plants


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--plants", type=int, default=100, help="made plants for each cell; a fifth for the larger logs"
    )
    plants = parser.parse_args().plants
    few = plants // 5
    checks = {
        **{f"`{rule}`, 8 units, 44 events": (plants, lambda law, r=rule: rule_rates(law, r, plants)) for rule in Rule},
        "`strict`, 150 units, 6,000 events": (few, lambda law: rule_rates(law, Rule.STRICT, few, 6_000, 150)),
        "`strict` clusters, 200 events": (few, lambda law: cluster_rates(law, few)),
    }
    table = [
        [name, f"{count:,}", *("{:.1%} / {:.0%}".format(*check(law)) for law in DURATIONS)]
        for name, (count, check) in checks.items()
    ]
    print(tabulate(table, ["test", "plants", *DURATIONS], "github", disable_numparse=True))
    print(f"\nIn each cell: any false alarm among identical units / one that is {SLOWER} times slower is found.")


if __name__ == "__main__":
    main()
