"""The data folders and backups that released versions wrote, and the work that tests do on them."""

import json
import zipfile
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from tests import needs
from tests.processes.harness import wait_until

API = "/api/v1/plants/demo"


@dataclass
class Stored:
    folder: Path

    @property
    def facts(self):
        return json.loads((self.folder / "facts.json").read_text(encoding="utf-8"))

    @property
    def backup(self):
        return self.folder / "backup.zip"

    def unpack(self, home):
        with zipfile.ZipFile(self.folder / "home.zip") as packed:
            packed.extractall(home)
        return home


_folders = (needs.ROOT / "tests" / "stored").iterdir()
VERSIONS = [Stored(folder) for folder in sorted(_folders, key=lambda folder: [*map(int, folder.name.split("."))])]
LATEST = VERSIONS[-1]


def program_of(installation, user, stored=LATEST):
    return installation.visitor(stored.facts["tokens"][user])


def signed_in(installation, user, stored=LATEST):
    return installation.visitor().sign_in(user, stored.facts["password"])


def setpoints(installation, stored=LATEST):
    return program_of(installation, "scada", stored).get(f"{API}/setpoints/?at={stored.facts['planned_moment']}")


def made_log(rows):
    """Two-hour outages from before the demonstration's own log begins."""
    starts = (datetime(2000, 1, 1) + timedelta(hours=3 * row) for row in range(rows))
    lines = (f"{row % 8 + 1},{start},{start + timedelta(hours=2)},forced\n" for row, start in enumerate(starts))
    return f"unit,start,end,state\n{''.join(lines)}".encode()


def send_log(engineer, content):
    return engineer.upload(f"{API}/imports/", "log.csv", content, kind="events")


def confirm(engineer, upload):
    return engineer.send("POST", f"{API}/imports/{upload.json()['id']}/confirm/", {})


def analyse(engineer):
    return engineer.send("POST", f"{API}/analyses/", {"attributes": ["unit", "cause", "device"]})


def ended(engineer, started):
    """The job that this answer announced, once it is over."""
    assert started.status == 202, started.text

    def finished_job():
        job = engineer.get(f"{API}/jobs/{started.json()['id']}/").json()
        return job.get("finished_at") and job

    return wait_until(finished_job)
