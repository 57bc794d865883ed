"""Which row of a file is which stored event: the surest signs first, and each event at most once."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache

from core.intake.progress import Progress, counted, stretch, unreported
from core.names import name_key
from reliability.services.records import Record
from reliability.states import Family, State

HOUR = 3600
DAY = 24 * HOUR
REVISED_WITHIN = 180 * DAY
MOVED_WITHIN = 60 * DAY
OPEN_START_WITHIN = 2 * HOUR
NEIGHBOURS = 3

Key = Callable[[Record], Hashable | None]
Test = Callable[[Record, Record], bool]


class Matcher:
    """`known` holds each stored event's versions: as it is, and as its file had it if it was corrected by hand."""

    def __init__(self, known: Sequence[Sequence[Record]]) -> None:
        self._free = dict(enumerate(known))
        self._rows: dict[int, Record] = {}
        self._pairs: dict[int, int] = {}

    def match(
        self, rows: dict[int, Record], *, loosely: bool = True, progress: Progress = unreported
    ) -> dict[int, int]:
        """Row → position in `known`, among the events that no earlier call has taken."""
        self._rows, self._pairs = dict(rows), {}
        self._by(_whole, _same_attributes, progress)  # this pass takes nearly all rows of a file that is sent again
        self._by(_figures, _no_disagreement)
        self._by(lambda record: _numbered(record, record.equipment_id, record.start))
        self._by_number_alone(rows)
        self._by(lambda record: _dated(record, record.state, record.end), could_be_one)
        self._by(lambda record: _dated(record, _family(record.state)), could_be_one)
        if loosely:
            self._by(_dated, could_be_one)
            self._by_nearly_same_time()
        return self._pairs

    def _by(self, key: Key, test: Test | None = None, progress: Progress = unreported) -> None:
        if not (self._rows and self._free):
            return
        waiting: dict[Hashable, list[int]] = defaultdict(list)  # the first in line stands last
        for position, versions in counted(reversed(self._free.items()), len(self._free), stretch(progress, 0, 0.5)):
            for version in versions:
                waiting[key(version)].append(position)
        waiting.pop(None, None)
        for index in counted(list(self._rows), len(self._rows), stretch(progress, 0.5, 1)):
            if line := waiting.get(key(self._rows[index])):
                while line and line[-1] not in self._free:
                    line.pop()
                self._take_first(index, reversed(line), test)

    def _take_first(self, index: int, positions: Iterable[int], test: Test | None) -> None:
        for position in positions:
            versions = self._free.get(position, ())
            if any(test is None or test(version, self._rows[index]) for version in versions):
                self._pairs[index] = position
                del self._rows[index], self._free[position]
                return

    def _by_number_alone(self, rows: dict[int, Record]) -> None:
        """Many logs number their rows from 1 each month, so a number alone counts only where it has proved to last."""
        if not (self._free and any(row.external_id for row in self._rows.values())):
            return
        taken = {name_key(version.external_id) for versions in self._free.values() for version in versions} - {""}
        agreed = sum(bool(rows[index].external_id) for index in self._pairs)
        disputed = sum(name_key(row.external_id) in taken for row in self._rows.values())
        lasting = agreed > disputed

        def same_request(stored: Record, row: Record) -> bool:
            same_unit = stored.equipment_id == row.equipment_id
            apart = abs(stored.start - row.start) if stored.start is not None and row.start is not None else 0
            if None not in (stored.revision, row.revision) and stored.revision != row.revision:
                return apart <= REVISED_WITHIN or (same_unit and lasting)
            moved = row.start is not None and _family(row.state) == _family(stored.state) != Family.FORCED
            close = _shared_part(stored, row) > 0 or (moved and apart <= MOVED_WITHIN)
            return same_unit and (close or (lasting and apart <= REVISED_WITHIN))

        self._by(lambda record: _numbered(record, record.equipment_id), same_request)
        if not _numbers_are_per_unit([*rows.values(), *(versions[0] for versions in self._free.values())]):
            self._by(_numbered, same_request)

    def _by_nearly_same_time(self) -> None:
        """A start noted by the shift and the journal's start of the same outage may be minutes apart."""
        starts: dict[Hashable, list[tuple[int, int]]] = defaultdict(list)
        for position, (stored, *_others) in self._free.items():
            if stored.start is not None:
                starts[stored.equipment_id, _family(stored.state)].append((stored.start, position))
        for line in starts.values():
            line.sort()
        for index, row in list(self._rows.items()):
            if row.start is not None and (events := starts.get((row.equipment_id, _family(row.state)))):
                at = bisect_left(events, (row.start, 0))
                near = sorted(
                    (abs(start - row.start), pk) for start, pk in events[max(at - NEIGHBOURS, 0) : at + NEIGHBOURS]
                )
                self._take_first(index, (position for _apart, position in near), _nearly_same_time)


@cache
def _family(state: str) -> Family:
    return State(state).family


def _figures(record: Record) -> tuple[Hashable, ...]:
    hours = record.hours and round(record.hours * HOUR)
    return record.equipment_id, record.state, record.start, record.end, hours, record.mw_available, record.mw_lost


def _whole(record: Record) -> Hashable:
    """Many undated rows can have the same figures, so for them the attributes are part of the key."""
    return *_figures(record), record.external_id, record.varieties() if record.start is None else None


def _same_attributes(stored: Record, row: Record) -> bool:
    return stored.attributes == row.attributes or stored.varieties() == row.varieties()


def _dated(record: Record, *more: Hashable) -> Hashable | None:
    return None if record.start is None else (record.equipment_id, record.start, *more)


def _numbered(record: Record, *more: Hashable) -> Hashable | None:
    return (name_key(record.external_id), *more) if record.external_id else None


def _numbers_are_per_unit(records: Iterable[Record]) -> bool:
    units: dict[Hashable, int] = {}
    numbered = (record for record in records if record.external_id)
    return any(
        units.setdefault(_numbered(record, record.revision), record.equipment_id) != record.equipment_id
        for record in numbered
    )


def _no_disagreement(stored: Record, row: Record) -> bool:
    """Dated rows with the same figures are one event. Undated ones have only their attributes to tell them apart."""
    if row.start is not None:
        return True
    said = dict(stored.varieties())
    return could_be_one(stored, row) and all(said.get(name, variety) == variety for name, variety in row.varieties())


def could_be_one(stored: Record, row: Record) -> bool:
    numbers = {name_key(record.external_id) for record in (stored, row)} - {""}
    partial = [record.derated or bool(record.mw_available) for record in (stored, row)]
    return len(numbers) < 2 and (partial[0] == partial[1] or stored.state == row.state)


def _shared_part(first: Record, second: Record) -> float:
    """Of the time that either covers, the share that both do."""
    if first.start is None or second.start is None:
        return 0.0
    if first.end is None or second.end is None:
        ended = min((end for end in (first.end, second.end) if end is not None), default=None)
        together = ended is None or ended > max(first.start, second.start)
        return float(together and abs(first.start - second.start) <= OPEN_START_WITHIN)
    both = min(first.end, second.end) - max(first.start, second.start)
    return both / (max(first.end, second.end) - min(first.start, second.start))


def _nearly_same_time(stored: Record, row: Record) -> bool:
    power = [(record.derated, record.mw_available or None) for record in (stored, row)]
    return could_be_one(stored, row) and power[0] == power[1] and _shared_part(stored, row) >= 0.5
