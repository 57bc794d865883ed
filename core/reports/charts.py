"""A chart, described once and drawn both on a page and in a PDF.

In every layer `x` is the argument (a category, a time, a number) and `y` the value. `Chart.horizontal` lays the
argument down the left side instead. `tones`, `links` and `labels` hold one entry for each point, or none. A layer with
a `name` appears in the legend; one with no `tone` takes the next colour of the palette. None in `y` leaves a gap.
"""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from core.reports.values import Part, Tone, Value
from core.text import Text


class Axis(Part, frozen=True):
    """`auto` takes numbers as numbers and anything else as categories, so dates need `date` or `month`."""

    title: Text = ""
    kind: Literal["auto", "number", "percent", "category", "date", "datetime", "month"] = "auto"
    log: bool = False
    min: Value = None
    max: Value = None
    digits: int | None = None


class Layer(Part, frozen=True, kw_only=True, tag=True):
    name: Text = ""
    tone: Tone = ""


class Bars(Layer, frozen=True):
    """Bars from zero, or from `base` to `y`. Several layers stand side by side unless the chart is `stacked`."""

    x: Sequence[Value]
    y: Sequence[float | None]
    base: Sequence[float] = ()
    tones: Sequence[Tone] = ()
    links: Sequence[str] = ()
    labels: Sequence[Text] = ()


class Line(Layer, frozen=True):
    """With `step`, each value holds until the next x."""

    x: Sequence[Value]
    y: Sequence[float | None]
    step: bool = False
    dashed: bool = False
    markers: bool = False
    links: Sequence[str] = ()


class Area(Layer, frozen=True):
    """Shading under `y`, down to zero or to `lower`: a tail of a distribution, or a band around a line."""

    x: Sequence[Value]
    y: Sequence[float | None]
    lower: Sequence[float | None] = ()
    step: bool = False


class Points(Layer, frozen=True):
    """Markers, each with an optional interval from `lower` to `upper`, which need not contain it."""

    x: Sequence[Value]
    y: Sequence[float | None]
    lower: Sequence[float | None] = ()
    upper: Sequence[float | None] = ()
    interval_name: Text = ""
    tones: Sequence[Tone] = ()
    links: Sequence[str] = ()
    labels: Sequence[Text] = ()


class Histogram(Layer, frozen=True):
    """Counted already: one more edge than counts."""

    edges: Sequence[float]
    counts: Sequence[float]


class HeatMap(Layer, frozen=True):
    """`values[row][column]`, first row on top. `diverging` runs from bad below zero to good above it."""

    columns: Sequence[Text]
    rows: Sequence[Text]
    values: Sequence[Sequence[float | None]]
    diverging: bool = True
    digits: int = 2
    links: Sequence[str] = ()  # one for each row


class Spans(Layer, frozen=True):
    """A timeline: span i lies in the row `rows[i]` from `starts[i]` to `ends[i]`. One layer for each kind of span."""

    rows: Sequence[Text]
    starts: Sequence[Value]
    ends: Sequence[Value]
    links: Sequence[str] = ()
    labels: Sequence[Text] = ()


class Rule(Layer, frozen=True):
    """A reference line across the chart, at one `x` or one `y`."""

    x: Value = None
    y: float | None = None


AnyLayer: TypeAlias = Bars | Line | Area | Points | Histogram | HeatMap | Spans | Rule


class Chart(Part, frozen=True, tag=True):
    """`rows` gives a timeline's rows their order, and keeps the empty ones."""

    title: Text
    layers: Sequence[AnyLayer]
    x: Axis = Axis()
    y: Axis = Axis()
    horizontal: bool = False
    stacked: bool = False
    rows: Sequence[Text] = ()
    note: Text = ""
    compact: bool = False
