"""The published month and forms, read without the product's reader."""

import csv

from tests.needs import PUBLISHED
from tte_analysis.methods.table import Criterion


def rows(name):
    with (PUBLISHED / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


CRITERIA = [
    Criterion(row["code"], row["better"] == "higher", row["set_by_load"] == "yes") for row in rows("indicators.csv")
]
MONTH = {
    row["unit"]: {code: float(value) for code, value in row.items() if code != "unit"}
    for row in rows("boiler_month.csv")
}
SCORES = dict(zip("12345678", [-0.242, 0.135, 0.070, -0.115, 0.506, -0.112, -0.109, -0.131], strict=True))
KEPT = ["net_efficiency", "steam_output", "flue_gas_temp", "air_inleakage", "excess_air"]
