"""A log's rows as read, column by column."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import tzinfo

import numpy as np
from numpy.typing import NDArray

from core.intake.problems import Problem
from reliability.columns import Column
from reliability.log import EventLog, Floats, Mask, power_lost
from reliability.reading.words import pair


@dataclass(frozen=True)
class Word:
    """One word of the state column, or one pair of type and category. `meaning` is None if it has to be asked."""

    parts: tuple[str, str]
    meaning: str | None
    rows: int

    @property
    def text(self) -> str:
        return pair(*self.parts)


@dataclass
class Rows:
    """Every row of the table. `usable` marks the events, and `withdrawn` the requests that never took place."""

    numbers: NDArray[np.int64]
    unit: Column
    state: NDArray[np.int8]
    derated: Mask
    start: Floats
    end: Floats
    hours: Floats  # of undated rows alone
    mw_available: Floats
    mw_lost: Floats
    capacity: Floats
    external_id: Column
    revision: Floats
    attributes: dict[str, Column]
    zone: tzinfo | None
    has_states: bool
    usable: Mask
    withdrawn: Mask
    words: list[Word] = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)
    bad: list[Problem] = field(default_factory=list)
    unknown: list[Problem] = field(default_factory=list)  # rows that only lack the meaning of their word

    def log(self, as_of: float | None = None, rated: Floats | None = None) -> EventLog:
        """The usable rows. `rated` is each unit's capacity, where it is known from elsewhere."""
        keep = self.usable
        known = np.full(len(self.unit.varieties) + 1, np.nan) if rated is None else np.append(rated, np.nan)
        capacity = np.where(np.isnan(self.capacity), known[self.unit.codes], self.capacity)
        derating, mw_lost = power_lost(self.derated, self.mw_available, self.mw_lost, capacity)
        return EventLog.build(
            self.unit.take(keep).compact(),
            ids=self.numbers[keep],
            state=self.state[keep],
            start=self.start[keep],
            end=self.end[keep],
            hours=self.hours[keep],
            derating=derating[keep],
            mw_lost=mw_lost[keep],
            capacity=capacity[keep],
            attributes={name: column.take(keep).compact() for name, column in self.attributes.items()},
            zone=self.zone,
            as_of=as_of,
        )

    def attributes_at(self, positions: NDArray[np.intp]) -> Iterator[dict[str, str]]:
        """Each row's filled attributes. Rows that agree share one dictionary."""
        made: dict[tuple[str, ...], dict[str, str]] = {}
        columns = [column.take(positions).values() for column in self.attributes.values()]
        for values in zip(*columns, strict=True) if columns else [()] * len(positions):
            if values not in made:
                made[values] = {name: text for name, text in zip(self.attributes, values, strict=True) if text}
            yield made[values]
