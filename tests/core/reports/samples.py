"""A made report with one of everything."""

from datetime import date, datetime

import numpy as np

from core.reports import (
    Area,
    Axis,
    Bars,
    Bullets,
    Cell,
    Chart,
    Column,
    Figure,
    Finding,
    Folded,
    Heading,
    HeatMap,
    Histogram,
    Line,
    Link,
    Paragraph,
    Points,
    Report,
    Rule,
    Spans,
    Table,
)

MARKUP = '=1+1 <b onclick="x">&amp; #panic("x") $a$ *b* %{x}'
UNITS = ["Блок 1", "Блок 2", "Блок 3", MARKUP]
MONTHS = [date(2024, month, 1) for month in range(1, 13)]
GRID = np.linspace(0, 200, 41)
DENSITY = GRID * np.exp(-GRID / 30) / 900

CHARTS = [
    Chart(
        "Mean duration",
        [
            Points(
                UNITS,
                [69.7, 112.1, 31.6, 194.9],
                [35.6, 31, 40.1, 27.8],
                [130.4, 141.1, 120, 148.2],
                "Chance",
                tones=["", "", "good", "bad"],
                links=["/1/", "/2/", "/3/", "/4/"],
                name="Mean",
            ),
            Rule(y=72.2, name="Plant"),
        ],
        y=Axis("Hours"),
        horizontal=True,
    ),
    Chart("Scores", [Bars(UNITS, [0.5, -0.24, None, 0.1], tones=["good", "bad", "", ""], labels=["1", "4", "", "2"])]),
    Chart(
        "Availability",
        [
            Area(MONTHS, [0.95] * 12, [0.8] * 12, name="Usual"),
            Line(MONTHS, [0.9, 0.85, None, 0.7, 0.8, 0.93, 0.91, 0.9, 0.88, 0.6, 0.9, 0.97], markers=True, name="AF"),
            Line(MONTHS, np.linspace(0.7, 0.9, 12), step=True, name="Plan"),
        ],
        x=Axis(kind="month"),
        y=Axis("Share", "percent"),
    ),
    Chart(
        "Hours", [Bars(MONTHS, range(12), name="a"), Bars(MONTHS, [3] * 12, name="b")], Axis(kind="month"), stacked=True
    ),
    Chart("Law", [Line(GRID, DENSITY), Area(GRID[24:], DENSITY[24:], tone="bad", name="α"), Rule(x=120)], compact=True),
    Chart("Durations", [Histogram([1, 10, 100, 1000], [3, 7, 1])], Axis("h", log=True), Axis(digits=0), compact=True),
    Chart(
        "Deviations",
        [HeatMap(["Excess air", "Flue gas temperature"], UNITS, [[0.5, -0.2], [None, 0], [-0.4, 0.3], [0.1, 0.1]])],
    ),
    Chart(
        "The year",
        [
            Spans(["Блок 1", "Блок 3"], MONTHS[1:3], [MONTHS[4], datetime(2024, 3, 1, 2)], name="Forced", tone="bad"),
            Spans(["Блок 3"], [MONTHS[6]], [MONTHS[8]], name="Planned"),
        ],
        x=Axis(min=date(2024, 1, 1), max=date(2025, 1, 1)),
        rows=UNITS,
    ),
]

TABLE = Table(
    "Outages",
    [
        Column("Unit"),
        Column("Events", "number"),
        Column("Mean", "number", "h", group="Duration"),
        Column("Share", "percent", group="Duration"),
        Column("Risk", "risk"),
        Column("Last", "date"),
    ],
    [
        [Cell("Блок 4", url="/4/"), np.int64(4), Cell(1194.86, tone="bad"), 0.089, 0.0099, date(2024, 3, 9)],
        [MARKUP, 0, float("nan"), None, 0.00001, None],
    ],
    totals=[["Plant", 4, 72, 0.5, None, None]],
    note="Joined rows count once.",
)

REPORT = Report(
    "Длительность аварийных простоев",
    plant="Северная ГРЭС",
    period="2024",
    code="4Ф-КУ",
    subtitle=MARKUP,
    origin="made",
    findings=[
        Finding(
            "Unit 4's forced outages last 195 h on average, against 72 h for the plant.",
            "bad",
            "confirmed",
            "Chance alone would do this 1 time in 100.",
            [Link("Its events", "/4/")],
        ),
        Finding(MARKUP, "good"),
    ],
    figures=[
        Figure("Events", 44, url="/all/"),
        Figure("Mean", 72.245, "h", note="Of all units"),
        Figure("Availability", 0.8925, kind="percent", digits=2, tone="good"),
    ],
    body=[
        CHARTS[0],
        TABLE,
        Heading("More"),
        Paragraph(MARKUP),
        Bullets(["One", MARKUP], "List"),
        *CHARTS[1:-1],
        Folded("Statistics", [CHARTS[-1], TABLE]),
    ],
    notes=["An open event is left out."],
    conclusion=["Repair unit 4 first.", MARKUP],
    signatures=["Reliability engineer", "Head of the shop"],
    stamp="Zveno",
)
