"""Reading an upload with the user's choices, and saying what an import would do."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from django.db.models import Max
from django.utils.translation import get_language

from core.errors import UserError
from core.intake import parse
from core.intake.cells import is_data, label_of
from core.intake.choices import Choices
from core.intake.fields import missing
from core.intake.filters import apply_only
from core.intake.importing import Changes, ImportContext, Reading
from core.intake.limits import MAX_COLUMNS
from core.intake.models import Upload
from core.intake.preview import ROWS_SHOWN, ColumnView, Counts, FieldView, Preview, QuestionView, RowNote
from core.intake.problems import FileError, Problem, shorten
from core.intake.progress import Progress, stretch
from core.intake.reader import arrange, find_table
from core.intake.services import memory, newcomers
from core.intake.table import Column, Source, Table
from core.plants.models import AuditEntry

ROWS_KEPT = 100_000
_FILTER_VALUES = 80
_FLAG_HINT = re.compile(r" \(--[a-z0 -]+\)")


def history_of(upload: Upload) -> str:
    """Changes whenever anything that the audit trail records happens in the plant."""
    return str(AuditEntry.objects.filter(plant=upload.plant).aggregate(last=Max("pk"))["last"])


@dataclass
class Examination:
    """One pass over an upload. `preview` is filled in as far as the pass gets."""

    upload: Upload
    user: Any

    def __post_init__(self) -> None:
        self.importer = self.upload.importer
        self.choices = Choices.load(self.upload.choices)
        self.context = ImportContext(self.upload, self.user)
        self.preview = Preview(self.upload.revision, get_language() or "", history_of(self.upload))
        self.reading = Reading()
        self.shape = self.guessed_shape = ""
        self.left_out: dict[str, list[tuple[int, str]]] = {}

    def run(self, progress: Progress) -> None:
        """Work out the preview. A file that cannot be read gives a preview with an error, to be corrected."""
        try:
            self.read(stretch(progress, 0, 0.8), recall=True)
            self.compare(stretch(progress, 0.8, 1))
        except FileError as error:
            self.preview.error, self.preview.error_option = error.reason, error.option
        except UserError as error:
            self.preview.error = str(error)

    def read(self, progress: Progress, *, recall: bool = False) -> None:
        table = self._find(stretch(progress, 0, 0.4))
        self.guessed_shape = memory.shape_of(table)
        if recall and (recalled := memory.recall(self.upload, self.choices, table)):
            self.choices = recalled
            del table
            table = self._find(stretch(progress, 0, 0.4))
        self.shape = memory.shape_of(table)
        try:
            arrange(table)
        finally:
            self._describe(table)
        apply_only(table)
        progress(0.5)
        newcomers.apply_joins(self.context, self.choices.equipment)
        self.context.progress = stretch(progress, 0.5, 1)
        try:
            self.reading = self.importer.read(table, self.context)
        finally:
            self.preview.warnings = _plain(table.warnings)
        self.table = self.reading.table or table
        self.preview.turned = self.table is not table
        if self.preview.turned:
            views = map(_column_view, self.table.columns[1:MAX_COLUMNS])
            self.preview.columns = [ColumnView(view.header, view.examples, [], False) for view in views]
        self.preview.fields = _field_views(self.table)  # the importer may have matched more by their cells
        self.preview.counts.filtered_out = table.filtered_out
        self.preview.questions = [
            QuestionView(
                question.key,
                str(question.label),
                [(str(value), str(label)) for value, label in question.choices],
                str(question.answer or ""),
                str(question.group),
                str(question.hint),
                question.required,
                question.remember,
                question.input,
            )
            for question in self.reading.questions
        ]
        self.preview.sample_header = [str(text) for text in self.reading.sample.header]
        self.preview.sample_rows = [[shorten(str(cell)) for cell in row] for row in self.reading.sample.rows[:10]]
        self.name_newcomers()

    def name_newcomers(self) -> None:
        named, chosen = self.reading.equipment, self.choices.equipment
        self.preview.new_names = newcomers.new_names(self.importer, self.context, named, chosen)

    def compare(self, progress: Progress) -> Changes:
        self.context.progress = progress
        changes = self.importer.compare(self.reading, self.context)
        bad = _by_row([*self.table.malformed, *self.reading.bad, *changes.bad])
        skipped = _by_row([*self.table.skipped, *self.reading.skipped, *changes.skipped])
        skipped = {row: problems for row, problems in skipped.items() if row not in bad}
        preview = self.preview
        preview.counts = Counts(
            changes.new, changes.changed, changes.same, len(skipped), len(bad), preview.counts.filtered_out
        )
        self.left_out = {"bad": _worded(bad, ROWS_KEPT), "skipped": _worded(skipped, ROWS_KEPT)}
        preview.bad = [RowNote(*note) for note in self.left_out["bad"][:ROWS_SHOWN]]
        preview.skipped = [RowNote(*note) for note in self.left_out["skipped"][:ROWS_SHOWN]]
        preview.changes = [RowNote(int(change.row), change.detail) for change in changes.details[:ROWS_SHOWN]]
        preview.warnings = _plain([*self.table.warnings, *self.reading.warnings, *changes.warnings])
        return changes

    def _find(self, progress: Progress) -> Table:
        self.context.answers = dict(self.choices.answers)
        source = Source(self.upload.name, self.choices.options(self.upload.plant.timezone))
        self.preview.guess = source.guess
        table = find_table(self.upload.content(), self.importer.fields(self.context), source, progress)
        shown = range(min(source.sheet.height, max(8, min(source.guess.header_row + 3, 40))))
        self.preview.first_rows = [[shorten(label_of(cell)) for cell in source.sheet.row(row)[:20]] for row in shown]
        return table

    def _describe(self, table: Table) -> None:
        self.preview.fields = _field_views(table)
        self.preview.columns = [_column_view(column) for column in table.columns]


def _field_views(table: Table) -> list[FieldView]:
    mapping = {name: parts for name, parts in table.mapping.items() if name not in table.rivals}
    absent = {field.name for group in missing(table.fields, mapping) for field in group}
    labels = {name: name for name in mapping} | {field.name: str(field.label) for field in table.fields}
    order = dict.fromkeys([*(field.name for field in table.fields), *mapping])
    return [
        FieldView(name, labels[name], [part.header for part in mapping.get(name, ())], name in absent) for name in order
    ]


def _column_view(column: Column) -> ColumnView:
    first = Counter(column.cells[:5000])
    examples = list(islice(filter(None, map(label_of, first)), 3))
    values: list[tuple[str, int]] = []
    wordy = not all(map(is_data, examples))
    if (
        len(first) <= _FILTER_VALUES
        and (wordy or len(first) < len(column) / 2)
        and len(set(column.cells)) <= _FILTER_VALUES
    ):
        names = parse.names(column, quiet=True)
        counts = np.bincount(names.codes + 1, minlength=len(names.labels) + 1).tolist()
        values = sorted(
            ((text, n) for text, n in zip(["", *names.labels], counts, strict=True) if n), key=lambda pair: -pair[1]
        )
        values = values if len(values) > 1 and all(len(text) <= 200 for text, _count in values) else []
    return ColumnView(column.header, [shorten(text) for text in examples], values, "" in first and bool(examples))


def _by_row(problems: Iterable[Problem]) -> dict[int, list[Problem]]:
    rows: dict[int, list[Problem]] = {}
    for problem in problems:
        rows.setdefault(int(problem.row), []).append(problem)
    return rows


def _worded(rows: dict[int, list[Problem]], limit: int) -> list[tuple[int, str]]:
    return [(row, "; ".join(problem.detail for problem in dict.fromkeys(rows[row]))) for row in sorted(rows)[:limit]]


def _plain(warnings: Iterable[str]) -> list[str]:
    """The page has a control where the command line has a flag."""
    return list(dict.fromkeys(_FLAG_HINT.sub("", str(warning)) for warning in warnings))
