"""`{% load reports %}`: a report, or any part of one, on a page."""

import json
from collections.abc import Iterator, Sequence
from html import escape
from itertools import count
from typing import Any

from django import template
from django.http import HttpRequest
from django.template import Context
from django.utils.safestring import mark_safe

from core.reports.cells import ShownCell, head_rows, origin_label, show, shown_rows, unit_of
from core.reports.charts import Chart
from core.reports.description import Block, Figure, Folded, Report, Row, Table
from core.reports.drawing.plotly_figure import plotly_figure
from core.reports.drawing.scene import build_scene
from core.reports.values import plain

register = template.Library()


def _address(request: HttpRequest, **changes: object) -> str:
    query = request.GET.copy()
    query.pop("table", None)
    for name, value in changes.items():
        query[name] = str(value)
    return f"{request.path}?{query.urlencode()}"


def _cell(cell: ShownCell) -> str:
    flags = {
        "num": cell.numeric,
        "nowrap": cell.nowrap or len(cell.text) <= 16,
        "long": len(cell.text) > 40,
        "strong": cell.strong,
        f"tone-{cell.tone}": cell.tone,
    }
    classes, text = " ".join(name for name, on in flags.items() if on), escape(cell.text)
    content = f'<a href="{escape(cell.url)}">{text}</a>' if cell.url and text else text
    return f'<td class="{classes}">{content}</td>'


def _rows(table: Table, rows: Sequence[Row]) -> str:
    """Built here, as a template's loop is several times slower on a large table."""
    return mark_safe("\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in shown_rows(table, rows)))


def _item(block: Block, table_urls: Iterator[str]) -> dict[str, Any]:
    item: dict[str, Any] = {"part": block, "type": type(block).__name__.lower()}
    match block:
        case Table():
            item |= {
                "heads": head_rows(block.columns),
                "rows": _rows(block, block.rows),
                "totals": _rows(block, block.totals),
                "url": next(table_urls, ""),
            }
        case Chart() if not (scene := build_scene(block)).is_empty:
            item["figure"] = json.dumps(plotly_figure(scene, compact=block.compact), ensure_ascii=False)
            item["wide"] = scene.lying and len(scene.x.categories) > 4
        case Folded():
            item["inner"] = [_item(inner, table_urls) for inner in block.body]
    return item


@register.inclusion_tag("reports/report.html", takes_context=True)
def report(context: Context, description: Report) -> dict[str, Any]:
    """All but the title. Tables offer their workbooks if `report_response` serves this very report."""
    offered = context.get("downloadable") is description and context["request"].method == "GET"
    table_urls = (_address(context["request"], format="xlsx", table=number) for number in (count(1) if offered else ()))
    description = plain(description)
    return {
        "report": description,
        "origin": origin_label(description),
        "findings": [_item(finding, table_urls) for finding in description.findings],
        "items": [_item(block, table_urls) for block in description.body],
    }


@register.inclusion_tag("reports/header.html", takes_context=True)
def report_header(context: Context, description: Report) -> dict[str, Any]:
    return {"report": description, "request": context["request"]}


@register.inclusion_tag("reports/downloads.html", takes_context=True)
def report_downloads(context: Context) -> dict[str, Any]:
    return {name: _address(context["request"], format=name) for name in ("pdf", "xlsx")}


@register.inclusion_tag("reports/block.html")
def report_block(block: Block, url: str = "") -> dict[str, Any]:
    """`url` is where a table's workbook is to be had."""
    return {"item": _item(plain(block), iter([url]))}


@register.inclusion_tag("reports/figures.html")
def report_figures(figures: Sequence[Figure]) -> dict[str, Any]:
    return {
        "figures": [
            {"part": figure, "text": show(figure.value, figure.kind, figure.digits), "unit": unit_of(figure)}
            for figure in map(plain, figures)
        ]
    }
