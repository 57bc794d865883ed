"""How long each desk takes at a plant with 40 units and 20 years of data: `python -m benchmarks.desks`."""

import os
import statistics
import tempfile
import time

import django
from tabulate import tabulate

UNITS, YEARS, RUNS, LIMIT_MS = 40, 20, 9, 300


def measure() -> list[list[object]]:
    from django.db import connection, transaction
    from django.test import Client
    from django.test.utils import CaptureQueriesContext

    from benchmarks.made_plant import made_plant
    from core.plants.models import Role
    from core.system.installation import migrate
    from core.system.server import warm_up

    warm_up()
    migrate()
    with transaction.atomic():
        plant, people = made_plant("large", UNITS, YEARS)
    print(
        f"Made data: {UNITS} units, {YEARS} years, "
        f"{plant.events.count():,} events, {plant.month_records.count():,} monthly records.\n"
    )
    rows: list[list[object]] = []
    for role in Role:
        client = Client(headers={"Accept-Language": "ru", "Host": "localhost"})
        client.force_login(people[role])
        client.get("/plants/large/")
        with CaptureQueriesContext(connection) as queries:
            assert client.get("/plants/large/").status_code == 200
        count, clock, processor = len(queries), [], []
        for _ in range(RUNS):
            started = time.perf_counter(), time.process_time()
            client.get("/plants/large/")
            clock.append((time.perf_counter() - started[0]) * 1000)
            processor.append((time.process_time() - started[1]) * 1000)
        median = statistics.median(clock)
        rows.append(
            [role.value, median, max(clock), statistics.median(processor), count, "yes" if median < LIMIT_MS else "no"]
        )
    connection.close()
    return rows


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        for name in ("DATABASE_URL", "REDIS_URL"):
            os.environ.pop(name, None)
        os.environ.update(ZVENO_HOME=home, DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        rows = measure()
    headers = ["desk", "median, ms", "slowest, ms", "processor, ms", "queries", f"under {LIMIT_MS} ms"]
    print(tabulate(rows, headers, "github", floatfmt=".0f"))


if __name__ == "__main__":
    main()
