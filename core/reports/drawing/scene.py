"""A chart's description reduced to a few shapes on two number lines, so that page and paper draw the same thing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import cycle, groupby, pairwise
from typing import Any, Literal

from core.reports.cells import show
from core.reports.charts import AnyLayer, Area, Axis, Bars, Chart, HeatMap, Histogram, Line, Points, Rule, Spans
from core.reports.drawing.colours import INK, PALETTE, TONES, tint
from core.reports.drawing.scales import Scale

# A tone is told by shape as well as by colour.
TONE_SYMBOLS = {"bad": "diamond", "warn": "triangle-up", "good": "square"}


@dataclass(frozen=True)
class Mark:
    """A point, or with `x2` and `y2` a box."""

    x: float
    y: float
    x2: float = 0.0
    y2: float = 0.0
    colour: str = ""
    tip: str = ""
    link: str = ""
    label: str = ""
    symbol: str = "circle"
    label_first: bool = False  # on the side of lower values, clear of an interval that lies beyond the point


@dataclass(frozen=True)
class Series:
    """`cells` are boxes labelled inside. In a `line` or an `area`, None breaks the path."""

    shape: Literal["boxes", "cells", "line", "area", "dots"]
    name: str
    colour: str
    marks: Sequence[Mark | None]
    dashed: bool = False
    markers: bool = False

    @property
    def present(self) -> list[Mark]:
        return [mark for mark in self.marks if mark]

    @property
    def runs(self) -> list[list[Mark]]:
        return [[mark for mark in run if mark] for found, run in groupby(self.marks, key=bool) if found]


@dataclass
class Scene:
    """`x` runs across and `y` up, or down if it holds categories. `lying` boxes grow along `x`."""

    x: Scale
    y: Scale
    lying: bool
    series: list[Series] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return not any(series.present for series in self.series)


def _at(values: Sequence[Any], index: int, default: Any = "") -> Any:
    return values[index] if index < len(values) else default


def _arguments(layer: AnyLayer) -> Sequence[Any]:
    match layer:
        case Spans() | HeatMap():
            return layer.rows
        case Histogram():
            return layer.edges
        case Rule():
            return [layer.x]
    return layer.x


def _stepped(marks: Sequence[Mark | None]) -> list[Mark | None]:
    path = list(marks[:1])
    for before, mark in pairwise(marks):
        path += [Mark(mark.x, before.y), mark] if before and mark else [mark]
    return path


class _Builder:
    """Lays the argument along x and the value along y; a lying chart is turned over at the end."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        kinds = {type(layer) for layer in chart.layers}
        self.lying = chart.horizontal or bool(kinds & {Spans, HeatMap})
        arguments = [value for layer in chart.layers for value in _arguments(layer)]
        if HeatMap in kinds:
            self.x, self.y = Scale(chart.y, "category"), Scale(chart.x, "category")
        elif Spans in kinds:
            self.x = Scale(Axis(chart.y.title), "category")
            self.y = Scale(chart.x, "datetime" if chart.x.kind == "auto" else chart.x.kind)
        else:
            self.x, self.y = Scale.of(chart.x, arguments), Scale.of(chart.y, [])
        self.timeline = Spans in kinds
        places = sorted({place for place in map(self.x.place, [*chart.rows, *arguments]) if place is not None})
        lone = 30 if self.x.kind == "month" else 1
        self.gap = min((after - before for before, after in pairwise(places)), default=lone)
        self.bars = [layer for layer in chart.layers if isinstance(layer, Bars)]
        self.stacks: dict[tuple[float, bool], float] = defaultdict(float)
        self.colours = cycle(PALETTE)
        self.symbols = cycle(["circle", "square", "diamond", "triangle-up"])

    def build(self) -> Scene:
        series = [part for layer in self.chart.layers for part in self._series(layer)]
        rules = [layer for layer in self.chart.layers if isinstance(layer, Rule)]
        self._fit(series, rules)
        if any(part.present for part in series):
            series += [self._rule(rule) for rule in rules]
        if not self.lying:
            return Scene(self.x, self.y, False, series)
        turned = [
            replace(part, marks=[m and replace(m, x=m.y, y=m.x, x2=m.y2, y2=m.x2) for m in part.marks])
            for part in series
        ]
        return Scene(self.y, self.x, True, turned)

    def _fit(self, series: list[Series], rules: list[Rule]) -> None:
        marks = [mark for part in series for mark in part.present]
        boxes = [mark for part in series if part.shape == "boxes" for mark in part.present]
        across = [self._rule_place(rule) for rule in rules]
        xs = [m.x for m in marks] + [m.x2 for m in boxes] + [x for x, _y in across if x is not None]
        ys = [m.y for m in marks] + [m.y2 for m in boxes] + [y for _x, y in across if y is not None]
        self.x.fit(xs, margin=0.025, keep_zero=not any(part.shape == "dots" for part in series))
        labelled = any(mark.label for mark in marks)
        filled = any(isinstance(layer, Bars | Histogram | Area) for layer in self.chart.layers)
        self.y.fit(ys, margin=0.005 if self.timeline else 0.14 if labelled else 0.07, keep_zero=filled)

    def _rule_place(self, rule: Rule) -> tuple[float | None, float | None]:
        return (None, self.y.place(rule.x)) if self.timeline else (self.x.place(rule.x), self.y.place(rule.y))

    def _rule(self, rule: Rule) -> Series:
        x, y = self._rule_place(rule)
        ends = [Mark(x, self.y.low), Mark(x, self.y.high)] if x is not None else []
        ends = [Mark(self.x.low, y), Mark(self.x.high, y)] if y is not None else ends
        return Series("line", str(rule.name), TONES.get(rule.tone, INK), ends, dashed=True)

    def _series(self, layer: AnyLayer) -> Iterator[Series]:
        if isinstance(layer, Rule):
            return
        # A band does not use up a colour, so it matches the line that is drawn over it.
        lone_band = isinstance(layer, Area) and sum(isinstance(other, Area) for other in self.chart.layers) == 1
        name, colour = str(layer.name), TONES.get(layer.tone) or (PALETTE[0] if lone_band else next(self.colours))
        match layer:
            case Bars():
                yield Series("boxes", name, colour, list(self._bars(layer)))
            case Line():
                marks = self._points(layer, layer.y)
                yield Series(
                    "line", name, colour, _stepped(marks) if layer.step else marks, layer.dashed, layer.markers
                )
            case Area():
                yield Series("area", name, colour, list(self._outline(layer)))
            case Points():
                yield Series("boxes", str(layer.interval_name), tint(PALETTE[0], 0.22), list(self._intervals(layer)))
                yield Series("dots", name, colour, list(self._dots(layer, next(self.symbols))))
            case Histogram():
                yield Series("boxes", name, tint(colour, 0.7), list(self._bins(layer)))
            case HeatMap():
                yield Series("cells", "", colour, list(self._cells(layer)))
            case Spans():
                yield Series("boxes", name, colour, list(self._spans(layer)))

    def _points(self, layer: Bars | Line | Area | Points, values: Sequence[float | None]) -> list[Mark | None]:
        tones, links, labels = (getattr(layer, name, ()) for name in ("tones", "links", "labels"))
        marks: list[Mark | None] = []
        for index, (argument, value) in enumerate(zip(layer.x, values, strict=True)):
            x, y = self.x.place(argument), self.y.place(value)
            if x is None or y is None:
                marks.append(None)
                continue
            tip = "\n".join(filter(None, [str(layer.name), f"{self.x.say(argument)}: {self.y.say(value)}"]))
            colour = TONES.get(_at(tones, index), "")
            marks.append(Mark(x, y, colour=colour, tip=tip, link=_at(links, index), label=_at(labels, index)))
        return marks

    def _bars(self, layer: Bars) -> Iterator[Mark]:
        beside = 1 if self.chart.stacked else len(self.bars)
        slot = 0 if self.chart.stacked else [bars is layer for bars in self.bars].index(True)
        width = self.gap * (0.62 if beside == 1 else 0.8) / beside
        for index, mark in enumerate(self._points(layer, layer.y)):
            if mark is None:
                continue
            base, top = self.y.place(_at(layer.base, index, 0)) or 0, mark.y
            if self.chart.stacked:
                base = self.stacks[mark.x, top < 0]
                top = self.stacks[mark.x, mark.y < 0] = base + mark.y
            left = mark.x + width * (slot - beside / 2)
            yield replace(mark, x=left, x2=left + width, y=base, y2=top)

    def _outline(self, layer: Area) -> Iterator[Mark | None]:
        upper, lower = self._points(layer, layer.y), self._points(layer, layer.lower or [0] * len(layer.x))
        for whole, run in groupby(zip(upper, lower, strict=True), key=all):
            if whole:
                top, bottom = (_stepped(side) if layer.step else side for side in zip(*run, strict=True))
                yield from [*top, *reversed(bottom), None]

    def _dots(self, layer: Points, symbol: str) -> Iterator[Mark]:
        for index, mark in enumerate(self._points(layer, layer.y)):
            if mark:
                lower = self.y.place(_at(layer.lower, index, None))
                below = lower is not None and mark.y < lower
                yield replace(mark, symbol=TONE_SYMBOLS.get(_at(layer.tones, index), symbol), label_first=below)

    def _intervals(self, layer: Points) -> Iterator[Mark]:
        for index, (argument, lower, upper) in enumerate(zip(layer.x, layer.lower, layer.upper, strict=False)):
            x, low, high = self.x.place(argument), self.y.place(lower), self.y.place(upper)
            if x is not None and low is not None and high is not None:
                extent = f"{self.x.say(argument)}: {self.y.say(lower)} – {self.y.say(upper)}"
                tip = "\n".join(filter(None, [str(layer.interval_name), extent]))
                yield Mark(x - self.gap * 0.2, low, x + self.gap * 0.2, high, tip=tip, link=_at(layer.links, index))

    def _bins(self, layer: Histogram) -> Iterator[Mark]:
        for (left, right), count in zip(pairwise(layer.edges), layer.counts, strict=True):
            tip = f"{self.x.say(left)} – {self.x.say(right)}: {self.y.say(count)}"
            yield Mark(self.x.place(left) or 0, 0, self.x.place(right) or 0, self.y.place(count) or 0, tip=tip)

    def _cells(self, layer: HeatMap) -> Iterator[Mark]:
        largest = max((abs(value) for row in layer.values for value in row if value), default=1)
        for index, (name, row) in enumerate(zip(layer.rows, layer.values, strict=True)):
            for column, value in zip(layer.columns, row, strict=True):
                x, y = self.x.place(name) or 0, self.y.place(column) or 0
                tone = "info" if not layer.diverging else "bad" if (value or 0) < 0 else "good"
                colour = tint(TONES[tone], 0.62 * abs(value or 0) / largest)
                label = show(value, "number", layer.digits, signed=layer.diverging)
                tip = f"{name}\n{column}: {label}"
                yield Mark(x - 0.5, y - 0.5, x + 0.5, y + 0.5, colour, tip, _at(layer.links, index), label)

    def _spans(self, layer: Spans) -> Iterator[Mark]:
        kind = self.y.kind if self.y.kind in ("number", "percent") else "datetime"
        for index, (row, start, end) in enumerate(zip(layer.rows, layer.starts, layer.ends, strict=True)):
            x, low, high = self.x.place(row) or 0, self.y.place(start), self.y.place(end)
            if low is not None and high is not None:
                lines = [row, _at(layer.labels, index) or layer.name, f"{show(start, kind)} – {show(end, kind)}"]
                tip = "\n".join(str(line) for line in lines if line)
                yield Mark(x - 0.32, low, x + 0.32, high, tip=tip, link=_at(layer.links, index))


def build_scene(chart: Chart) -> Scene:
    """The chart must be `plain`."""
    return _Builder(chart).build()
