"""Builds the demonstration from each app's `demo` module."""

import hashlib
import shutil
from collections.abc import Callable
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone
from django.utils.translation import gettext as _

import core
from core.discovery import PACKAGES, app_modules
from core.errors import UserError
from core.jobs.services import jobs_at_once
from core.plants.demo import create_plants
from core.plants.models import Plant
from core.system import home, installation


def seed() -> tuple[Plant, Plant]:
    """Fill an empty database with the made plant and the published one. Works inside a transaction."""
    made, published = create_plants()
    with jobs_at_once():
        for module in app_modules("demo"):
            if hasattr(module, "populate"):
                module.populate(made, published)
    refresh()
    return made, published


def refresh() -> None:
    """Bring up to date what belongs to the present, such as today's load plan."""
    made = Plant.objects.get(code="demo")
    with jobs_at_once():
        for module in app_modules("demo"):
            if hasattr(module, "refresh"):
                module.refresh(made)


def ensure_built(tell: Callable[[str], None], *, fresh: bool = False) -> None:
    """Keep the demonstration that is there, with whatever was done in it, unless it would now be built otherwise."""
    if not settings.DEMO:
        raise RuntimeError("Only the demonstration's own data folder may be rebuilt.")
    installation.open_home()
    stamp, recipe = settings.ZVENO_HOME / "built-by", _recipe()
    with home.lock(settings.ZVENO_HOME, "build"):
        if not fresh and stamp.exists() and stamp.read_text(encoding="ascii") == recipe:
            return
        try:
            with home.lock(settings.ZVENO_HOME, "in-use", wait_seconds=0):
                tell(_("Building the demonstration plant…"))
                stamp.unlink(missing_ok=True)
                _rebuild()
                stamp.write_text(recipe, encoding="ascii")
        except home.Locked:
            if fresh:
                raise UserError(_("The demonstration is running. Stop it before building it anew.")) from None


def _rebuild() -> None:
    connection.close()
    for file in settings.ZVENO_HOME.glob("zveno.sqlite3*"):
        file.unlink()
    shutil.rmtree(settings.MEDIA_ROOT, ignore_errors=True)
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA synchronous = OFF")  # an interrupted build is thrown away in any case
    installation.migrate()
    seed()
    connection.close()


def _recipe() -> str:
    """All that decides what is built. The made years end with the present month, so the month is part of it."""
    root = Path(core.__file__).resolve().parent.parent
    patterns = ("migrations/0*.py", "demo*.py", "made_*.py")
    sources = sorted(path for package in PACKAGES for pattern in patterns for path in (root / package).rglob(pattern))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    return f"{core.__version__} {timezone.now():%Y-%m} {digest}"
