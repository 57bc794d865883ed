"""Finding the column, or the two, that give each row's state."""

from collections import Counter
from itertools import islice

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from core.intake import parse
from core.intake.cells import label_of
from core.intake.headers import words as header_words
from core.intake.headings import take_headings
from core.intake.problems import shorten
from core.intake.table import Column, JoinedColumn, Table
from reliability.reading.fields import CATEGORY_HEADERS, LABELS
from reliability.reading.words import Vocabulary, is_status, never_took_place
from reliability.states import SKIP, State, state_of

SAMPLE = 2000
SURELY_STATES = 0.8
LONGEST_WORD = 100


def state_column(table: Table, vocabulary: Vocabulary) -> Column | None:
    """Headers mislead here ("Reason", "Status"), so unless the user has chosen, the cells have the last word."""
    named = table.column("state")
    chosen = "state" in table.options.columns
    if is_export(table) or (chosen and (named is None or named.parts)):
        return named
    # A column that the user has named as an attribute is one.
    others = [column for name, column in table.attributes.items() if name not in table.mapping or name == "category"]
    if not chosen and (named is None or not _meanings(named, vocabulary)[0]):
        status = [] if "status" in table.options.columns else table.mapping.get("status", [])
        for column in [*status, *others]:
            share, meanings = _meanings(column, vocabulary)
            families = {state_of(meaning)[0].family for meaning in meanings - {SKIP}}
            likely = share > 0.5 and (_is_category(column) or len(families) > 1)
            if likely or (share >= SURELY_STATES and meanings != {State.FORCED}):
                table.source.warn(
                    _("The column “%(header)s” holds the words of states, so it was read as the state.")
                    % {"header": shorten(column.header)}
                )
                if column in status:
                    del table.mapping["status"]
                if named and "status" not in {*table.mapping, *table.options.columns}:
                    table.mapping["status"] = [named]  # «Состояние» is then that of the request
                table.mapping["state"], named = [column], column
                break
        else:
            if named and "status" not in {*table.mapping, *table.options.columns} and _only_statuses(named):
                table.mapping["status"], named = table.mapping.pop("state"), None
    if named is None:
        field = next(field for field in table.fields if field.name == "state")
        return take_headings(
            table, field, lambda text: text if vocabulary.meaning(text[:LONGEST_WORD]) else "", least=2
        )
    if not any(map(label_of, named.cells)):
        return None
    for column in others:
        if column is not named and _is_category(column) and _meanings(column, vocabulary)[0] > 0.5:
            message = _("The state was read from two columns: “%(type)s” and “%(category)s”.")
            table.source.warn(message % {"type": shorten(named.header), "category": shorten(column.header)})
            return JoinedColumn([named, column])
    return named


def warn_of_flags(table: Table, vocabulary: Vocabulary, *, has_states: bool) -> None:
    """A column such as "Planned" or "Cancelled", of yes and no, is not understood, and must not pass unnoticed."""
    message = _(
        "“%(header)s” was read as an attribute only: it does not change the state, and no row is skipped for it."
    )
    for name, column in table.attributes.items():
        telling = never_took_place(name) or (not has_states and vocabulary.meaning(name[:LONGEST_WORD]))
        if telling and len(set(column.cells)) <= 3:
            table.source.warn(message % {"header": shorten(name)})


def is_export(table: Table) -> bool:
    """Our own exports have a column for every field but the status; their other columns are all attributes."""
    return LABELS.keys() - {"status"} <= table.mapping.keys()


def word_pairs(column: Column) -> tuple[list[tuple[str, str]], NDArray[np.intp]]:
    """The distinct pairs of word and category, and each row's place among them."""
    first, *rest = column.parts or [column]
    kinds = parse.names(first)
    if not rest:
        return [("", ""), *((label, "") for label in kinds.labels)], kinds.codes.astype(np.intp) + 1
    categories = parse.names(rest[0] if len(rest) == 1 else JoinedColumn(rest))
    width = len(categories.labels) + 1
    found, codes = np.unique((kinds.codes + 1).astype(np.int64) * width + categories.codes + 1, return_inverse=True)
    left, right = ["", *kinds.labels], ["", *categories.labels]
    return [(left[code // width], right[code % width]) for code in found.tolist()], codes


def _only_statuses(column: Column) -> bool:
    labels = set(map(label_of, set(column.cells))) - {""}
    return bool(labels) and all(map(is_status, labels))


def _is_category(column: Column) -> bool:
    return header_words(column.title) in map(header_words, CATEGORY_HEADERS)


def _meanings(column: Column, vocabulary: Vocabulary) -> tuple[float, set[str]]:
    """The share of the filled cells that are known words, and what those mean."""
    spread = islice(column.cells, 0, None, len(column) // SAMPLE + 1)
    counts = Counter(filter(None, map(label_of, spread)))
    known = {
        word: meaning
        for word, _count in counts.most_common(50)
        if len(word) <= LONGEST_WORD and (meaning := vocabulary.meaning(word))
    }
    return sum(counts[word] for word in known) / max(counts.total(), 1), set(known.values())
