"""One worker against two: a made fleet's analyses on PostgreSQL and Redis, each worker a real process.

Needs `initdb` and `redis-server`; it starts servers of its own.
"""

import os
import statistics
import time
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import django
from tabulate import tabulate

from tests.processes.harness import ZVENO, Installation, PostgreSQL, Redis

PLANTS = 5
ATTRIBUTES = ("unit", "device", "cause", "month")
REPEATS = 3


def make_fleet():
    from django.contrib.auth.models import User
    from django.core.management import call_command

    from core.plants.models import Equipment, Grant, Origin, Plant, Role
    from reliability.demo import add_made_log

    call_command("migrate", verbosity=0)
    engineer, plants = User.objects.create_user("engineer"), []
    for number in range(PLANTS):
        plant = Plant.objects.create(code=f"made-{number}", name=f"Made plant {number}", origin=Origin.MADE)
        for unit in "12345678":
            Equipment.objects.create(plant=plant, name=unit, capacity_mw=300)
        Grant.objects.create(user=engineer, plant=plant, role=Role.ENGINEER)
        add_made_log(plant)
        plants.append(plant)
    return engineer, plants


def analyse(engineer, plants):
    """One job: the plants pooled and each alone, by each attribute. Its seconds, and all its results."""
    from reliability.kinds import all_kinds
    from reliability.methods.rules import Rule
    from reliability.models import Analysis
    from reliability.services import analyses
    from reliability.services.study import Settings

    Analysis.objects.all().delete()
    codes = tuple(plant.code for plant in plants)
    settings = Settings(ATTRIBUTES, rule=Rule.STRICT, plants=codes, each_plant=True)
    job = analyses.start(plants[0], engineer, all_kinds()["outages"].method, settings)
    while not job.is_finished:
        time.sleep(0.1)
        job.refresh_from_db()
    if job.error:
        raise SystemExit(job.error)
    results = list(Analysis.objects.order_by("pk").values_list("result", flat=True))
    return (job.finished_at - job.created_at).total_seconds(), results


def measure(installation):
    engineer, plants = make_fleet()
    rows, first = [], None
    for workers in (1, 2):
        installation.worker(concurrency=1)
        analyse(engineer, plants)  # the new worker imports its libraries
        runs = [analyse(engineer, plants) for _ in range(REPEATS)]
        seconds = statistics.median(taken for taken, _results in runs)
        first = first or (seconds, runs[0][1])
        same = all(results == first[1] for _taken, results in runs)
        rows.append([workers, f"{seconds:.2f}", f"{first[0] / seconds:.2f}×", "yes" if same else "NO"])
    return rows


def main():
    with (
        TemporaryDirectory() as folder,
        closing(PostgreSQL().start()) as postgresql,
        closing(Redis().start()) as redis,
        # One thread each for numpy, or a single worker would already use both cores.
        Installation(
            Path(folder, "home"),
            ZVENO,
            DATABASE_URL=postgresql.new_database(),
            REDIS_URL=redis.url,
            OPENBLAS_NUM_THREADS=1,
        ) as installation,
    ):
        os.environ.update(installation.environment, DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        rows = measure(installation)
    tasks = (PLANTS + 1) * len(ATTRIBUTES)
    print(f"{PLANTS} made plants, pooled and each alone, by {len(ATTRIBUTES)} attributes: {tasks} Celery tasks.")
    print(f"The strict rule; the median of {REPEATS} runs on {os.cpu_count()} cores.\n")
    print(tabulate(rows, ["workers", "seconds", "speed", "same results"], "github", disable_numparse=True))


if __name__ == "__main__":
    main()
