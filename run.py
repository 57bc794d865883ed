#!/usr/bin/env python3
"""Run Zveno from a checkout: make `.venv`, install the pinned dependencies, and hand the arguments on.

    python3 run.py demo | serve | test | help | ...
    python3 run.py wheels [--for linux|windows] [--python 3.11]     gather `wheels/` for a machine with no internet

Uses the standard library alone, and keeps standard output for the command it runs.
"""

import hashlib
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
WHEELS = ROOT / "wheels"
RUN_LOCK = ROOT / "requirements.lock"
TEST_LOCK = ROOT / "requirements-dev.lock"
OLDEST_PYTHON = (3, 11)


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        raise SystemExit(f"Zveno needs Python 3.11 or later. This is Python {sys.version.split()[0]}.")
    command = arguments[0] if arguments else ""
    if command == "test":
        install(TEST_LOCK)
        os.chdir(ROOT)
        return hand_over(["-m", "pytest", *arguments[1:]])
    install(RUN_LOCK)
    if command == "wheels":
        return hand_over([str(ROOT / "tools" / "gather_wheels.py"), *arguments[1:]])
    return hand_over([str(ROOT / "manage.py"), *arguments])


def install(lock: Path) -> None:
    """Bring `.venv` up to the lock file, unless a stamp says that it already is."""
    digest = hashlib.sha256(lock.read_bytes()).hexdigest()
    stamp = VENV / f"{lock.name}.installed"

    def is_current() -> bool:
        return PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == digest

    if is_current():
        return
    with closing(take_turn()):
        if is_current():
            return
        if not PYTHON.exists() or not any(VENV.glob("*.installed")):
            say("Making a Python environment in .venv ...")
            stale = [] if PYTHON.exists() else ["--clear"]  # its Python has been removed, or it is another system's
            step(
                [sys.executable, "-m", "venv", *stale, str(VENV)],
                "Could not make .venv. On Debian and Ubuntu, install the package python3-venv.",
            )
        offline = lock == RUN_LOCK and any(WHEELS.glob("*.whl"))
        say("Installing dependencies from wheels/ ..." if offline else "Installing dependencies (a minute or two) ...")
        source = ["--no-index", "--find-links", str(WHEELS)] if offline else []
        step(
            [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *source, "-r", str(lock)],
            "wheels/ does not fit this machine or this version. Gather it again, naming this system and Python."
            if offline
            else "Could not install the dependencies. With no internet, see `wheels` in docs/operations.md.",
        )
        stamp.write_text(digest, encoding="ascii")


def take_turn() -> "sqlite3.Connection":
    """Wait for any other run.py that is installing. SQLite's is the one file lock that Python has on every system."""
    turn = sqlite3.connect(ROOT / ".venv.lock", timeout=3600, isolation_level=None)
    turn.execute("BEGIN EXCLUSIVE")
    return turn


def step(command: "list[str]", advice: str) -> None:
    if subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr) != 0:
        raise SystemExit(advice)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def hand_over(arguments: "list[str]") -> int:
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)  # signals then reach the server itself
    # Windows has no exec. Ctrl+C reaches the child too, so wait for it to finish stopping.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
