"""A table → the rows of an outage log: which are events, which are skipped, and which are bad."""

import re

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.intake import parse
from core.intake.cells import label_of
from core.intake.problems import FileError, Problem
from core.intake.progress import Progress, stretch, unreported
from core.intake.table import Column as FileColumn
from core.intake.table import Table
from reliability.columns import EMPTY, Column
from reliability.log import Floats, Mask
from reliability.reading.guesses import ask_about_end, find_status, mend_guesses
from reliability.reading.rows import Rows, Word
from reliability.reading.state_column import LONGEST_WORD, is_export, state_column, warn_of_flags, word_pairs
from reliability.reading.times import read_times
from reliability.reading.words import Vocabulary, never_took_place, pair
from reliability.states import SKIP, STATES, State, state_of

LONGEST_NAME = 200
_REVISION = re.compile(r"(?:[^\W\d]+[. ]*)?(\d{1,15}(?:[.,]\d+)?(?:[eE][-+]?\d{1,2})?)|([A-Z])")


def read_rows(table: Table, vocabulary: Vocabulary, progress: Progress = unreported) -> Rows:
    """A row that is skipped is never bad, and its state word is never asked about."""
    mend_guesses(table)
    table.require()
    ask_about_end(table)
    states = state_column(table, vocabulary)
    if not is_export(table):
        find_status(table)
        warn_of_flags(table, vocabulary, has_states=states is not None)
    times = read_times(table, stretch(progress, 0, 0.6))
    progress(0.7)
    bad = times.bad
    unit = _units(table, bad)
    power = {name: _megawatts(table.column(name), len(table), bad) for name in ("mw_available", "mw_lost", "capacity")}
    status = _names(table.column("status"), len(table))
    pairs, word = word_pairs(states) if states else ([("", "")], np.zeros(len(table), dtype=np.intp))
    meanings = [_meaning(vocabulary, *words) for words in pairs] if states else [State.FORCED.value]
    known = [state_of(meaning if meaning and meaning != SKIP else State.FORCED) for meaning in meanings]
    rows = Rows(
        numbers=table.rows,
        unit=unit,
        state=np.array([STATES.index(state) for state, _derated in known], dtype=np.int8)[word],
        derated=np.array([derated for _state, derated in known])[word],
        start=times.start,
        end=times.end,
        hours=times.hours,
        mw_available=power["mw_available"],
        mw_lost=power["mw_lost"],
        capacity=np.where(power["capacity"] > 0, power["capacity"], np.nan),
        external_id=_names(table.column("id"), len(table)),
        revision=_revisions(table.column("revision"), len(table), bad),
        attributes={name: _names(column, len(table)) for name, column in table.attributes.items()},
        zone=times.zone,
        has_states=states is not None,
        usable=np.ones(len(table), dtype=bool),
        withdrawn=status.mask(*filter(never_took_place, status.varieties)),
    )
    if is_export(table) and (column := table.column("status")) is not None:
        rows.attributes[column.header] = status
    progress(0.9)
    readable = np.ones(len(table), dtype=bool)
    readable[list(bad)] = False

    _skip_older_revisions(rows, table)
    rows.withdrawn &= rows.usable
    _skip(rows, times.zero_length, _("an event of zero length"))
    _skip(rows, rows.withdrawn, _("a request that never took place"), table.column("status"))
    _skip_duplicates(rows, readable, [word, status.codes])
    rows.withdrawn &= readable
    counts = np.bincount(word[rows.usable], minlength=len(pairs))
    _skip(rows, np.array([meaning == SKIP for meaning in meanings])[word], _("not idle time"), states)

    if states:
        rows.words = [Word(pairs[code], meanings[code], int(counts[code])) for code in np.flatnonzero(counts)]
        unknown = rows.usable & readable & np.array([meaning is None for meaning in meanings])[word]
        no_state, no_meaning = _("no state"), _("a state that is not known")
        for index in np.flatnonzero(unknown).tolist():
            if text := pair(*pairs[word[index]]):
                rows.unknown.append(Problem(int(table.rows[index]), no_meaning, states.header, text))
            else:
                bad[index] = states.problem(index, no_state)
        readable &= ~unknown
    rows.bad = [bad[index] for index in sorted(bad) if rows.usable[index]]
    rows.usable &= readable
    rows.skipped.sort(key=lambda problem: problem.row)
    return rows


def _meaning(vocabulary: Vocabulary, word: str, category: str) -> str | None:
    return vocabulary.meaning(word, category) if len(word + category) <= 2 * LONGEST_WORD else None


def _names(column: FileColumn | None, count: int) -> Column:
    if column is None:
        return Column(np.full(count, EMPTY, dtype=np.int32), ())
    names = parse.names(column)
    return Column.from_codes(names.codes, names.labels)


def _units(table: Table, bad: dict[int, Problem]) -> Column:
    column = table.column("unit")
    assert column is not None
    units = _names(column, len(table))
    nameless = units.codes == EMPTY
    for part in column.parts:
        nameless |= parse.names(part).codes == EMPTY
    too_long = units.mask(*(name for name in units.varieties if len(name) > LONGEST_NAME))
    for rows, reason in ((nameless, _("no unit")), (too_long, _("too long for the name of a unit"))):
        bad.update({index: column.problem(index, reason) for index in np.flatnonzero(rows).tolist()})
    return units


def _megawatts(column: FileColumn | None, count: int, bad: dict[int, Problem]) -> Floats:
    if column is None:
        return np.full(count, np.nan)
    parsed = parse.numbers(column, "MW")
    reason = _("megawatts cannot be negative")
    negative = {index: column.problem(index, reason) for index in np.flatnonzero(parsed.values < 0).tolist()}
    for index, problem in (parsed.bad | negative).items():
        bad.setdefault(index, problem)
    return parsed.values + 0.0


def _revisions(column: FileColumn | None, count: int, bad: dict[int, Problem]) -> Floats:
    """A number (3, v3), a letter (C), or the time at which the revision was made."""
    if column is None:
        return np.full(count, np.nan)
    names = _names(column, count)
    found = [_REVISION.fullmatch(name) for name in names.varieties]
    if found and not any(found):
        try:
            (moments,) = parse.moments(column)
        except FileError:
            moments = None
        if moments and not moments.bad:
            return np.where(np.isnat(moments.values), np.nan, moments.values.astype(np.int64))
    order = [match and (float(match[1].replace(",", ".")) if match[1] else ord(match[2]) - 64) for match in found]
    values = np.array([*order, None], dtype=np.float64)[names.codes]
    reason = _("not the number of a revision")
    for index in np.flatnonzero(np.isnan(values) & (names.codes != EMPTY)).tolist():
        bad.setdefault(index, column.problem(index, reason))
    return values


def _skip(rows: Rows, which: Mask, reason: str, quoted: FileColumn | None = None) -> None:
    for index in np.flatnonzero(which & rows.usable).tolist():
        cell = label_of(quoted.cells[index]) if quoted else ""
        rows.skipped.append(Problem(int(rows.numbers[index]), reason, cell=cell))
    rows.usable &= ~which


def _skip_older_revisions(rows: Rows, table: Table) -> None:
    numbered = rows.external_id.codes != EMPTY
    if not numbered.any() or np.isnan(rows.revision).all():
        return
    revision = np.nan_to_num(rows.revision, nan=-1)
    request = rows.external_id.codes.astype(np.intp)
    # Where one revision of a number names two units, each unit numbers its own events.
    firsts = _first_alike([request, revision])
    if (numbered & (rows.unit.codes != rows.unit.codes[firsts])).any():
        request = _first_alike([request, rows.unit.codes])
    latest = np.full(len(request) + 1, -np.inf)
    np.maximum.at(latest, request, revision)
    _skip(rows, numbered & (revision < latest[request]), _("an older revision of the same request"), table.column("id"))


def _skip_duplicates(rows: Rows, readable: Mask, more: list[NDArray]) -> None:
    dated = np.flatnonzero(rows.usable & readable & ~np.isnan(rows.start))
    _starts, place, counts = np.unique(rows.start[dated], return_inverse=True, return_counts=True)
    suspects = dated[counts[place] > 1]
    figures = [rows.start, rows.end, rows.mw_available, rows.mw_lost, rows.capacity, rows.revision]
    names = [column.codes for column in (rows.unit, rows.external_id, *rows.attributes.values())]
    keys = [np.nan_to_num(values[suspects], nan=-np.inf) for values in figures] + [
        codes[suspects] for codes in names + more
    ]
    firsts = suspects[_first_alike(keys)]
    repeated = firsts != suspects
    reason = _("an exact duplicate of row %(row)s")
    for index, first in zip(suspects[repeated].tolist(), firsts[repeated].tolist(), strict=True):
        rows.skipped.append(Problem(int(rows.numbers[index]), reason % {"row": rows.numbers[first]}))
    rows.usable[suspects[repeated]] = False


def _first_alike(keys: list[NDArray]) -> NDArray[np.intp]:
    """For each position, the first one that has the same value in every key."""
    order = np.lexsort(keys)
    differs = np.any([key[order][1:] != key[order][:-1] for key in keys], axis=0)
    opens = np.concatenate([[True], differs])[: len(order)]
    firsts = np.empty(len(order), dtype=np.intp)
    firsts[order] = order[opens][np.cumsum(opens) - 1]
    return firsts
