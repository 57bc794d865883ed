"""Each module here holds one subject's `pages`, `api` routes and `menu` entries."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any


def collect(name: str) -> list[Any]:
    subjects = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    return [item for subject in subjects for item in getattr(subject, name, [])]
