"""Reading an outage log from a file, with nothing stored."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from django.utils.translation import gettext as _

from core.intake.options import ReadOptions
from core.intake.problems import Problem, shorten, stop_at_bad
from core.intake.reader import read_table
from core.intake.table import Table, quoted
from reliability.log import EventLog, UnitFacts
from reliability.reading.fields import FIELDS
from reliability.reading.log_file import read_rows
from reliability.reading.rows import Rows
from reliability.reading.warnings import log_warnings
from reliability.reading.words import Vocabulary
from reliability.states import FAMILIES


@dataclass(frozen=True)
class LogFile:
    log: EventLog
    skipped: list[Problem]
    bad: list[Problem]  # only if the options say to go on past them
    warnings: list[str]
    headers: dict[str, str]  # the header of a column → the field or the attribute that it holds


def read_log_file(
    source: str | bytes,
    options: ReadOptions | None = None,
    means: Mapping[str, str] | None = None,
    as_of: dt.datetime | None = None,
) -> LogFile:
    """`means` gives words their meanings. An `as_of` with no zone is on the log's clock."""
    table = read_table(source, FIELDS, options)
    rows = read_rows(table, Vocabulary(means))
    if rows.unknown and not table.options.skip_bad and all(rows.unknown[0].row < other.row for other in rows.bad[:1]):
        raise table.source.error(_ask_about_words(rows))
    bad = sorted([*rows.bad, *rows.unknown], key=lambda problem: problem.row)
    stop_at_bad(table, bad)
    require_events(table, rows, bad)
    if as_of is None:
        # Times taken as written were most likely written on the reader's own clock.
        as_of = dt.datetime.now(rows.zone)
    log = rows.log((as_of if as_of.tzinfo else as_of.replace(tzinfo=rows.zone or dt.UTC)).timestamp())
    return LogFile(
        _with_capacities(log),
        sorted([*table.skipped, *rows.skipped], key=lambda problem: problem.row),
        bad,
        [*table.warnings, *log_warnings(log, power_unclear(rows))],
        {part.header: name for name, parts in table.mapping.items() for part in parts if len(parts) == 1},
    )


def require_events(table: Table, rows: Rows, bad: list[Problem]) -> None:
    if not rows.usable.any():
        first = (bad or rows.skipped)[0]
        raise table.source.error(_("The file has no usable row. The first: %(problem)s.") % {"problem": first})


def power_unclear(rows: Rows) -> np.ndarray:
    return (~np.isnan(rows.mw_lost) & np.isnan(rows.mw_available))[rows.usable]


def _ask_about_words(rows: Rows) -> str:
    first = rows.unknown[0]
    message = _('%(problem)s. Say what it means with --means "%(word)s=STATE", where STATE is one of: %(states)s.') % {
        "problem": first,
        "word": shorten(first.cell),
        "states": ", ".join(FAMILIES),
    }
    if others := [word.text for word in rows.words if word.meaning is None and word.text not in ("", first.cell)]:
        message += " " + _("These are not known either: %(words)s.") % {"words": quoted(others)}
    return message


def _with_capacities(log: EventLog) -> EventLog:
    greatest = np.full(len(log.unit.varieties), np.nan)
    np.fmax.at(greatest, log.unit.codes, log.capacity)
    facts = [UnitFacts(capacity_mw=None if np.isnan(mw) else mw) for mw in greatest.tolist()]
    return replace(log, units=dict(zip(log.unit.varieties, facts, strict=True)))
