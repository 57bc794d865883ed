"""A scene as the JSON that plotly.js draws. The plotly package itself is never imported: it is slow to load."""

import math
from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from django.utils.dates import MONTHS

from core.formats import is_russian
from core.reports.cells import TEMPORAL
from core.reports.drawing.colours import GRID, INK, TONES
from core.reports.drawing.scales import Scale, short_months, shorten, to_time
from core.reports.drawing.scene import Mark, Scene, Series

DAY_MS = 86_400_000
ROW_HEIGHT = 30


def _text(text: str) -> str:
    """Plotly reads a little HTML in every label."""
    return escape(text, quote=False).replace("\n", "<br>")


def _position(scale: Scale, place: float) -> float | str:
    return to_time(place).isoformat(" ") if scale.kind in TEMPORAL else round(place, 9)


def _length(scale: Scale, length: float) -> float:
    return round(length * DAY_MS if scale.kind in TEMPORAL else length, 9)


def _axis(scale: Scale, *, upright: bool, grid: bool) -> dict[str, Any]:
    ends = [math.log10(end) if scale.axis.log else _position(scale, end) for end in (scale.low, scale.high)]
    axis: dict[str, Any] = {
        "type": "date" if scale.kind in TEMPORAL else "log" if scale.axis.log else "linear",
        "title": {"text": _text(scale.title), "standoff": 10, "font": {"size": 13}},
        "range": ends,
        "automargin": True,
        "showgrid": grid and scale.kind != "category",
        "gridcolor": GRID,
        "zeroline": grid and scale.kind != "category",
        "zerolinecolor": TONES["muted"],
        "ticklabelstandoff": 6,
        "fixedrange": upright or scale.kind == "category",
    }
    if scale.kind == "category" or scale.axis.log or (scale.axis.digits == 0 and scale.high - scale.low < 12):
        ticks = scale.ticks((1000 if upright else 40) if scale.kind == "category" else 10)
        axis |= {"tickvals": [place for place, _label in ticks], "ticktext": [_text(label) for _place, label in ticks]}
        axis["range"] = ends[::-1] if upright and scale.kind == "category" else ends
    elif scale.kind in TEMPORAL:
        axis["tickformatstops"] = [
            {"dtickrange": [None, DAY_MS - 1], "value": "%H:%M<br>%d.%m"},
            {"dtickrange": [DAY_MS, 27 * DAY_MS], "value": "%d.%m<br>%Y"},
            {"dtickrange": [27 * DAY_MS, "M11"], "value": "%b<br>%Y"},
            {"dtickrange": ["M11", None], "value": "%Y"},
        ]
        if scale.kind == "month" and scale.high - scale.low < 400:
            axis |= {"dtick": "M1" if scale.high - scale.low < 250 else "M2", "tickangle": 0}
    else:
        axis["exponentformat"] = "none"
    return axis


def _each(marks: Sequence[Mark | None], value: Callable[[Mark], Any]) -> list[Any]:
    return [mark and value(mark) for mark in marks]


def _boxes(scene: Scene, series: Series) -> dict[str, Any]:
    marks = series.present
    along, across = (scene.x, scene.y) if scene.lying else (scene.y, scene.x)
    sides = [(m.x, m.x2, m.y, m.y2) if scene.lying else (m.y, m.y2, m.x, m.x2) for m in marks]
    cells = series.shape == "cells"
    # A hairline in the box's own colour keeps a two-hour outage visible on a year's diagram.
    outline = {"color": series.colour, "width": 0.8} if along.kind in TEMPORAL else {"color": "#fff", "width": 0.5}
    return {
        "type": "bar",
        "orientation": "h" if scene.lying else "v",
        "base": [_position(along, start) for start, *_rest in sides],
        "x" if scene.lying else "y": [_length(along, end - start) for start, end, *_rest in sides],
        "y" if scene.lying else "x": [_position(across, (left + right) / 2) for *_rest, left, right in sides],
        "width": [_length(across, right - left) for *_rest, left, right in sides],
        "marker": {"color": _colours(series), "line": {"color": "#fff", "width": 2} if cells else outline},
        "text": [_text(mark.label) for mark in marks],
        "textposition": "inside" if cells else "outside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"color": INK},
        "constraintext": "inside",
        "cliponaxis": False,
    }


def _colours(series: Series) -> str | list[str]:
    colours = [mark.colour or series.colour for mark in series.present]
    return colours if set(colours) != {series.colour} else series.colour


def _scatter(scene: Scene, series: Series) -> dict[str, Any]:
    marks = series.marks
    trace: dict[str, Any] = {
        "type": "scatter",
        "x": _each(marks, lambda mark: _position(scene.x, mark.x)),
        "y": _each(marks, lambda mark: _position(scene.y, mark.y)),
    }
    if series.shape == "area":
        return trace | {"mode": "none", "fill": "toself", "fillcolor": series.colour + "47", "hoverinfo": "skip"}
    if series.shape == "line":
        marked = series.markers or any(len(run) == 1 for run in series.runs)
        width = 1.5 if series.dashed else 2.25
        return trace | {
            "mode": "lines+markers" if marked else "lines",
            "line": {"color": series.colour, "width": width, "dash": "6px,4px" if series.dashed else "solid"},
            "marker": {"size": _each(series.marks, lambda mark: 7 if mark.tip else 0), "opacity": 1},
            "hoverinfo": "text" if any(mark.tip for mark in series.present) else "skip",
        }
    sides = ("middle right", "middle left") if scene.lying else ("top center", "bottom center")
    return trace | {
        "mode": "markers+text",
        "text": _each(marks, lambda mark: _text(mark.label)),
        "textposition": _each(marks, lambda mark: sides[mark.label_first]),
        "cliponaxis": not any(mark.label for mark in series.present),
        "marker": {
            "color": _colours(series),
            "symbol": _each(marks, lambda mark: mark.symbol),
            "size": 12 if len(marks) <= 60 else 7,
            "line": {"color": "#fff", "width": 1},
        },
    }


def _traces(scene: Scene, series: Series) -> list[dict[str, Any]]:
    marks = series.marks
    name = _text(shorten(series.name))
    trace = {
        "name": name,
        "showlegend": bool(name),
        "hoverinfo": "text",
        "hovertext": _each(marks, lambda mark: _text(mark.tip)),
        "customdata": _each(marks, lambda mark: mark.link),
    } | (_boxes if series.shape in ("boxes", "cells") else _scatter)(scene, series)
    if not name or isinstance(_colours(series), str):
        return [trace]
    # Plotly would show the first point's tone in the legend, as if it were the whole layer's.
    key = {"color": series.colour, "size": 11, "symbol": "circle" if series.shape == "dots" else "square"}
    group = {"legendgroup": name}
    legend = {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": name, "marker": key}
    return [trace | group | {"showlegend": False}, legend | group]


def plotly_figure(scene: Scene, *, compact: bool = False) -> dict[str, Any]:
    rows = len(scene.y.categories)
    height = (
        110 + rows * max(ROW_HEIGHT if rows <= 20 else 22, 18 * scene.y.label_lines)
        if rows
        else 210
        if compact
        else 340
    )
    long_labels = rows and max(map(len, scene.x.categories), default=0) > 8
    labelled = any(mark.label for series in scene.series if series.shape != "cells" for mark in series.present)
    return {
        "data": [trace for series in scene.series if series.present for trace in _traces(scene, series)],
        "layout": {
            "height": height + (90 if long_labels else 0),
            "margin": {"l": 8, "r": 48 if scene.lying and labelled else 16, "t": 12, "b": 8},
            "xaxis": _axis(scene.x, upright=False, grid=scene.lying),
            "yaxis": _axis(scene.y, upright=True, grid=not scene.lying),
            "barmode": "overlay",
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": INK, "bordercolor": INK, "font": {"color": "#fff"}, "align": "left"},
            "showlegend": any(series.name and series.present for series in scene.series),
            "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
            "separators": ",\u00a0" if is_russian() else ".,",
            "paper_bgcolor": "rgba(0,0,0,0)",
            "plot_bgcolor": "rgba(0,0,0,0)",
        },
        "months": {"months": [str(name) for name in MONTHS.values()], "shortMonths": short_months()},
    }
