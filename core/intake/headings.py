"""What a heading says of the rows under it: "Блок 1" or "March 2024" as a section, a title or the name of a sheet."""

import re
from collections.abc import Callable
from itertools import groupby

import numpy as np
from django.utils.translation import gettext as _

from core.intake import parse
from core.intake.cells import Cell
from core.intake.fields import Field, Vocabulary
from core.intake.parse.spellings import month_of
from core.intake.problems import shorten
from core.intake.table import Column, Table

# "Энергоблок № 1 (300 МВт)", "К-2", and a sheet called "3".
_NUMBERED = re.compile(r"(?P<name>(?P<word>\D*?)[\s№#-]*\d{1,2}[^\W\d]?)(?: ?\(.*\))?[.:]?")
_INITIALS = re.compile(r"[A-ZА-Я]{0,3}")


def map_headings(table: Table) -> None:
    """Headings stand in for a column of objects or of months that the table lacks."""
    vocabulary = Vocabulary(table.fields)
    for field in table.fields:
        if field.kind == "month":
            take_headings(table, field, _month, least=2)
        elif field.kind == "text" and field.required is True and not field.stands_alone:
            take_headings(table, field, lambda text, name=field.name: _object(text, name, vocabulary))  # type: ignore[misc]


def take_headings(table: Table, field: Field, value_of: Callable[[str], str], least: int = 1) -> Column | None:
    """Give the field a column made of the headings, if it has none and at least `least` of them differ.

    Under a heading that says something else the cells are blank, so that "Other equipment" is not more of "Unit 8".
    """
    if field.name in {*table.mapping, *table.options.columns}:
        return None
    starts = np.searchsorted(table.rows, [row for row, _text in table.headings]).tolist()
    cells: list[Cell] = []
    value = ""
    for start, run in groupby(zip(starts, table.headings, strict=True), key=lambda pair: pair[0]):
        texts = [text for _start, (_row, text) in run]
        cells += [value] * (start - len(cells))
        if (found := [*filter(None, map(value_of, texts))]) or not all(map(_month, texts)):
            value = found[-1] if found else ""
    cells += [value] * (len(table) - len(cells))
    if len(values := [str(cell) for cell in dict.fromkeys(cells) if cell]) < least:
        return None
    table.mapping[field.name] = [column := Column(f"[{field.name}]", cells, table.rows, table.source)]
    message = _("“%(field)s” was taken from headings such as “%(heading)s”.")
    table.source.warn(message % {"field": field.label, "heading": shorten(values[0])})
    return column


def _month(text: str) -> str:
    month = parse.month_in(text)
    return f"{month:%Y-%m}" if month else text if month_of(text) else ""


def _object(text: str, name: str, vocabulary: Vocabulary) -> str:
    match = _NUMBERED.fullmatch(text) if len(text) < 80 else None
    return (
        match["name"]
        if match and (name in vocabulary.ranks(match["word"]) or _INITIALS.fullmatch(match["word"]))
        else ""
    )
