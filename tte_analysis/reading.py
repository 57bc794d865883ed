"""A monthly table, with its objects down or across → entries."""

import datetime as dt
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from core.intake import parse
from core.intake.cells import Cell, is_error, label_of
from core.intake.fields import Field
from core.intake.parse.spellings import month_of
from core.intake.problems import Problem, shorten
from core.intake.table import Column, JoinedColumn, Table, quoted
from core.names import name_key
from tte_analysis.indicators import AMOUNTS, FUEL, OUTPUT, Entry, Indicator, usual_headers
from tte_analysis.measures import conversion, is_measure, measure_label
from tte_analysis.periods import FIRST_YEAR, LAST_YEAR

_OBJECT_HEADERS = (
    *("boiler", "котёл", "котлоагрегат", "котельная установка", "КУ", "КА", "qazan"),
    *("turbine", "турбина", "турбоагрегат", "паротурбинная установка", "ПТУ", "ТГ", "turbin"),
    *("блок", "энергоблок", "агрегат", "оборудование", "equipment", "facility", "blok", "enerji bloku"),
    *("станционный номер", "ст. №"),
)
_AMOUNT_HEADERS = {
    OUTPUT: ("output", "generation", "выработка", "выработка электроэнергии", "выработка ЭЭ", "istehsal"),
    FUEL: ("fuel burned", "standard fuel", "расход условного топлива", "условное топливо", "şərti yanacaq"),
}
_KIND_WORDS = {"boiler": "кот[её]л|boiler|qazan", "turbine": "турбина|turbine?", "unit": "(?:энерго)?блок|unit|blok"}
# What people write in place of the figures of an object that stood.
_IDLE_WORDS = re.compile(
    r"(?:в |in |under )?(?:резерв|ремонт|консервац|простой|не работал|останов|[кстахг]р$|reserve|repair|idle|off$"
    r"|out of service|did not run|ehtiyat|təmir)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Line:
    row: int
    name: str
    month: dt.date | None
    """None if the table has no column of months."""
    cells: dict[str, float | None]
    """Every column that the table has; a blank is None."""
    entry: Entry


@dataclass
class MonthTable:
    table: Table
    indicators: list[Indicator]
    """Those that it has, in order of priority."""
    lines: list[Line] = field(default_factory=list)
    skipped: list[Problem] = field(default_factory=list)
    bad: list[Problem] = field(default_factory=list)

    @property
    def dated(self) -> bool:
        return any(line.month for line in self.lines)

    @property
    def titled_month(self) -> dt.date | None:
        named = set(filter(None, map(parse.month_in, [*self.table.titles, self.table.guess.sheet])))
        return named.pop() if len(named) == 1 else None


def month_fields(indicators: Sequence[Indicator]) -> list[Field]:
    """A header that several of the indicators go by is given to the first of them."""
    name_of = lazy(lambda indicator: indicator.name, str)
    owners = {header: each.code for each in reversed(indicators) for header in usual_headers(each.code)}

    def headers(each: Indicator) -> list[str]:
        return [*each.titles, *(header for header in usual_headers(each.code) if owners[header] == each.code)]

    return [
        Field("unit", pgettext_lazy("equipment compared", "Object"), _OBJECT_HEADERS, required=True),
        Field("month", gettext_lazy("Month"), ("period", "период", "отчётный месяц", "date", "дата", "ay"), "month"),
        Field("year", gettext_lazy("Year"), ("il",), "number"),
        *(Field(code, label, _AMOUNT_HEADERS[code], "number") for code, (label, _unit) in AMOUNTS.items()),
        *(Field(each.code, name_of(each), headers(each), "number", required="indicators") for each in indicators),
    ]


def read_months(table: Table, indicators: Sequence[Indicator]) -> MonthTable:
    parts = [table] if _indicators_in(table, indicators) else list(_turned(table, indicators))
    if not parts:
        message = _(
            "This does not look like a monthly table. Looked for the catalogue's indicators, "
            "such as %(wanted)s, in the "
            "header and down the first columns. Found, in row %(row)s: %(found)s. Say which "
            "column is which, or fill in "
            "the template from the Import page."
        )
        wanted, found = [each.name for each in indicators[:4]], [column.header for column in table.columns]
        words = {"wanted": quoted(wanted), "row": table.guess.header_row, "found": quoted(found)}
        raise table.source.error(message % words, "columns", "--column CODE=HEADER")
    result = MonthTable(parts[0], [])
    for part in parts:
        if not part.columns[0].written and "unit" not in part.options.columns:  # the corner cell is often left blank
            part.mapping.setdefault("unit", part.columns[:1])
        part.require()
        _read_lines(part, _indicators_in(part, indicators), result)
        if unused := [name for name, column in part.attributes.items() if any(map(label_of, column.cells))]:
            message = _("Not in the catalogue of indicators, and so not read: %(headers)s.")
            table.source.warn(message % {"headers": quoted(unused)})
    result.indicators = [each for each in indicators if any(each.code in part.mapping for part in parts)]
    _drop_repeats(result)
    return result


def bare_number(name: str, kind: str) -> str:
    """The register may know as "3" the boiler that a table, like our own forms, calls "Boiler 3"."""
    numbered = re.fullmatch(rf"(?:{_KIND_WORDS[kind]})?[\s№#-]*(\d\w*)", name, re.IGNORECASE)
    return numbered[1] if numbered else name


def _indicators_in(table: Table, indicators: Sequence[Indicator]) -> list[Indicator]:
    return [each for each in indicators if each.code in table.mapping]


def _turned(table: Table, indicators: Sequence[Indicator]) -> Iterator[Table]:
    """A table with its objects across, turned: one for each month that it stacks. Nothing for any other table."""
    if len(table.columns) < 2:
        return
    dating = {name: table.mapping[name][0] for name in ("month", "year") if name in table.mapping}
    blocks: dict[tuple, list[int]] = {}
    for index in range(len(table)):
        blocks.setdefault(tuple(column.cells[index] for column in dating.values()), []).append(index)
    for when, indexes in blocks.items():
        rows = table.rows[indexes]
        columns = [
            replace(column, cells=[column.cells[index] for index in indexes], rows=rows)
            for column in table.columns
            if column not in dating.values()
        ]
        turned = replace(table, columns=columns, rows=rows).transposed(table.fields) if len(columns) > 1 else None
        if turned is None or not _indicators_in(turned, indicators):
            continue
        if any(month_of(label_of(cell)) or parse.month_in(label_of(cell)) for cell in turned.columns[0].cells):
            raise table.source.error(
                _("The months run across this table. Give each object and month a row, as the template does.")
            )
        for (name, column), cell in zip(dating.items(), when, strict=True):
            turned.mapping[name] = [replace(column, cells=[cell] * len(turned), rows=rows[[0] * len(turned)])]
        yield turned


def _read_lines(table: Table, indicators: list[Indicator], result: MonthTable) -> None:
    units = {each.code: each.unit for each in indicators} | {code: unit for code, (_label, unit) in AMOUNTS.items()}
    columns = {code: column for code in units if (column := table.column(code)) is not None}
    numbers = {code: _numbers(column, code, units[code]) for code, column in columns.items()}
    values = {code: parsed.values.tolist() for code, parsed in numbers.items()}
    objects = table.column("unit")
    assert objects is not None
    names, (months, undated) = parse.names(objects), _months(table)

    for index, row in enumerate(table.rows.tolist()):
        cells = {code: None if math.isnan(column[index]) else column[index] for code, column in values.items()}
        entry = Entry.of(cells, indicators)
        problems = [
            parsed.bad[index]
            for code, parsed in numbers.items()
            if index in parsed.bad and (entry.ran or not _says_idle(columns[code].cells[index], 0 in cells.values()))
        ]
        problems += [
            columns[code].problem(index, _("cannot be negative")) for code in AMOUNTS if (cells.get(code) or 0) < 0
        ]
        if names.codes[index] < 0:
            problems.insert(0, names.bad.get(index) or objects.problem(index, _("no object is named")))
        if problem := undated.get(index) or next(iter(problems), None):
            result.bad.append(problem)
        else:
            result.lines.append(Line(row, names.labels[names.codes[index]], months[index], cells, entry))


def _says_idle(cell: Cell, beside_a_zero: bool) -> bool:
    """A formula divides by the output, and so fails for an object that stood."""
    text = label_of(cell)
    return bool(_IDLE_WORDS.match(text)) or (is_error(cell) and (beside_a_zero or "/0" in text))


def _numbers(column: Column, code: str, unit: str) -> parse.Parsed:
    """In the catalogue's unit, whatever the header's is."""
    given = getattr(column, "unit", "")
    if not given or not unit:
        return parse.numbers(column, unit)
    parsed = parse.numbers(column)
    if scale := conversion(given, unit, difference=code == "terminal_difference"):
        return parsed if scale == (1, 0) else replace(parsed, values=(parsed.values * scale[0] + scale[1]).round(9))
    words = {"header": shorten(column.header), "given": shorten(given), "wanted": measure_label(unit)}
    if is_measure(given) and is_measure(unit):
        message = _(
            "“%(header)s” is in %(given)s, which cannot be turned into the catalogue's %(wanted)s. "
            "Correct the header, or make it an indicator of your own."
        )
        raise column.source.error(message % words, "columns")
    column.source.warn(_("“%(header)s” was read as being in %(wanted)s, the catalogue's unit.") % words)
    return parsed


def _months(table: Table) -> tuple[list[dt.date | None], dict[int, Problem]]:
    """A month with no year takes it from a column of years, or from the title."""
    column = table.column("month")
    if column is None:
        return [None] * len(table), {}
    parsed = parse.months(column)
    months, bad = parsed.values.astype("datetime64[D]").tolist(), dict(parsed.bad)
    titled = {year for title in table.titles for year in re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", title)}
    years = table.column("year")
    if years is None and len(titled) == 1 and not column.parts:
        years = replace(column, cells=[titled.pop()] * len(table))
    if bad and years is not None:
        joined = parse.months(JoinedColumn([years, column])).values.astype("datetime64[D]").tolist()
        months = [month or with_year for month, with_year in zip(months, joined, strict=True)]
    return months, {
        index: bad.get(index) or column.problem(index, _("not a month with its year, such as 2024-03"))
        for index, month in enumerate(months)
        if month is None or not FIRST_YEAR <= month.year <= LAST_YEAR
    }


def _drop_repeats(result: MonthTable) -> None:
    first: dict[tuple[str, dt.date | None], Line] = {}
    for line in result.lines:
        earlier = first.setdefault((name_key(line.name), line.month), line)
        if earlier is line:
            continue
        if earlier.cells == line.cells:
            result.skipped.append(Problem(line.row, _("repeats row %(row)s") % {"row": earlier.row}, cell=line.name))
        else:
            reason = _("row %(row)s gives other values for the same object and month") % {"row": earlier.row}
            result.bad.append(Problem(line.row, reason, cell=line.name))
    result.lines = list(first.values())
