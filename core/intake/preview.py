"""What the user is shown before an import: stored with the upload, already worded."""

from typing import Any

import msgspec
from msgspec import Struct, field

from core.intake.table import Guess

ROWS_SHOWN = 50


class RowNote(Struct):
    row: int
    reason: str


class FieldView(Struct):
    name: str
    label: str
    headers: list[str]
    missing: bool


class ColumnView(Struct):
    header: str
    examples: list[str]
    # The values to filter by, with their counts, where there are few.
    values: list[tuple[str, int]]
    has_blanks: bool


class QuestionView(Struct):
    key: str
    label: str
    choices: list[tuple[str, str]]
    answer: str
    group: str
    hint: str
    required: bool
    remember: bool
    input: str

    @property
    def is_open(self) -> bool:
        return self.required and not self.answer


class NewName(Struct):
    """A name that the plant does not know, and what is to be done with it."""

    name: str
    kind: str
    choice: str
    resembles: str = ""


class Counts(Struct):
    new: int = 0
    changed: int = 0
    same: int = 0
    skipped: int = 0
    bad: int = 0
    filtered_out: int = 0


class Preview(Struct):
    revision: int = 0
    language: str = ""
    # How far the plant's audit trail went when this was worked out.
    history: str = ""
    error: str = ""
    error_option: str = ""
    guess: Guess = field(default_factory=Guess)
    first_rows: list[list[str]] = []
    fields: list[FieldView] = []
    columns: list[ColumnView] = []
    turned: bool = False
    questions: list[QuestionView] = []
    new_names: list[NewName] = []
    counts: Counts = field(default_factory=Counts)
    warnings: list[str] = []
    sample_header: list[str] = []
    sample_rows: list[list[str]] = []
    changes: list[RowNote] = []
    skipped: list[RowNote] = []
    bad: list[RowNote] = []

    @classmethod
    def load(cls, data: dict[str, Any] | None) -> "Preview | None":
        return msgspec.convert(data, cls) if data else None

    def dump(self) -> dict[str, Any]:
        return msgspec.to_builtins(self)

    @property
    def open_questions(self) -> int:
        return sum(question.is_open for question in self.questions) + sum(not new.choice for new in self.new_names)

    @property
    def usable(self) -> int:
        return self.counts.new + self.counts.changed + self.counts.same

    @property
    def to_import(self) -> int:
        return self.counts.new + self.counts.changed

    @property
    def ready(self) -> bool:
        return not self.error and not self.open_questions and self.usable > 0
