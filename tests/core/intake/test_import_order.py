import subprocess
import sys

from tests.needs import ROOT

EACH_FIRST = """
import importlib, sys
for first in ("table", "layout", "parse", "matching", "reader"):
    for name in [name for name in sys.modules if name.startswith("core.intake.")]:
        del sys.modules[name]
    vars(importlib.import_module("core.intake")).pop("parse", None)
    importlib.import_module(f"core.intake.{first}")
"""


def test_any_part_of_the_reader_can_be_imported_first():
    done = subprocess.run([sys.executable, "-c", EACH_FIRST], cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
