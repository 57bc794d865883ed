import datetime as dt
import io
import json

import pytest
from django.core.management import call_command

from reliability.models import Event


@pytest.fixture
def add(plant):
    """`add(unit, "2024-03-01 06:00", 12)`: an event of so many hours, or an open one."""

    def make(equipment, start, hours=None, state="forced", **more):
        start = start and dt.datetime.fromisoformat(start).replace(tzinfo=plant.zone)
        return Event.objects.create(plant=plant, equipment=equipment, start=start, hours=hours, state=state, **more)

    return make


@pytest.fixture
def run(tmp_path):
    """Runs a command on a file, or on lines of CSV. `run.said` is what went to standard error."""

    def call(name, source, *arguments, as_json=True):
        if isinstance(source, list):
            (tmp_path / "log.csv").write_text("\n".join(source), encoding="utf-8")
            source = tmp_path / "log.csv"
        out, err = io.StringIO(), io.StringIO()
        try:
            call_command(name, str(source), *arguments, *["--json"] * as_json, stdout=out, stderr=err)
        finally:
            call.said = err.getvalue()
        return json.loads(out.getvalue()) if as_json else out.getvalue()

    return call
