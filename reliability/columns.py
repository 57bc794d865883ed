"""One attribute of many events, coded as small integers."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

EMPTY = -1
MOST_SORTED = 20_000  # a column with more varieties is free text, and nobody reads it in order

_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")
_DIGITS = re.compile(r"(\d{1,30})")


def natural_order(name: str) -> list[str | int]:
    """A sort key that puts unit 2 before unit 10."""
    return [int(part) if position % 2 else part for position, part in enumerate(_DIGITS.split(name.casefold()))]


@dataclass(frozen=True, eq=False)
class Column:
    """`codes[i]` is event i's position in `varieties`, or EMPTY. A variety may have no events."""

    codes: NDArray[np.int32]
    varieties: tuple[str, ...]
    ordered: bool = False

    @classmethod
    def of(cls, values: Iterable[str | None]) -> "Column":
        """Code `values`, with the varieties in natural order. None and "" are empty."""
        seen: dict[str | None, int] = {}
        codes = np.array([seen.setdefault(value, len(seen)) for value in values], dtype=np.int32)
        return cls.from_codes(codes, list(seen))

    @classmethod
    def from_codes(cls, codes: NDArray[np.integer], names: Sequence[str | None]) -> "Column":
        """As `of`, for values that are already positions in `names`. Equal names become one variety."""
        varieties = list(dict.fromkeys(filter(None, names)))
        if len(varieties) <= MOST_SORTED:
            varieties.sort(key=lambda name: (natural_order(name), name))
        position = {name: code for code, name in enumerate(varieties)}
        table = np.array([*(position[name] if name else EMPTY for name in names), EMPTY], dtype=np.int32)
        return cls(table[codes], tuple(varieties))

    def __len__(self) -> int:
        return len(self.codes)

    def take(self, which: NDArray) -> "Column":
        return replace(self, codes=self.codes[which])

    def renamed(self, new_name: Callable[[str], str | None]) -> "Column":
        """Varieties that get the same new name are merged."""
        return self.from_codes(self.codes, [new_name(variety) for variety in self.varieties])

    def compact(self) -> "Column":
        """Without the varieties that have no events."""
        used = np.flatnonzero(self.counts())
        table = np.full(len(self.varieties) + 1, EMPTY, dtype=np.int32)
        table[used] = np.arange(len(used))
        return Column(table[self.codes], tuple(self.varieties[code] for code in used), self.ordered)

    def counts(self) -> NDArray[np.intp]:
        return np.bincount(self.codes + 1, minlength=len(self.varieties) + 1)[1:]

    def mask(self, *varieties: str) -> NDArray[np.bool_]:
        """Which events have any of these varieties. "" stands for empty."""
        wanted = set(varieties)
        return np.array([variety in wanted for variety in (*self.varieties, "")])[self.codes]

    def variety(self, index: int) -> str:
        """Event `index`'s variety, "" when empty."""
        code = self.codes[index]
        return "" if code == EMPTY else self.varieties[code]

    def values(self) -> list[str]:
        return np.array([*self.varieties, ""], dtype=object)[self.codes].tolist()

    def numbers(self) -> NDArray[np.float64] | None:
        """Each event's value as a number (NaN when empty), or None unless every variety is one."""
        if not self.varieties or not all(map(_NUMBER.fullmatch, self.varieties)):
            return None
        return np.array([*(float(variety.replace(",", ".")) for variety in self.varieties), math.nan])[self.codes]
