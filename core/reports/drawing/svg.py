"""A scene as an SVG picture for paper. Lengths are in points."""

from collections.abc import Iterator
from dataclasses import replace
from html import escape

from core.reports.cells import breadth
from core.reports.drawing.colours import GRID, INK, TONES
from core.reports.drawing.scales import shorten
from core.reports.drawing.scene import Mark, Scene, Series

FONT = 8.5
LETTER = FONT * 0.53  # a generous mean width, as no font is measured here
LINE = 12
ROW_NAME = 48  # letters on one line
SYMBOLS = {
    "circle": "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0",
    "square": "m-3-3h6v6h-6z",
    "diamond": "m0-4.4l4.4 4.4l-4.4 4.4l-4.4-4.4z",
    "triangle-up": "m0-4l4.2 7h-8.4z",
}


def _text(x: float, y: float, text: str, anchor: str = "middle", turn: int = 0, size: float = FONT) -> str:
    """Its lines are centred on the point."""
    lines = ["".join(letter if letter.isprintable() else " " for letter in line) for line in text.split("\n")]
    return "".join(
        f'<text transform="translate({x:.1f} {y:.1f}) rotate({turn})" text-anchor="{anchor}" font-size="{size:.1f}" '
        f'y="{size * (0.3 + index - (len(lines) - 1) / 2):.1f}">{escape(line)}</text>'
        for index, line in enumerate(lines)
    )


def _widest(ticks: list[tuple[float, str]]) -> float:
    return LETTER * max((breadth(line) for _place, text in ticks for line in text.split("\n")), default=0)


def _stroke(path: str, colour: str, width: float = 0.5, dashed: bool = False) -> str:
    dashes = ' stroke-dasharray="4 2.5"' if dashed else ""
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round"{dashes}/>'


def _symbol(x: float, y: float, symbol: str, colour: str, scale: float = 1) -> str:
    place = f"translate({x:.1f} {y:.1f}) scale({scale})"
    return f'<path transform="{place}" d="M0 0{SYMBOLS[symbol]}" fill="{colour}" stroke="#fff" stroke-width=".5"/>'


class _Picture:
    def __init__(self, scene: Scene, width: float, tallest: float, compact: bool) -> None:
        self.scene, self.width = scene, width
        rows = len(scene.y.categories)
        self.legend = list(self._legend())
        self.top = 6 + (self.legend[-1][1] + LINE if self.legend else 0)
        room = (
            min(rows * max(16 if rows <= 12 else 13, 10.5 * scene.y.label_lines), tallest - 110 - self.top)
            if rows
            else 95
            if compact
            else 150
        )
        self.bottom = self.top + room
        self.y_ticks = scene.y.ticks(int(room / 8) if rows else 6)
        self.left = 10 + _widest(self.y_ticks)
        self.left += LINE + 2 if scene.y.title else 0
        self.right = width - 22
        self.x_ticks = scene.x.ticks(int(width / 14) if scene.x.categories else int(width / 58))
        longest = _widest(self.x_ticks)
        self.slanted = longest * len(self.x_ticks) > self.right - self.left
        if self.slanted:
            self.left = max(self.left, longest * 0.75 - (self.right - self.left) / len(self.x_ticks) / 3)
        self.drop = FONT * (scene.x.label_lines - 1) / 2
        self.height = (
            self.bottom + 2 * self.drop + (longest * 0.66 + 14 if self.slanted else 18) + (LINE if scene.x.title else 0)
        )

    def _legend(self) -> Iterator[tuple[float, float, Series]]:
        x = y = 0.0
        for series in self.scene.series:
            if series.name and series.present:
                length = 30 + LETTER * breadth(shorten(series.name))
                if x and x + length > self.width:
                    x, y = 0, y + LINE
                yield x, y + 6, series
                x += length

    def x(self, place: float) -> float:
        return self.left + self.scene.x.share(place) * (self.right - self.left)

    def y(self, place: float) -> float:
        share = self.scene.y.share(place)
        return self.top + (share if self.scene.y.categories else 1 - share) * (self.bottom - self.top)

    def keys(self) -> Iterator[str]:
        for x, y, series in self.legend:
            if series.shape == "line":
                yield _stroke(f"M{x} {y}h15", series.colour, 1.3, series.dashed)
            elif series.shape == "dots":
                plain = next((mark.symbol for mark in series.present if not mark.colour), "circle")
                yield _symbol(x + 8, y, plain, series.colour)
            else:
                opacity = 0.28 if series.shape == "area" else 1
                yield f'<path d="M{x + 2} {y - 3.5}h13v7h-13z" fill="{series.colour}" opacity="{opacity}"/>'
            yield _text(x + 19, y, shorten(series.name), "start")

    def axes(self) -> Iterator[str]:
        scene = self.scene
        for place, text in self.y_ticks:
            if not scene.y.categories:
                yield _stroke(f"M{self.left} {self.y(place):.1f}H{self.right}", GRID if place else TONES["muted"])
            yield _text(self.left - 5, self.y(place), text, "end")
        for place, text in self.x_ticks:
            if scene.lying and not scene.x.categories:
                yield _stroke(f"M{self.x(place):.1f} {self.top}V{self.bottom}", GRID if place else TONES["muted"])
            yield _stroke(f"M{self.x(place):.1f} {self.bottom}v2.5", TONES["muted"])
            anchor, turn = ("end", -40) if self.slanted else ("middle", 0)
            yield _text(self.x(place), self.bottom + 9 + self.drop, text, anchor, turn)
        yield _stroke(f"M{self.left} {self.bottom}H{self.right}", TONES["muted"])
        yield _text((self.left + self.right) / 2, self.height - 7, scene.x.title)
        fitting = min(FONT, FONT * self.height / (LETTER * len(scene.y.title) or 1))
        middle = max((self.top + self.bottom) / 2, len(scene.y.title) * fitting * LETTER / FONT / 2)
        yield _text(6, middle, scene.y.title, turn=-90, size=fitting)

    def shapes(self, series: Series) -> Iterator[str]:
        if series.shape in ("boxes", "cells"):
            edge = ' stroke="#fff" stroke-width=".6"' if series.shape == "cells" else ""
            for mark in series.present:
                (left, right), (top, bottom) = (
                    sorted(map(self.x, (mark.x, mark.x2))),
                    sorted(map(self.y, (mark.y, mark.y2))),
                )
                yield (
                    f'<rect x="{left:.2f}" y="{top:.2f}" width="{max(right - left, 0.6):.2f}" '
                    f'height="{bottom - top:.2f}" fill="{mark.colour or series.colour}"{edge}/>'
                )
            return
        for run in series.runs:
            path = "M" + "L".join(f"{self.x(mark.x):.1f} {self.y(mark.y):.1f}" for mark in run)
            if series.shape == "area":
                yield f'<path d="{path}z" fill="{series.colour}" opacity=".28"/>'
            elif series.shape == "line":
                yield _stroke(path, series.colour, 0.9 if series.dashed else 1.3, series.dashed)
            if series.shape == "dots" or (series.shape == "line" and (series.markers or len(run) == 1)):
                scale = 1 if series.shape == "dots" and len(series.marks) <= 60 else 0.6
                for mark in (mark for mark in run if mark.tip):
                    yield _symbol(self.x(mark.x), self.y(mark.y), mark.symbol, mark.colour or series.colour, scale)

    def label(self, series: Series, mark: Mark) -> str:
        if series.shape == "cells":
            wide, high = abs(self.x(mark.x2) - self.x(mark.x)), abs(self.y(mark.y2) - self.y(mark.y))
            size = min(FONT, high * 0.9, FONT * wide / (LETTER * len(mark.label)))
            return _text(self.x((mark.x + mark.x2) / 2), self.y((mark.y + mark.y2) / 2), mark.label, size=size)
        x2, y2 = (mark.x2, mark.y2) if series.shape == "boxes" else (mark.x, mark.y)
        if self.scene.lying:
            anchor, shift = ("end", -6) if x2 < mark.x or mark.label_first else ("start", 6)
            return _text(self.x(x2) + shift, self.y((mark.y + y2) / 2), mark.label, anchor)
        return _text(self.x((mark.x + x2) / 2), self.y(y2) + (8 if y2 < mark.y or mark.label_first else -8), mark.label)


def draw_svg(scene: Scene, *, width: float, tallest: float, compact: bool = False) -> str:
    scene = replace(scene, y=replace(scene.y, one_line=ROW_NAME))
    picture = _Picture(scene, width, tallest, compact)
    frame = f"M{picture.left - 4} {picture.top - 4}H{picture.right + 4}V{picture.bottom + 1}H{picture.left - 4}z"
    return "".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {picture.height:.1f}" '
            f'font-family="Libertinus Serif" fill="{INK}"><clipPath id="frame"><path d="{frame}"/></clipPath>',
            *picture.keys(),
            *picture.axes(),
            '<g clip-path="url(#frame)">',
            *(shape for series in scene.series for shape in picture.shapes(series)),
            "</g>",
            *(picture.label(series, mark) for series in scene.series for mark in series.present if mark.label),
            "</svg>",
        ]
    )
