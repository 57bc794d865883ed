"""Real processes on loopback: Zveno's own, and a PostgreSQL and a Redis that a test may stop."""

import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing, suppress
from pathlib import Path

import psutil
import psycopg

from tests import needs
from tests.processes.visitor import Visitor

PATIENCE_SECONDS = 90
ZVENO = [sys.executable, str(needs.ROOT / "manage.py")]
WITH_TRAP = [sys.executable, str(Path(__file__).with_name("trap.py"))]


def wait_until(condition):
    """The condition's first true value."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def clean_environment(**variables):
    ours = ("ZVENO_", "DATABASE_URL", "REDIS_URL", "DJANGO_", "PYTHONPATH", "PYTHONDONTWRITE", "LANG", "LC_")
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    return inherited | {"LANG": "C.UTF-8"} | {name: str(value) for name, value in variables.items()}


class Process:
    """Started at once; what it prints goes to a file."""

    def __init__(self, command, **options):
        descriptor, self._log = tempfile.mkstemp(prefix="zveno-process-")
        with os.fdopen(descriptor, "wb") as log:
            arguments = [str(part) for part in command]
            self.popen = subprocess.Popen(arguments, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **options)
        self.pid = self.popen.pid

    @property
    def output(self):
        return Path(self._log).read_text(encoding="utf-8", errors="replace")

    def wait_for(self, text):
        wait_until(lambda: text in self.output or self.popen.poll() is not None)
        assert text in self.output, self.output
        return self

    def stop(self):
        """As a service manager does. Returns the exit code."""
        self.popen.terminate()
        return self.popen.wait(PATIENCE_SECONDS)

    def kill(self):
        """As a power cut does: it and its children, with no warning."""
        if self.popen.poll() is None:
            parent = psutil.Process(self.pid)
            parent.suspend()
            for process in [*parent.children(recursive=True), parent]:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
        self.popen.wait()

    def discard(self):
        self.kill()
        if "PYTEST_CURRENT_TEST" in os.environ:
            print(self.output)  # shown if the test has failed
        Path(self._log).unlink()


class Installation:
    """A data folder, its settings, and the commands run on them."""

    def __init__(self, home, program=WITH_TRAP, **variables):
        self.home, self.program, self.processes = Path(home), program, []
        self.environment = clean_environment(**{"ZVENO_HOME": home, "ZVENO_JOB_LEASE": 3} | variables)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.processes:
            process.discard()

    def run(self, *arguments, expect=0, **variables):
        command, environment = [*self.program, *map(str, arguments)], self.environment | variables
        done = subprocess.run(
            command, env=environment, cwd=self.home.parent, capture_output=True, encoding="utf-8", timeout=600
        )
        assert done.returncode == expect, done.stdout + done.stderr
        assert "Traceback" not in done.stderr
        return done

    def start(self, *arguments):
        self.processes.append(Process([*self.program, *arguments], env=self.environment, cwd=self.home.parent))
        return self.processes[-1]

    def serve(self, command="serve"):
        server = self.start(command, "--port", 0).wait_for("Ctrl+C")
        self.url = server.output.rpartition("is ready at ")[2].split()[0]
        return server

    def worker(self, concurrency=1):
        return self.start("worker", "--concurrency", concurrency).wait_for("Ctrl+C")

    def visitor(self, token=None):
        return Visitor(lambda: self.url, token)

    def query(self, sql):
        url = self.environment.get("DATABASE_URL")
        with closing(psycopg.connect(url) if url else sqlite3.connect(self.home / "zveno.sqlite3")) as database:
            return database.execute(sql).fetchall()

    def count(self, rows):
        return self.query(f"SELECT count(*) FROM {rows}")[0][0]


class Redis:
    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self, *command):
        command = command or ("redis-server", "--port", self.port, "--save", "")
        program = needs.program(command[0])
        self.process = Process([program, *command[1:], "--bind", "127.0.0.1"], cwd=tempfile.gettempdir())
        self.process.wait_for("Ready to accept connections")
        return self

    def close(self):
        self.process.discard()


class PostgreSQL:
    """A cluster of the test's own."""

    def __init__(self):
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        self.programs = (debian[-1] if debian else Path(needs.program("initdb")).resolve()).parent
        self.folder, self.port, self.databases = tempfile.mkdtemp(prefix="zveno-postgresql-"), free_port(), 0
        self.owner = {"user": "nobody"} if hasattr(os, "geteuid") and os.geteuid() == 0 else {}  # it refuses root
        if self.owner:
            shutil.chown(self.folder, **self.owner)
        self._run("initdb", "--username=zveno", "--auth=trust", "--encoding=UTF8", "--no-sync")

    def start(self):
        options = ["-p", self.port, "-c", "listen_addresses=127.0.0.1", "-c", "unix_socket_directories=", "-F"]
        command = [self.programs / "postgres", "-D", self.folder, *options]
        self.process = Process(command, env=clean_environment(), cwd=self.folder, **self.owner)
        self.process.wait_for("ready to accept connections")
        return self

    def stop(self):
        with suppress(subprocess.CalledProcessError):  # Ctrl+C has stopped it already
            self._run("pg_ctl", "stop", "--mode=immediate")
        self.process.discard()

    def new_database(self, like="template0"):
        """Its URL. `like` is a database to copy, by name or URL."""
        self.databases += 1
        server = f"postgres://zveno@127.0.0.1:{self.port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as admin:
            admin.execute(f"CREATE DATABASE zveno{self.databases} TEMPLATE {like.rpartition('/')[2]}")
        return f"{server}/zveno{self.databases}"

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        command = [self.programs / program, *arguments, "-D", self.folder]
        subprocess.run(
            command, env=clean_environment(), cwd=self.folder, check=True, stdout=subprocess.PIPE, **self.owner
        )
