"""The kinds of job there are. Apps declare theirs in `tasks.py`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from core.discovery import app_modules
from core.text import Text

Handler = TypeVar("Handler", bound=Callable[..., Any])


@dataclass(frozen=True)
class JobKind:
    title: Text
    handler: Callable[..., Any]


_kinds: dict[str, JobKind] = {}


def job_handler(kind: str, title: Text) -> Callable[[Handler], Handler]:
    """Declare `handler(context)` as the work behind jobs of this kind.

    A handler may be run again after a crash, so it stores nothing outside `context.finishing()`.
    One that has nothing to store just returns its result, as JSON data.
    """

    def register(handler: Handler) -> Handler:
        _kinds[kind] = JobKind(title, handler)
        return handler

    return register


def find_kind(kind: str) -> JobKind | None:
    _discover()
    return _kinds.get(kind)


@cache
def _discover() -> None:
    app_modules("tasks")
