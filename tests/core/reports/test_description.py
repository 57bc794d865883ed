import json
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy

from core.reports import Cell, Column, Report, Table
from core.reports.cells import show, shown_rows
from core.reports.pdf import render_pdf
from tests.core.reports.samples import REPORT
from tests.core.reports.test_pdf import pages


def test_a_stored_report_prints_as_it_did():
    stored = json.loads(json.dumps(REPORT.to_json(), allow_nan=False))
    assert [page.extract_text() for page in pages(render_pdf(Report.from_json(stored)))] == [
        page.extract_text() for page in pages(render_pdf(REPORT))
    ]


def test_a_late_translation_is_stored_in_the_language_of_the_moment():
    with translation.override("ru"):
        assert Report(gettext_lazy("Conclusion")).to_json() == {"title": "Заключение"}


def test_a_row_that_would_slip_under_the_wrong_headings_is_refused():
    with pytest.raises(ValueError, match="1 cells for 2 columns"):
        Table("", [Column("a"), Column("b")], [[1]])


@pytest.mark.parametrize(
    ("value", "kind", "english", "russian"),
    [
        (1234.56, "number", "1,234.6", "1\u00a0234,6"),
        (-0.01, "number", "0.0", "0,0"),
        (0.8925001, "percent", "89.3", "89,3"),
        (0.0004, "risk", "< 0.001", "< 0,001"),
        (None, "number", "—", "—"),
        (2024, "text", "2024", "2024"),
        ("2024-03", "month", "March 2024", "март 2024"),
        (date(2024, 3, 9), "date", "2024-03-09", "09.03.2024"),
        ("still open", "datetime", "still open", "still open"),
    ],
)
def test_values_read_as_the_language_writes_them(value, kind, english, russian):
    assert show(value, kind) == english
    with translation.override("ru"):
        assert show(value, kind) == russian


def test_times_from_the_database_are_shown_on_the_plants_clock():
    with timezone.override(ZoneInfo("Asia/Baku")):
        assert show(datetime(2024, 3, 9, 22, tzinfo=UTC), "datetime") == "2024-03-10 02:00"
        assert show(datetime(2024, 3, 9, 22), "datetime") == "2024-03-09 22:00"


def test_a_column_has_one_precision_unless_a_cell_has_its_own():
    table = Table("", [Column("a", "number")], [[2], [2.5], [Cell(2.5, digits=3)], [Cell(0.5, kind="percent")]])
    assert [cell.text for (cell,) in shown_rows(table, table.rows)] == ["2.0", "2.5", "2.500", "50.0\u00a0%"]
