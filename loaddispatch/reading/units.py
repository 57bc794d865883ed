"""A table of units: their limits, scores, ramp rates and fuel curves."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import UserError
from core.formats import is_russian, megawatts
from core.intake import parse
from core.intake.fields import Field, missing
from core.intake.limits import MAX_COLUMNS
from core.intake.problems import Problem, shorten
from core.intake.table import Column, Table
from core.intake.units import conversion
from core.names import name_key
from loaddispatch.schedule import MOST_MW

LARGEST_NUMBER = 1e9
MOST_POINTS = 200

FIELDS = (
    Field(
        "unit",
        gettext_lazy("Power unit"),
        ("unit", "энергоблок", "блок", "агрегат", "enerji bloku", "blok", "generator", "gen uid", "name"),
        required=True,
    ),
    Field(
        "min_mw",
        gettext_lazy("Minimum load, MW"),
        ("min", "minimum", "pmin", "p min", "min load", "lower limit", "мин", "минимум", "технический минимум", "pмин",
         "nмин", "мин нагрузка", "минимальная мощность", "нижний предел", "minimum yük", "minimal yük",
         "minimum güc", "nmin", "min power", "min output", "нагрузка МВт мин", "мощность МВт мин"),
        "number",
    ),
    Field(
        "max_mw",
        gettext_lazy("Maximum load, MW"),
        ("max", "maximum", "pmax", "p max", "max load", "upper limit", "макс", "максимум", "pмакс", "nмакс",
         "макс нагрузка", "максимальная мощность", "верхний предел", "maksimum", "maksimum yük", "maksimal yük",
         "maksimum güc", "nmax", "max power", "max output", "нагрузка МВт макс", "мощность МВт макс",
         "располагаемая мощность"),
        "number",
    ),
    Field(
        "ramp_mw_per_min",
        gettext_lazy("Ramp rate, MW/min"),
        ("ramp", "ramp rate mw/min", "скорость", "скорость набора", "скорость набора нагрузки", "yüklənmə sürəti"),
        "number",
    ),
    Field(
        "score",
        gettext_lazy("Own score"),
        ("оценка", "балл", "коэффициент значимости", "коэффициент значимости технического состояния", "bal", "qiymət",
         "condition score", "оценка состояния", "интегральный показатель"),
        "number",
    ),
    Field("fuel_a", gettext_lazy("Fuel curve: a"), ("a", "топливо a", "коэффициент a"), "number"),
    Field("fuel_b", gettext_lazy("Fuel curve: b"), ("b", "топливо b", "коэффициент b"), "number"),
    Field("fuel_c", gettext_lazy("Fuel curve: c"), ("c", "топливо c", "коэффициент c"), "number"),
    Field("fuel_points", gettext_lazy("Measured points"), ("points", "точки", "nöqtələr")),
)  # fmt: skip
_RUNNING = ("running", "in operation", "in service", "online", "в работе", "работа", "работает", "işləyir", "işdə")
_STANDING = ("reserve", "standby", "stopped", "offline", "резерв", "в резерве", "остановлен", "ehtiyat")
SCALE_CURVE = Field("scale_curve", gettext_lazy("Scale the curve"))
# With no plant behind it, a file has to say itself what the log and the indicators would.
STANDALONE_FIELDS = (
    *(replace(field, required=True) if field.name in ("min_mw", "max_mw") else field for field in FIELDS),
    Field("running", gettext_lazy("In operation"), (*_RUNNING, "state", "status", "состояние", "статус", "vəziyyət")),
    Field("fuel_factor", gettext_lazy("Actual over nominal fuel use"), ("поправка",), "number"),
)

_YES_OR_NO = {
    name_key(word): meaning
    for words, states, meaning in (
        ("yes y true on 1 да истина bəli", _RUNNING, True),
        ("no n false off 0 нет ложь xeyr", _STANDING, False),
    )
    for word in (*words.split(), *states)
}
_NUMBER = r"([0-9]+(?:[.,][0-9]+)?(?:e[-+]?[0-9]+)?)"
_POINT = re.compile(rf"{_NUMBER}(?:\s*[:=]\s*|,?\s+){_NUMBER}", re.IGNORECASE)
_COEFFICIENTS = ("fuel_a", "fuel_b", "fuel_c")


@dataclass(frozen=True)
class UnitRow:
    """`values` has an entry for each column that the table has: None where its cell is blank."""

    row: int
    name: str
    values: dict[str, Any]


def read_units(table: Table) -> tuple[list[UnitRow], list[Problem]]:
    """The sound rows, and the problems of the others."""
    if missing(table.fields, table.mapping) and len(table.columns) > 1 and len(table) <= MAX_COLUMNS:
        turned = table.transposed(table.fields)
        table = table if missing(table.fields, turned.mapping) or len(turned.mapping) < 2 else turned
    table.require()
    columns = {field.name: column for field in table.fields if (column := table.column(field.name)) is not None}
    bad: dict[int, Problem] = {}
    cells = {field.name: _values(field, columns[field.name], bad) for field in table.fields if field.name in columns}
    rows = []
    first_row: dict[str, int] = {}
    for index, row in enumerate(table.rows.tolist()):
        values = {name: column[index] for name, column in cells.items()}
        key = name_key(values["unit"] or "")
        if index not in bad and (fault := _fault(values, table.fields)):
            bad[index] = columns[fault[0]].problem(index, fault[1])
        if index not in bad and key in first_row:
            reason = _("this unit is already in row %(row)s") % {"row": first_row[key]}
            bad[index] = columns["unit"].problem(index, reason)
        if index not in bad:
            first_row[key] = row
            if values.get("fuel_b") is not None:
                for name in (name for name in _COEFFICIENTS if values.get(name) is None):
                    table.source.warn(_("Where %(name)s is not given, it is taken as 0.") % {"name": name})
            rows.append(UnitRow(row, values.pop("unit"), _with_curve(values)))
    return rows, [bad[index] for index in sorted(bad)]


def read_points(text: str) -> list[list[float]]:
    """“100: 35; 200: 66.5”, or a pair on each line, in any order."""
    points: dict[float, float] = {}
    lines = (re.sub(r"^([^;\s]+)\s*;\s*([^;\s:=]+)$", r"\1 \2", line.strip()) for line in text.splitlines())
    for pair in filter(None, (pair.strip() for line in lines for pair in line.split(";"))):
        match = _POINT.fullmatch(pair)
        mw, fuel = (float(part.replace(",", ".")) for part in match.groups()) if match else (math.inf, math.inf)
        if mw > MOST_MW or fuel > LARGEST_NUMBER:
            raise UserError(
                _("“%(text)s” is not a load with its fuel per hour, such as 150: 52.5") % {"text": shorten(pair)}
            )
        if points.setdefault(round(mw, 6), fuel) != fuel:
            raise UserError(_("There are two different points at %(load)s") % {"load": megawatts(mw, 3)})
    if len(points) > MOST_POINTS or not any(points):
        raise UserError(_("A curve needs a point above 0 MW, and can have at most %(limit)s") % {"limit": MOST_POINTS})
    return [[mw, points[mw]] for mw in sorted(points)]


def write_points(points: Sequence[Sequence[float]], between: str = "; ") -> str:
    text = between.join(f"{mw:.12g}: {fuel:.12g}" for mw, fuel in points)
    return text.replace(".", ",") if is_russian() else text


def _values(field: Field, column: Column, bad: dict[int, Problem]) -> list[Any]:
    if field.kind == "number":
        parsed = parse.numbers(column, "MW" if field.name.endswith("_mw") else "")
        bad.update(parsed.bad | bad)
        factor = _per_minute(column) if field.name == "ramp_mw_per_min" else 1
        return [None if math.isnan(value) else value * factor for value in parsed.values.tolist()]
    if field.name == "unit":
        names = parse.names(column)
        return [names.labels[code] if code >= 0 else None for code in names.codes.tolist()]
    values: list[Any] = []
    for index, text in enumerate(parse.texts(column)):
        try:
            values.append((read_points if field.name == "fuel_points" else _yes_or_no)(text) if text else None)
        except UserError as error:
            values.append(None)
            bad.setdefault(index, column.problem(index, str(error)))
    return values


def _yes_or_no(text: str) -> bool:
    if name_key(text) not in _YES_OR_NO:
        raise UserError(_("neither yes nor no"))
    return _YES_OR_NO[name_key(text)]


def _per_minute(column: Column) -> float:
    if not column.unit or conversion(column.unit, "MW/min") or conversion(column.unit, "min") == 1:
        return 1
    if conversion(column.unit, "MW/h"):
        return 1 / 60
    raise column.source.error(
        _("Give the ramp rate in MW/min or MW/h, not in %(unit)s.") % {"unit": shorten(column.unit)}
    )


def _fault(values: dict[str, Any], fields: Sequence[Field]) -> tuple[str, str] | None:
    """The field at fault, and why."""
    for field in fields:
        value = values.get(field.name)
        if value is None:
            if field.required:
                return field.name, _("a value is needed here")
        elif field.kind == "number" and abs(value) > (MOST_MW if field.name.endswith("_mw") else LARGEST_NUMBER):
            return field.name, _("too large a number")
        elif field.name.endswith("_mw") and value < 0:
            return field.name, _("a load cannot be negative")
        elif field.name in ("ramp_mw_per_min", "fuel_factor") and value <= 0:
            return field.name, _("must be above zero, or blank")
    if None not in (values.get("min_mw"), values.get("max_mw")) and values["min_mw"] > values["max_mw"]:
        return "min_mw", _("the minimum is above the maximum, %(most)s") % {"most": megawatts(values["max_mw"], 3)}
    given = [name for name in _COEFFICIENTS if values.get(name) is not None]
    if given and values.get("fuel_points"):
        return "fuel_points", _("give the curve by coefficients or by points, not both")
    if given and "fuel_b" not in given:
        return given[0], _("the curve has no coefficient b")
    return None


def _with_curve(values: dict[str, Any]) -> dict[str, Any]:
    if any(name in values for name in (*_COEFFICIENTS, "fuel_points")):
        terms = [values.pop(name, None) for name in _COEFFICIENTS]
        values["coefficients"] = None if terms[1] is None else [term or 0.0 for term in terms]
        values["points"] = values.pop("fuel_points", None)
    return values
