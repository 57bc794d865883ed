"""`python3 run.py wheels`: gather what a machine with no internet needs into `wheels/`."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parent.parent
NEWEST_GLIBC = 28  # Debian 10, RHEL 8 and all that came after
SYSTEMS = {
    "windows": {"sys_platform": "win32", "os_name": "nt", "platform_system": "Windows", "platform_machine": "AMD64"},
    "linux": {"sys_platform": "linux", "os_name": "posix", "platform_system": "Linux", "platform_machine": "x86_64"},
}
PLATFORM_TAGS = {
    "windows": ["win_amd64"],
    "linux": ["manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(NEWEST_GLIBC, 4, -1))],
}


def pins_for(lock: str, system: str, python: str) -> list[str]:
    """pip judges a line's condition by the machine it runs on, even when it downloads for another. So we judge."""
    target = SYSTEMS[system] | {
        "python_version": python,
        "python_full_version": f"{python}.0",
        "implementation_name": "cpython",
        "platform_python_implementation": "CPython",
    }
    lines = (line.partition("#")[0].strip() for line in lock.splitlines())
    pins = [Requirement(line) for line in lines if line]
    return [f"{pin.name}{pin.specifier}" for pin in pins if pin.marker is None or pin.marker.evaluate(target)]


def main() -> int:
    parser = argparse.ArgumentParser(prog="run.py wheels", description=__doc__)
    parser.add_argument("--for", dest="system", choices=SYSTEMS, default="windows" if os.name == "nt" else "linux")
    this_python = f"{sys.version_info.major}.{sys.version_info.minor}"
    parser.add_argument(
        "--python", default=this_python, metavar="3.N", type=_version, help="the other machine's Python"
    )
    parser.add_argument("--into", type=Path, default=ROOT / "wheels", metavar="FOLDER")
    options = parser.parse_args()
    pins = pins_for((ROOT / "requirements.lock").read_text(encoding="utf-8"), options.system, options.python)
    # Gathered aside first: run.py would take half a folder for a whole one.
    with TemporaryDirectory() as draft:
        command = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check", "--no-deps"]
        command += ["--only-binary=:all:", "--implementation=cp", f"--python-version={options.python}"]
        command += [f"--platform={tag}" for tag in PLATFORM_TAGS[options.system]]
        if failure := subprocess.call([*command, "--dest", draft, *pins]):
            return failure
        shutil.copytree(draft, options.into, dirs_exist_ok=True)
    print(f"{len(pins)} wheels for {options.system} (x86-64) and Python {options.python} are in {options.into}")
    return 0


def _version(text: str) -> str:
    if not re.fullmatch(r"3\.\d+", text) or int(text[2:]) < 11:
        raise argparse.ArgumentTypeError("give 3.11 or a later version, as two numbers")
    return text


if __name__ == "__main__":
    sys.exit(main())
