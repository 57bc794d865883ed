"""Keep a data folder and a backup as this version writes them, for every later version's tests to open.

Run `python -m tools.store_version` once for each release that changes the models. All the data in them is the
demonstration's, and their password and tokens open nothing else.
"""

import json
import os
import sys
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import django

import core

STORED = Path(__file__).resolve().parent.parent / "tests" / "stored" / core.__version__
PASSWORD = "the stored demonstration"
MADE_LOG = "Блок;Начало;Окончание;Состояние;Причина\n3;01.02.2015 08:00;02.02.2015 20:30;аварийный;условные данные\n"


def main() -> None:
    if STORED.exists():
        sys.exit(f"{STORED} exists. What a version wrote is never replaced: raise the version first.")
    with TemporaryDirectory() as folder:
        os.environ.update(ZVENO_HOME=folder, ZVENO_LANGUAGE="ru", DJANGO_SETTINGS_MODULE="config.settings_demo")
        django.setup()
        from core.system import seeding

        seeding.ensure_built(print)
        facts = _use()
        STORED.mkdir(parents=True)
        (STORED / "facts.json").write_text(json.dumps(facts, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")
        _store()


def _use() -> dict[str, Any]:
    """Do what the demonstration leaves to its visitors, and note what a later version must still find."""
    from django.contrib.auth.models import User
    from django.test import Client
    from django.utils import timezone

    from core.intake.services import import_now
    from core.jobs.services import jobs_at_once
    from core.plants import tokens
    from core.plants.models import Plant
    from desks import review
    from reliability.periods import add_months

    plant, people = Plant.objects.get(code="demo"), {user.username: user for user in User.objects.all()}
    for name in ("engineer", "chief"):
        people[name].set_password(PASSWORD)
        people[name].save()
    closed, still_open = (add_months(plant.now().date().replace(day=1), -back) for back in (30, 1))
    with jobs_at_once():
        upload = import_now(plant, people["engineer"], "events", "журнал.csv", MADE_LOG.encode())
        review.close(plant, people["chief"], closed)
    issued = {name: tokens.issue(people[name], plant) for name in ("engineer", "shift", "scada")}
    moment = f"{timezone.now():%Y-%m-%dT%H:%M:%SZ}"
    client = Client(headers={"Host": "localhost", "Authorization": f"Token {issued['engineer']}"})
    return {
        "password": PASSWORD,
        "tokens": issued,
        "events": client.get("/api/v1/plants/demo/events/").json()["count"],
        "analysis": client.get("/api/v1/plants/demo/analyses/").json()["results"][0]["id"],
        "upload": {"id": upload.pk, "text": MADE_LOG},
        "closed_month": f"{closed:%Y-%m}",
        "open_month": f"{still_open:%Y-%m}",
        "planned_moment": moment,
        "setpoints": client.get("/api/v1/plants/demo/setpoints/", {"at": moment}).json()["setpoints"],
    }


def _store() -> None:
    from django.conf import settings
    from django.db import connection

    from core.backup.saving import back_up

    back_up(STORED / "backup.zip")
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
    connection.close()
    home = settings.ZVENO_HOME
    with zipfile.ZipFile(STORED / "home.zip", "w", zipfile.ZIP_LZMA) as packed:
        for path in [home / "zveno.sqlite3", *sorted((home / "uploads").rglob("*"))]:
            packed.write(path, path.relative_to(home))


if __name__ == "__main__":
    main()
