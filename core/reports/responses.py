"""Answers a request with a report's page, or with the file that its `format` parameter asks for."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header

from core.reports.cells import tables
from core.reports.delimited import table_csv
from core.reports.description import Column, Report, Row
from core.reports.pdf import render_pdf
from core.reports.values import plain
from core.reports.workbook import render_workbook, table_workbook
from core.text import Text

CONTENT_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}


def wants_download(request: HttpRequest) -> bool:
    return request.GET.get("format") in CONTENT_TYPES


def download(content: bytes, filename: str) -> HttpResponse:
    """A file under a name that is safe in a header and on any disk."""
    stem, dot, extension = filename.rpartition(".")
    stem, extension = (stem, re.sub(r"\W", "", extension)[:10]) if dot else (filename, "")
    stem = " ".join(re.sub(r"[^\w.,()№–-]", " ", stem).split())[:120].strip(" .-") or "zveno"
    disposition = content_disposition_header(True, f"{stem}.{extension}".rstrip("."))
    content_type = CONTENT_TYPES.get(extension, "application/octet-stream")
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def table_response(request: HttpRequest, title: Text, columns: Sequence[Column], rows: Iterable[Row]) -> HttpResponse:
    """A workbook, or CSV on `?format=csv`."""
    if request.GET.get("format") == "csv":
        return download(table_csv(columns, rows), f"{title}.csv")
    return download(table_workbook(title, columns, rows), f"{title}.xlsx")


def file_response(request: HttpRequest, *reports: Report) -> HttpResponse:
    """The reports as one PDF or workbook, named after the first; with `?table=N`, that table alone."""
    first, wanted = reports[0], request.GET.get("format")
    name = ", ".join(str(part) for part in (first.title, first.plant, first.period) if part)
    if wanted == "pdf":
        return download(render_pdf(*reports), f"{name}.pdf")
    if wanted == "xlsx" and "table" not in request.GET:
        return download(render_workbook(*reports), f"{name}.xlsx")
    numbered = {str(number): table for number, table in enumerate(tables(plain(first)), 1)}
    table = numbered.get(request.GET.get("table", "1"))
    if table is None:
        raise Http404
    return table_response(request, table.title or name, table.columns, [*table.rows, *table.totals])


def report_response(
    request: HttpRequest, report: Report, template: str = "reports/page.html", context: dict[str, Any] | None = None
) -> HttpResponse:
    if wants_download(request):
        return file_response(request, report)
    return render(request, template, {**(context or {}), "report": report, "downloadable": report})
