"""One description of a form, from which its page, its PDF and its workbook are all made.

All text is plain and already in the reader's language; numbers and dates in tables stay typed.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import msgspec

from core.reports.charts import Chart
from core.reports.values import Kind, Part, Tone, Value, to_data
from core.text import Text


class Link(Part, frozen=True):
    text: Text
    url: str


class Finding(Part, frozen=True, tag=True):
    """One answer in a sentence. `label` is a word or two beside it, such as "confirmed"."""

    text: Text
    tone: Tone = "info"
    label: Text = ""
    detail: Text = ""
    links: Sequence[Link] = ()


class Figure(Part, frozen=True):
    """A key figure. `kind` and `digits` work as in a column."""

    label: Text
    value: Value
    unit: Text = ""
    kind: Kind = "number"
    digits: int | None = None
    note: Text = ""
    tone: Tone = ""
    url: str = ""


class Column(Part, frozen=True):
    """A string in a numeric column is shown as it is, and None as a dash.

    `percent` takes shares from 0 to 1 and adds its own unit; `risk` shows a probability with as many places as it
    needs. With no `digits`, whole numbers get none and others one. Neighbours with one `group` share a heading.
    """

    title: Text
    kind: Kind = "text"
    unit: Text = ""
    digits: int | None = None
    signed: bool = False
    group: Text = ""


class Cell(Part, frozen=True):
    """A value that needs a link, a tone, or another kind or precision than its column's."""

    value: Value
    url: str = ""
    tone: Tone = ""
    digits: int | None = None
    kind: Kind | None = None
    strong: bool = False


Row: TypeAlias = Sequence[Value | Cell]


class Table(Part, frozen=True, tag=True):
    """`totals` are rows set off at the foot. `numbered` gives the printed table a column of row numbers."""

    title: Text
    columns: Sequence[Column]
    rows: Sequence[Row]
    totals: Sequence[Row] = ()
    note: Text = ""
    empty: Text = ""
    numbered: bool = True

    def __post_init__(self) -> None:
        for row in (*self.rows, *self.totals):
            if len(row) != len(self.columns):
                raise ValueError(f"A row of {self.title!r} has {len(row)} cells for {len(self.columns)} columns")


class Heading(Part, frozen=True, tag=True):
    text: Text
    anchor: str = ""


class Paragraph(Part, frozen=True, tag=True):
    text: Text
    links: Sequence[Link] = ()


class Bullets(Part, frozen=True, tag=True):
    items: Sequence[Text]
    title: Text = ""


class Folded(Part, frozen=True, tag=True):
    """Closed on a page until asked for. Paper shows it open, or not at all unless it is `printed`."""

    title: Text
    body: Sequence["Block"]
    printed: bool = True


Block: TypeAlias = Heading | Paragraph | Bullets | Finding | Chart | Table | Folded


class Report(Part, frozen=True):
    """Shown in the order of its fields.

    `origin` is the plant's (own, made or published) and labels data that are not real. `signatures` are job titles;
    the form is approved by the chief engineer unless `approver` names someone else. `stamp` is the small print that
    says where the figures came from.
    """

    title: Text
    plant: Text = ""
    period: Text = ""
    code: Text = ""
    subtitle: Text = ""
    origin: str = "own"
    findings: Sequence[Finding] = ()
    figures: Sequence[Figure] = ()
    body: Sequence[Block] = ()
    notes: Sequence[Text] = ()
    conclusion: Sequence[Text] = ()
    signatures: Sequence[Text] = ()
    approver: Text = ""
    stamp: Text = ""

    def to_json(self) -> dict[str, Any]:
        return to_data(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Report":
        return msgspec.convert(data, cls)
