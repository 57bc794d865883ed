"""Reports: describe a form once with these parts, then hand it to `core.reports.responses`."""

from core.reports.charts import Area, Axis, Bars, Chart, HeatMap, Histogram, Line, Points, Rule, Spans
from core.reports.description import (
    Block,
    Bullets,
    Cell,
    Column,
    Figure,
    Finding,
    Folded,
    Heading,
    Link,
    Paragraph,
    Report,
    Row,
    Table,
)
from core.reports.values import Tone

__all__ = [
    "Area",
    "Axis",
    "Bars",
    "Block",
    "Bullets",
    "Cell",
    "Chart",
    "Column",
    "Figure",
    "Finding",
    "Folded",
    "Heading",
    "HeatMap",
    "Histogram",
    "Line",
    "Link",
    "Paragraph",
    "Points",
    "Report",
    "Row",
    "Rule",
    "Spans",
    "Table",
    "Tone",
]
