"""What a test needs from outside the checkout: absent, the test skips, or fails when CI=true."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PUBLISHED = ROOT / "examples" / "published"


def missing(reason):
    if os.environ.get("CI") == "true":
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


def real_file(name):
    path = ROOT.parent / "shared" / "real" / name
    if not path.exists():
        missing(f"the public data file {name} is not beside the checkout")
    return path


def program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    if found is None:
        missing(f"{names[0]} is not installed")
    return found
