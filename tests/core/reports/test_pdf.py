import re
from io import BytesIO

from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from core.reports import Bars, Chart, Column, Finding, Folded, Paragraph, Report, Table
from core.reports.pdf import render_pdf
from tests.core.reports.samples import MARKUP, REPORT


def pages(pdf):
    return PdfReader(BytesIO(pdf)).pages


def words(pdf):
    return " ".join(" ".join(page.extract_text().split()) for page in pages(pdf))


def test_the_form_follows_russian_practice():
    with translation.override("ru"):
        text = words(render_pdf(REPORT))
    for expected in (
        "Форма 4Ф-КУ",
        "Северная ГРЭС",
        "Условные данные",
        "1 194,9",
        "09.03.2024",
        "Рисунок 8",
        "подпись",
    ):
        assert expected in text
    assert "УТВЕРЖДАЮ" in text.replace(" ", "")
    assert "ЗАКЛЮЧЕНИЕ" in text.replace(" ", "")
    assert MARKUP in text


def test_the_header_repeats_on_every_page_and_no_row_is_lost():
    table = Table("Long", [Column("Which machine")], [[f"M{number}x"] for number in range(100)])
    texts = [page.extract_text() for page in pages(render_pdf(Report("R", body=[table])))]
    assert len(texts) > 2
    assert all("Which machine" in text for text in texts)
    assert all(f"M{number}x" in "".join(texts) for number in range(100))


def test_a_wide_table_turns_the_sheet_and_then_splits_with_its_row_names():
    def printed(count):
        columns = [Column("Unit"), *(Column("Load", "number", digits=0) for _ in range(count))]
        return render_pdf(Report("R", body=[Table("Wide", columns, [["North", *range(500, 500 + count)]])]))

    assert [pages(printed(count))[0].mediabox.width > 600 for count in (8, 20)] == [False, True]
    assert words(printed(20)).count("North") == 1
    split = words(printed(40))
    assert split.count("North") == 2
    assert all(str(value) in split for value in range(500, 540))


def test_each_report_starts_a_page_and_unprinted_folds_stay_out():
    folds = [Folded("a", [Paragraph("shown")]), Folded("b", [Paragraph("hidden")], printed=False)]
    first, second = (page.extract_text() for page in pages(render_pdf(Report("One", body=folds), Report("Two"))))
    assert "shown" in first
    assert "hidden" not in first
    assert "Two" in second


def test_a_long_code_keeps_a_column_as_wide_as_itself():
    table = Table("", [Column("Unit"), Column("Remark")], [["PERTHENERGY_KORL_GT1", "word " * 60]], numbered=False)
    starts = {}

    def note(text, matrix, *_):
        starts.setdefault(text.strip()[:4], matrix[4])

    pages(render_pdf(Report("R", body=[table])))[0].extract_text(visitor_text=note)
    assert starts["word"] - starts["PERT"] > 115  # about what these twenty capitals take in 9 pt type


def test_many_forms_are_listed_with_their_pages():
    long = Report("Second", body=[Table("", [Column("a")], [["x"]] * 50)])
    first = pages(render_pdf(Report("First"), long, Report("Third", subtitle="Boilers")))[0].extract_text()
    assert re.findall(r"(Second|Third\. Boilers)[ .]+(\d)", first) == [("Second", "2"), ("Third. Boilers", "4")]


@settings(max_examples=20)
@given(st.text(max_size=60))
def test_any_text_prints(text):
    body = [Table(text, [Column(text)], [[text]]), Chart(text, [Bars([text], [1], labels=[text], name=text)])]
    assert "End" in words(render_pdf(Report(text, text, body=body, conclusion=[text, "End"])))


def test_a_form_with_no_conclusion_of_its_own_concludes_with_its_findings():
    text = words(render_pdf(Report("R", findings=[Finding("Unit 7 is getting worse.", label="Confirmed")])))
    assert "CONCLUSIONConfirmed.Unit7isgettingworse." in text.replace(" ", "")
