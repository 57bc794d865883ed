"""The manual's examples, run as they are written."""

import json
import os
import re
import runpy
import shlex
import subprocess
import sys

import pytest
from django.core.management import call_command

from core.plants import tokens
from loaddispatch.services.settings import save_settings
from tests import needs
from tests.loaddispatch.days import at

MANUAL = (needs.ROOT / "docs" / "load.md").read_text(encoding="utf-8")
CLIENT = needs.ROOT / "examples" / "poll_setpoints.py"


def example(beginning):
    return re.search(f"^{re.escape(beginning)}.*", MANUAL, re.MULTILINE)[0]


@pytest.fixture
def token(live_server, transactional_db, plant, person, approved, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    approved(600)
    return tokens.issue(person("client"), plant)


def arguments(line, server, token):
    line = line.replace("http://127.0.0.1:8000", server.url).replace("/demo/", "/north/")
    return shlex.split(line.replace("$ZVENO_TOKEN", token))[1:]


def test_the_command(capsys, monkeypatch):
    monkeypatch.chdir(needs.ROOT)
    call_command(*shlex.split(example("python3 run.py dispatch"))[2:])
    assert "226.9" in capsys.readouterr().out


def test_curl_gets_the_fields_that_the_manual_shows(live_server, token):
    command = [needs.program("curl"), *arguments(example("curl"), live_server, token)]
    answer = json.loads(subprocess.run(command, capture_output=True, check=True, timeout=60).stdout)
    assert answer.keys() == json.loads(re.search("```json(.*?)```", MANUAL, re.DOTALL)[1]).keys()
    assert answer["setpoints"] == [{"unit": name, "mw": 200} for name in "123"]


def test_the_polling_client_starts_as_the_manual_says(live_server, token):
    command = [sys.executable, *arguments(example("python3 examples/poll"), live_server, token)]
    options = {"cwd": needs.ROOT, "env": os.environ | {"ZVENO_TOKEN": token}, "encoding": "utf-8"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, **options) as client:
        try:
            assert (
                client.stdout.readline() == "until 2024-07-15T11:00:00+03:00  1: 200.0 MW, 2: 200.0 MW, 3: 200.0 MW\n"
            )
        finally:
            client.kill()


def test_the_polling_client_never_shows_numbers_that_no_longer_hold(live_server, token, fleet, clock, person):
    lines = runpy.run_path(str(CLIENT))["poll"](f"{live_server.url}/api/v1/plants/north/setpoints/", token, 0)
    first, unchanged = next(lines), next(lines)
    assert "200.0 MW" in first == unchanged
    save_settings(fleet[0], person("shift"), {"max_mw": 150})
    assert next(lines).startswith("STALE: Unit 1")
    clock.now = at(11)
    assert next(lines).startswith("NO SETPOINTS: 404")
