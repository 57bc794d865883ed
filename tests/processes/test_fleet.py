"""PostgreSQL, Redis and real workers, started by the compose file's own commands."""

import re
import subprocess
import sys
from contextlib import closing

import pytest
import yaml

from tests import needs
from tests.processes.harness import ZVENO, Installation, Redis, clean_environment, free_port
from tests.processes.stored import API, analyse, ended, program_of

pytestmark = pytest.mark.processes

COMPOSE = (needs.ROOT / "docker-compose.yml").read_text(encoding="utf-8")


def test_no_container_has_a_default_password_runs_as_root_or_lacks_a_health_check():
    services = yaml.safe_load(COMPOSE)["services"]
    assert set(re.findall(r"\$\{\w+_PASSWORD(..)", COMPOSE)) == {":?"}
    [image_user] = re.findall(r"^USER (\S+)", (needs.ROOT / "Dockerfile").read_text(encoding="utf-8"), re.MULTILINE)
    for name, service in services.items():
        assert service.get("user", image_user if "build" in service else "root") not in ("root", "0"), name
        assert service["healthcheck"]["test"], name
        assert ("ports" in service) == (name == "web")


def on_this_machine(ports):
    """The compose file's services as Compose would fill them in, with loopback for the containers' network."""
    text = re.sub(r"\$\{\w+:\?[^}]*\}", "a-test-password", COMPOSE)
    text = re.sub(r"\$\{\w+:-([^}]*)\}", r'"\1"', text).replace('":8000', ':8000"')
    text = re.sub(r"@(postgres|redis):|0\.0\.0\.0", lambda name: "@127.0.0.1:" if name[1] else "127.0.0.1", text)
    return yaml.safe_load(re.sub("|".join(ports), lambda port: str(ports[port[0]]), text))["services"]


def test_the_compose_files_commands_give_the_same_analysis_with_one_worker_or_two(restored, postgresql, tmp_path):
    redis, port = Redis(), free_port()
    services = on_this_machine({"5432": postgresql.port, "6379": redis.port, "8000": port})
    variables = services["web"]["environment"]
    database = postgresql.new_database(like=restored.environment["DATABASE_URL"]).rpartition("/")[2]
    variables["DATABASE_URL"] = variables["DATABASE_URL"].removesuffix("zveno") + database
    programs = {"zveno": ZVENO, "python": [sys.executable], "pg_isready": [postgresql.programs / "pg_isready"]}

    def is_healthy(name):
        _cmd, program, *arguments = services[name]["healthcheck"]["test"]
        environment = clean_environment(ZVENO_HOME=tmp_path / "data", **services[name]["environment"])
        return subprocess.call([*programs.get(program, [program]), *arguments], env=environment) == 0

    def result_of_an_analysis():
        job = ended(engineer, analyse(engineer))
        assert job["state"] == "done", job
        return engineer.get(f"{API}/analyses/{job['result']['analysis']}/").json()["result"]

    with Installation(tmp_path / "data", ZVENO, **variables) as fleet:
        fleet.url, engineer = f"http://127.0.0.1:{port}", program_of(fleet, "engineer")
        with closing(redis.start(*services["redis"]["command"])):
            fleet.start(*services["web"]["command"][1:]).wait_for("Ctrl+C")
            alone = fleet.worker(concurrency=1)
            with_one = result_of_an_analysis()
            assert alone.stop() == 0
            fleet.start(*services["worker"]["command"][1:]).wait_for("Ctrl+C")
            assert result_of_an_analysis() == with_one
            assert len(with_one["parts"]) == 3
            assert [name for name in services if not is_healthy(name)] == []
        assert (is_healthy("web"), is_healthy("redis"), is_healthy("worker")) == (True, False, False)
