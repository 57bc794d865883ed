"""All 4,094 unions of twelve months on 600 made events, with risks, family risks and verdicts."""

import numpy as np
from tabulate import tabulate

from benchmarks.risks import timed
from reliability.columns import Column
from reliability.methods.rules import Criterion, Pool
from reliability.methods.unions import all_unions

EVENTS = 600
WINTER = ("1", "2", "12")


def main():
    random = np.random.default_rng(0)
    month = Column.of(str(number) for number in random.integers(1, 13, EVENTS))
    smooth = random.lognormal(2, 1, EVENTS) * np.where(month.mask(*WINTER), 2, 1)
    table = []
    for name, hours in {"lognormal": smooth, "rounded to half hours": np.ceil(2 * smooth) / 2}.items():
        unions, seconds = timed(lambda hours=hours: all_unions(Pool(hours, Criterion()), month), 5)
        firmest = next(union for union in unions if union.verdict == "longer")
        table.append([name, f"{len(unions):,}", f"{seconds:.2f}", ", ".join(firmest.varieties)])
    headers = ["durations", "unions", "median time, s", f"firmest longer union (planted: {', '.join(WINTER)})"]
    print(tabulate(table, headers, "github", disable_numparse=True))


if __name__ == "__main__":
    main()
