"""Importing a made outage log of 100,000 and of 1,000,000 rows, as an upload does it.

Each size runs in a process of its own, on a SQLite database in a temporary folder. The peer is the same file taken in
the usual Django way, `csv` and `bulk_create`, with no checks.
"""

import argparse
import csv
import datetime as dt
import json
import os
import random
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

import psutil
from tabulate import tabulate

SIZES = (100_000, 1_000_000)
PEER_UP_TO = 100_000
HEADER = ["Блок", "Состояние", "Начало", "Окончание", "Узел", "Причина"]
MOMENT = "%d.%m.%Y %H:%M"
ROWS_A_UNIT = 2500


def write_log(path: Path, rows: int) -> None:
    """Twenty years of each unit, with semicolons, Russian words and cp1251."""
    chance = random.Random(1)
    with path.open("w", encoding="cp1251", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(HEADER)
        for row in range(rows):
            unit, place = divmod(row, ROWS_A_UNIT)
            start = dt.datetime(2001, 1, 1) + dt.timedelta(hours=70 * place, minutes=chance.randrange(1200))
            end = start + dt.timedelta(minutes=chance.randrange(90, 2900))  # longer than a clock change skips
            words = [f"узел {chance.randrange(30)}", f"причина {chance.randrange(200)}"]
            writer.writerow(
                [f"Б-{unit + 1}", chance.choice(["АР", "ТР", "ХР"]), f"{start:{MOMENT}}", f"{end:{MOMENT}}", *words]
            )


class PeakMemory(threading.Thread):
    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.megabytes = 0.0

    def run(self) -> None:
        process = psutil.Process()
        while True:
            self.megabytes = max(self.megabytes, process.memory_info().rss / 2**20)
            time.sleep(0.02)


def seconds(work: Callable[[], Any]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def measure(path: Path, rows: int) -> dict[str, float]:
    import django

    django.setup()
    from django.core.files import File
    from django.core.management import call_command

    from core.intake.services import confirming, uploads
    from core.plants.models import Plant
    from reliability.services.log import load_log

    call_command("migrate", verbosity=0)
    plant = Plant.objects.create(code="made", name="Made plant", timezone="Asia/Baku")
    with path.open("rb") as file:
        upload, again = (uploads.receive(plant, None, "events", File(file, path.name)) for _ in range(2))
    memory, reports = PeakMemory(), []
    memory.start()
    figures = {"Preview, s": seconds(lambda: uploads.save_preview(uploads.examine(upload, None)))}
    upload.refresh_from_db()
    reports.append(time.perf_counter())
    figures["Import, s"] = seconds(
        lambda: confirming.run_import(upload, None, False, lambda share: reports.append(time.perf_counter()))
    )
    figures["Longest wait for progress, s"] = max(b - a for a, b in pairwise([*reports, time.perf_counter()]))
    figures["Peak memory so far, MB"] = memory.megabytes
    assert plant.events.count() == rows
    figures["The same file again, s"] = seconds(lambda: confirming.run_import(again, None, False, lambda share: None))
    assert (again.new, again.changed, again.same) == (0, 0, rows)
    figures["Loading it for an analysis, s"] = seconds(lambda: load_log(plant))
    figures["Peak memory in all, MB"] = memory.megabytes
    if rows <= PEER_UP_TO:
        figures["Peer: csv and bulk_create, s"] = seconds(lambda: plain_django(path, plant))
    return figures


def plain_django(path: Path, plant: Any) -> None:
    from reliability.models import Event

    units, zone = dict(plant.equipment.values_list("name", "pk")), plant.zone
    states = {"АР": "forced", "ТР": "current_repair", "ХР": "cold_reserve"}
    events = []
    with path.open(encoding="cp1251", newline="") as file:
        for row in csv.DictReader(file, delimiter=";"):
            start, end = (dt.datetime.strptime(row[name], MOMENT).replace(tzinfo=zone) for name in HEADER[2:4])
            event = Event(
                plant=plant, equipment_id=units[row["Блок"]], state=states[row["Состояние"]], start=start, end=end
            )
            event.attributes = {name: row[name] for name in HEADER[4:]}
            events.append(event.fill_hours())
    Event.objects.bulk_create(events)


def in_own_process(rows: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.csv")
        write_log(path, rows)
        settings = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")}
        settings |= {"ZVENO_HOME": folder, "DJANGO_SETTINGS_MODULE": "config.settings"}
        command = [sys.executable, "-m", "benchmarks.imports", str(rows), "--measure", str(path)]
        return json.loads(subprocess.run(command, env=settings, check=True, stdout=subprocess.PIPE).stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", type=int, nargs="*", default=SIZES)
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    asked = parser.parse_args()
    if asked.measure:
        print(json.dumps(measure(asked.measure, asked.rows[0])))
        return
    results = [in_own_process(rows) for rows in asked.rows]
    first, last = results[0], results[-1]
    table = [
        [name, *(result.get(name) for result in results), last[name] / first[name] if name in last else None]
        for name in first
    ]
    headers = ["", *(f"{rows:,} rows" for rows in asked.rows), *["Ratio"] * (len(results) > 1)]
    print(tabulate([line[: len(headers)] for line in table], headers, tablefmt="github", floatfmt=",.1f"))


if __name__ == "__main__":
    main()
