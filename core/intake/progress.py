"""Telling how far a long piece of work has got."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

T = TypeVar("T")
Progress = Callable[[float], None]

_STEP = 20_000


def unreported(share: float) -> None:
    """For work that nobody watches."""


def stretch(progress: Progress, start: float, end: float) -> Progress:
    return lambda share: progress(start + share * (end - start))


def counted(items: Iterable[T], total: int, progress: Progress) -> Iterator[T]:
    """The same items, with progress told as they are taken. `total` may be a guess."""

    def steps() -> Iterator[list[T]]:
        remaining, done = iter(items), 0
        while step := list(islice(remaining, _STEP)):
            yield step
            progress(min((done := done + len(step)) / max(total, 1), 1))

    return chain.from_iterable(steps())
