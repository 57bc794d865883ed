"""The 44 published outages, read without the product's reader."""

import csv

import numpy as np

from reliability.columns import Column
from reliability.methods.rules import Criterion, Engine, Pool, Rule
from tests.needs import PUBLISHED

FILE = PUBLISHED / "forced_outages.csv"
_ROWS = list(csv.DictReader(FILE.read_text(encoding="utf-8").splitlines()))
HOURS = np.array([float(row["hours"]) for row in _ROWS])
COLUMNS = {name: Column.of(row[name] for row in _ROWS) for name in ("unit", "device")}


def pool_of(hours=HOURS, rule="fiducial", alpha=0.05, engine="exact"):
    return Pool(hours, Criterion(Rule(rule), alpha, Engine(engine)))
