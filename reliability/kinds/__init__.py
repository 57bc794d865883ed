"""The kinds of stored analysis. One that a module here lists in `KINDS` gets a form, a job, a page and REST."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from core.reports import Report
from core.text import Text
from reliability.reports.analysis import Shown
from reliability.services.analyses import Method


@dataclass(frozen=True)
class Kind:
    method: Method
    title: Text
    question: Text  # what it answers, in a sentence
    report: Callable[[Shown], Report]
    order: int
    takes_rule: bool = True  # and an engine

    @property
    def name(self) -> str:
        return self.method.name


@cache
def all_kinds() -> dict[str, Kind]:
    modules = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
    kinds = [kind for module in modules for kind in module.KINDS]
    return {kind.name: kind for kind in sorted(kinds, key=lambda kind: kind.order)}
