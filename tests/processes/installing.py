"""Every way of installing the last commit. It downloads packages, so it runs only when named:

python3 run.py test tests/processes/installing.py
"""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests import needs
from tests.processes.harness import Installation, clean_environment

pytestmark = pytest.mark.processes

SCRIPTS = "Scripts" if os.name == "nt" else "bin"


def run(*command, **options):
    return subprocess.run([*map(str, command)], check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A fresh clone whose `.venv` was filled by `run.py` from `wheels/`, with no index to fall back on."""
    folder = tmp_path_factory.mktemp("installing") / "zveno"
    run(needs.program("git"), "clone", "--quiet", needs.ROOT, folder)
    run(sys.executable, folder / "tools" / "gather_wheels.py")
    no_index = clean_environment(PIP_NO_INDEX=1, PIP_FIND_LINKS="", PIP_CONFIG_FILE=os.devnull)
    assert re.fullmatch(r"[\d.]+\n", run(sys.executable, folder / "run.py", "--version", env=no_index))
    return folder


def test_run_py_installs_once_and_then_says_nothing_of_its_own(clone, tmp_path):
    (tmp_path / "log.csv").write_text("unit,hours\n1,5\n", encoding="utf-8")
    done = Installation(tmp_path / "home", [sys.executable, str(clone / "run.py")]).run("events", "log.csv", "--json")
    assert (json.loads(done.stdout)["events"][0]["hours"], "Installing" in done.stderr) == (5, False)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_demonstration_works_outside_the_checkout(clone, tmp_path, source):
    scripts, requirement = clone / ".venv" / SCRIPTS, f"git+{clone.as_uri()}"
    pip = [scripts / "python", "-m", "pip", "--quiet"]
    if source == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, clone)
        [requirement] = tmp_path.glob("zveno-*.whl")
    run(*pip, "uninstall", "--yes", "zveno")
    run(*pip, "install", requirement)

    with Installation(tmp_path / "home", [shutil.which("zveno", path=scripts)]) as installed:
        installed.serve("demo")
        person = installed.visitor()
        assert "Главный инженер" in person.get("/demo/sign-in/", **{"Accept-Language": "ru"}).text
        desk = person.submit("/demo/sign-in/", user="chief")
        static_files = re.findall(r'"(/static/[^"]+)"', desk.text)
        assert (desk.status, "/static/plotly/plotly.min.js" in static_files) == (200, True)
        assert {person.get(path).status for path in static_files} == {200}
        assert person.get("/plants/demo/indicators/ranking/?format=pdf").body.startswith(b"%PDF")
        token = installed.run("token", "scada", "--demo").stdout.strip()
        assert installed.visitor(token).get("/api/v1/plants/demo/setpoints/").json()["setpoints"]
