"""What a user should know about a log that could nevertheless be read."""

import re

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from numpy.typing import NDArray

from core import formats
from core.intake.headers import words as header_words
from core.intake.problems import shorten
from core.names import name_key
from reliability.columns import EMPTY
from reliability.labels import DOUBT_LABELS
from reliability.log import EventLog, Mask
from reliability.methods.plausibility import doubts, overlaps
from reliability.reading.fields import STATION_HEADERS

ROWS_NAMED = 8


def about_rows(text: object, rows: NDArray[np.int64]) -> str:
    """A remark, with the rows that it concerns."""
    named = ", ".join(map(str, rows[:ROWS_NAMED].tolist()))
    if len(rows) > ROWS_NAMED:
        words = {"text": text, "rows": named, "more": formats.number(len(rows) - ROWS_NAMED)}
        return _("%(text)s: rows %(rows)s and %(more)s more.") % words
    if len(rows) == 1:
        return _("%(text)s: row %(row)s.") % {"text": text, "row": named}
    return _("%(text)s: rows %(rows)s.") % {"text": text, "rows": named}


def log_warnings(log: EventLog, power_unclear: Mask) -> list[str]:
    """`power_unclear` marks events with megawatts lost but none available."""
    warnings = [*_shared_names(log), *_padded_names(log)]
    if (power_unclear & np.isnan(log.capacity) & ~log.derating).any():
        warnings.append(
            _(
                "The log gives megawatts lost but no capacities, so outages cannot be told from deratings: "
                "such rows count as outages. Give the units' capacities."
            )
        )
    if (unsized := log.derating & np.isnan(log.mw_lost / log.capacity)).any():
        text = _("A derating with no megawatts or no capacity cannot be counted in equivalent hours")
        warnings.append(about_rows(text, log.ids[unsized]))
    if len(pairs := overlaps(log)):
        first, second = sorted(log.ids[pairs[log.ids[pairs].min(axis=1).argmin()]].tolist())
        message = ngettext(
            "%(count)s event overlaps another of its unit (see rows %(first)s and %(second)s). "
            "Shared time is counted once.",
            "%(count)s events overlap others of their units (see rows %(first)s and %(second)s). "
            "Shared time is counted once.",
            len(pairs),
        )
        warnings.append(message % {"count": formats.number(len(pairs)), "first": first, "second": second})
    if log.dated.any() and not log.dated.all():
        text = _("Counted as events though they alone have no date; leave them out if they are a summary")
        warnings.append(about_rows(text, log.ids[~log.dated]))
    if len(log) > 1 and log.open.all() and np.isnan(log.expected_end).all():
        warnings.append(_("No row has an end or a duration, so every event is still open."))
    return warnings + [about_rows(DOUBT_LABELS[doubt], log.ids[events]) for doubt, events in doubts(log).items()]


def _padded_names(log: EventLog) -> list[str]:
    """Zeros can tell two codes apart, so 01 is not taken for 1; but for units it is probably meant."""
    seen: dict[str, str] = {}
    for name in log.unit.varieties:
        first = seen.setdefault(re.sub(r"(?<![\d.,])0+(?=\d)", "", name_key(name)), name)
        if first != name:
            message = _("“%(first)s” and “%(second)s” differ only in leading zeros, and are counted as two units.")
            return [message % {"first": shorten(first), "second": shorten(name)}]
    return []


def _shared_names(log: EventLog) -> list[str]:
    """Unit 1 of two stations must not pass for one machine unnoticed."""
    stations = set(map(header_words, STATION_HEADERS))
    message = _(
        "The same unit name occurs under several values of “%(header)s”, and is counted as one unit. "
        "If they are different units, name the unit by both columns."
    )
    warnings = []
    for name, column in log.attributes.items():
        if header_words(name) in stations:
            named = column.codes != EMPTY
            pairs = np.unique(log.unit.codes[named].astype(np.int64) * len(column.varieties) + column.codes[named])
            if len(pairs) > len(np.unique(log.unit.codes[named])):
                warnings.append(message % {"header": shorten(name)})
    return warnings
