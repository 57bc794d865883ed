"""Reports as a printed form. Everything reaches form.typ as JSON, so no text is ever read as markup."""

import json
from collections.abc import Iterator, Sequence
from functools import cache
from importlib import resources
from itertools import count
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from core.reports.cells import origin_label, show, unit_of
from core.reports.charts import Chart
from core.reports.description import Block, Bullets, Finding, Folded, Heading, Paragraph, Report, Table
from core.reports.drawing.colours import TONES
from core.reports.drawing.scene import build_scene
from core.reports.drawing.svg import draw_svg
from core.reports.paper_tables import PaperTable, breakable
from core.reports.values import plain

# Width and height inside the margins of form.typ, in points.
UPRIGHT, TURNED = (496, 720), (742, 470)
RESTATED = 8
LAST_CYRILLIC = "\u052f"


def _printed(blocks: Sequence[Block]) -> Iterator[Block | PaperTable]:
    for block in blocks:
        if isinstance(block, Table):
            yield PaperTable(block)
        elif not isinstance(block, Folded):
            yield block
        elif block.printed:
            yield Heading(block.title)
            yield from _printed(block.body)


def _clean(text: object) -> str:
    return breakable(str(text))


def _finding(finding: Finding) -> dict[str, Any]:
    texts = {name: _clean(getattr(finding, name)) for name in ("text", "label", "detail")}
    return {"type": "finding", "tone": finding.tone or "info", **texts}


def _main_findings(report: Report) -> list[str]:
    """A signed form always ends with a conclusion: with none of its own, it restates what it opened with."""
    return [f"{capfirst(f.label)}. {f.text}" if f.label else str(f.text) for f in report.findings[:RESTATED]]


class _Form:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.blocks = list(_printed(report.body))
        self.turned = any(isinstance(block, PaperTable) and block.least_width > UPRIGHT[0] for block in self.blocks)
        self.width, self.height = TURNED if self.turned else UPRIGHT
        self.table_numbers, self.chart_numbers = count(1), count(1)

    def data(self) -> dict[str, Any]:
        report = self.report
        texts = ("title", "subtitle", "plant", "period", "stamp")
        return {
            **{name: _clean(getattr(report, name)) for name in texts},
            "code": _("Form %(code)s") % {"code": _clean(report.code)} if report.code else "",
            "origin": origin_label(report),
            "turned": self.turned,
            "approver": _clean(report.approver or _("Chief engineer")),
            "findings": [_finding(finding) for finding in report.findings],
            "figures": [
                {
                    "label": _clean(figure.label),
                    "value": _clean(show(figure.value, figure.kind, figure.digits)),
                    "unit": "" if figure.value is None else _clean(unit_of(figure)),
                    "note": _clean(figure.note),
                }
                for figure in report.figures
            ],
            "body": [part for block in self.blocks for part in self._block(block)],
            "notes": [_clean(note) for note in report.notes],
            "conclusion": [_clean(line) for line in report.conclusion or _main_findings(report)],
            "signatures": [_clean(title) for title in report.signatures or [_("Prepared by")]],
        }

    def _block(self, block: Block | PaperTable) -> Iterator[dict[str, Any]]:
        match block:
            case Heading() | Paragraph():
                yield {"type": "heading" if isinstance(block, Heading) else "paragraph", "text": _clean(block.text)}
            case Bullets():
                yield {"type": "bullets", "title": _clean(block.title), "items": [_clean(i) for i in block.items]}
            case Finding():
                yield _finding(block)
            case Chart() if not (scene := build_scene(block)).is_empty:
                caption = _("Figure %(number)s") % {"number": next(self.chart_numbers)}
                yield {
                    "type": "chart",
                    "title": " — ".join(filter(None, [caption, _clean(block.title)])),
                    "note": _clean(block.note),
                    "svg": draw_svg(scene, width=self.width, tallest=self.height, compact=block.compact),
                }
            case PaperTable():
                yield from self._table(block)

    def _table(self, paper: PaperTable) -> Iterator[dict[str, Any]]:
        table, number = paper.table, {"number": next(self.table_numbers)}
        title = " — ".join(filter(None, [_("Table %(number)s") % number, _clean(table.title)]))
        if not table.rows:
            yield {"type": "bullets", "title": title, "items": [_clean(table.empty or _("Nothing to show."))]}
            return
        parts = list(paper.parts(self.width))
        for part in parts:
            yield part | {
                "type": "table",
                "title": title if part is parts[0] else _("Table %(number)s, continued") % number,
                "note": _clean(table.note) if part is parts[-1] else "",
            }


@cache
def _fonts(*, of_the_system: bool) -> Any:
    """Typst's own look the same on every machine. The system's are slow to search, but may have other scripts."""
    import typst

    return typst.Fonts(include_system_fonts=of_the_system)


def render_pdf(*reports: Report) -> bytes:
    """One PDF in the active language; each report starts a new page."""
    import typst

    document = {
        "language": (get_language() or "en")[:2],
        "tones": TONES,
        "words": {
            "approved": _("APPROVED"),
            "conclusion": _("CONCLUSION"),
            "notes": _("Notes"),
            "contents": _("Forms attached"),
            "signature": _("signature"),
            "name": _("full name"),
            "date": _("“___” ______________ 20___"),
            "page": _("Page %(page)s of %(pages)s") % {"page": "{page}", "pages": "{pages}"},
        },
        "forms": [_Form(plain(report)).data() for report in reports],
    }
    template = resources.files(__package__).joinpath("form.typ").read_bytes()
    text = json.dumps(document, ensure_ascii=False)
    fonts = _fonts(of_the_system=any(letter.isalpha() and letter > LAST_CYRILLIC for letter in set(text)))
    return typst.compile(template, font_paths=fonts, sys_inputs={"document": text})
