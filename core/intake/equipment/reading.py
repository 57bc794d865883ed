"""A table → pieces of equipment."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, override

from core.intake import parse
from core.intake.fields import Field
from core.intake.headers import words
from core.intake.problems import Problem
from core.intake.table import Table
from core.names import name_key, tidy
from core.plants.models import Kind

LONGEST_NAME = 200

_NAMES = (
    *("equipment", "object", "оборудование", "наименование", "название", "наименование оборудования", "объект"),
    *("диспетчерское наименование", "ст. №", "станционный номер", "avadanlıq", "adı", "gen uid", "facility"),
    *("unit", "блок", "энергоблок", "агрегат", "blok", "enerji bloku"),
)
_CAPACITIES = (
    *("installed capacity", "rated power", "nameplate capacity", "pmax", "mw", "мощность", "установленная мощность"),
    *("номинальная мощность", "электрическая мощность", "nуст", "pном", "güc", "gücü", "qoyuluş gücü"),
)
FIELDS = (
    Field("name", gettext_lazy("Name"), _NAMES, required=True, stands_alone=True),
    Field("kind", gettext_lazy("Kind"), ("kind of equipment", "вид оборудования", "növ", "avadanlığın növü")),
    Field("parent", gettext_lazy("Part of unit"), ("part of", "unit", "в составе", "блок", "энергоблок", "blok")),
    Field("capacity_mw", gettext_lazy("Capacity, MW"), _CAPACITIES, "number"),
    Field(
        "in_service_from",
        gettext_lazy("In service from"),
        ("commissioned", "commissioning date", "дата ввода", "ввод в эксплуатацию", "istismara verilmə tarixi"),
        "moment",
    ),
    Field(
        "retired_on",
        gettext_lazy("Retired on"),
        ("retired", "retirement date", "decommissioned", "дата вывода", "вывод из эксплуатации"),
        "moment",
    ),
    Field("spellings", gettext_lazy("Other spellings"), ("aliases", "другие названия", "синонимы")),
)
_KIND_WORDS = {
    Kind.UNIT: ("блок", "энергоблок", "power unit", "blok", "enerji bloku"),
    Kind.BOILER: ("котёл", "котла", "котлоагрегат", "котельная установка", "КУ", "qazan"),
    Kind.TURBINE: ("турбина", "турбоагрегат", "паротурбинная установка", "ПТУ", "turbin"),
    Kind.OTHER: (
        *("прочее", "другое", "выключатель", "трансформатор", "генератор", "насос"),
        *("breaker", "transformer", "generator", "pump", "digər"),
    ),
}


@dataclass
class Piece:
    """One row. None, and an absent attribute, mean that the file does not say."""

    row: int
    name: str
    kind: str | None
    parent: str | None
    capacity_mw: float | None
    in_service_from: date | None
    retired_on: date | None
    spellings: list[str]
    attributes: dict[str, str]


def known_kinds() -> dict[frozenset[str], str]:
    known = {words(word): str(kind.value) for kind, spelled in _KIND_WORDS.items() for word in (kind.value, *spelled)}
    for language in ("en", "ru"):
        with override(language):
            known |= {words(str(kind.label)): str(kind.value) for kind in Kind}
    return known


def read_pieces(table: Table) -> tuple[list[Piece], list[Problem]]:
    """`Piece.kind` is still the word that the file uses."""
    table.require()
    bad: dict[int, Problem] = {}

    def texts(name: str) -> list[Any]:
        column = table.column(name)
        if column is None:
            return [None] * len(table)
        found = parse.names(column)
        bad.update(found.bad)
        return [text or None for text in parse.texts(column)]

    names, kinds, parents, spellings = map(texts, ("name", "kind", "parent", "spellings"))
    capacities: list[Any] = [None] * len(table)
    if (column := table.column("capacity_mw")) is not None:
        parsed = parse.numbers(column, "MW")
        bad |= parsed.bad
        bad |= {
            i: column.problem(i, _("The capacity must be above zero."))
            for i in np.flatnonzero(parsed.values <= 0).tolist()
        }
        capacities = [None if np.isnan(value) else value for value in parsed.values.tolist()]
    dated = {name: column for name in ("in_service_from", "retired_on") if (column := table.column(name)) is not None}
    days: dict[str, list[Any]] = dict.fromkeys(("in_service_from", "retired_on"), [None] * len(table))
    for name, moments in zip(dated, parse.moments(*dated.values()), strict=True):
        bad |= moments.bad
        days[name] = moments.local.astype("datetime64[D]").tolist()
    attributes = {header: parse.texts(column) for header, column in table.attributes.items()}
    pieces = []
    for index, row in enumerate(table.rows.tolist()):
        others = [tidy(text) for text in (spellings[index] or "").split(";") if name_key(text)]
        if not names[index]:
            bad.setdefault(index, Problem(row, _("no name")))
        elif max(map(len, [names[index], *others])) > LONGEST_NAME:
            bad.setdefault(index, Problem(row, _("too long for a name"), cell=names[index]))
        if index not in bad:
            plate = {header: cells[index] for header, cells in attributes.items() if cells[index]}
            when = days["in_service_from"][index], days["retired_on"][index]
            pieces.append(
                Piece(row, names[index], kinds[index], parents[index], capacities[index], *when, others, plate)
            )
    return pieces, list(bad.values())
