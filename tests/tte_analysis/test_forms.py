import datetime as dt
import io

import openpyxl
import pytest
from django.urls import reverse
from pypdf import PdfReader

from core.errors import Conflict, UserError
from core.reports import Report
from tests.tte_analysis.published import MONTH
from tte_analysis.models import Closing
from tte_analysis.reports.month import close_month, month_reports
from tte_analysis.services.closing import reopen_month
from tte_analysis.services.summaries import Overview

MARCH = dt.date(2024, 3, 1)


def url(route, *args):
    return reverse(f"tte_analysis:{route}", args=["north", *args])


@pytest.fixture
def chief(signed_in):
    return signed_in("chief")


@pytest.fixture
def repair(published_month, enter, log, machine):
    """The address of a repair of boiler 2 after which its excess air is worse."""
    enter("2024-01", MONTH | {"2": MONTH["2"] | {"excess_air": 1.1, "air_inleakage": 39}})
    enter("2024-03", {"2": MONTH["2"] | {"excess_air": 1.3}})
    log("2", "current_repair", "2024-02-05", "2024-02-20")
    return url("quality", "repair", machine("boiler", "2").pk, "2024-01", "2024-03")


def test_the_ranking_opens_with_its_answer(published_month, chief):
    report = chief.get(url("ranking")).context["report"]
    assert [finding.text for finding in report.findings] == [
        "First place: Boiler 5, with a score of +0.506.",
        "Last place: Boiler 1, with a score of −0.242.",
        "Further from the rest than chance would explain: Boiler 5.",
    ]
    assert "from 4 to 8" in report.findings[1].detail and "places are close" in report.findings[2].detail


def test_the_weak_links_conclusions(published_month, enter, chief):
    enter("2024-03", {"1": MONTH["1"] | {"fuel_tonnes": 84_100}})
    report = chief.get(url("weak-links")).context["report"]
    assert "excess air ratio: 1.94 against the plant's 1.25" in report.findings[0].text
    assert "1,100 t of standard fuel" in report.findings[1].text
    assert report.conclusion[1:5] == [
        "The bad group, whose load should be reduced: Boiler 1, Boiler 8, Boiler 4, Boiler 6, Boiler 7.",
        "The worst, to be put in reserve and then repaired: Boiler 1.",
        "The good group, which can take more load: Boiler 5, Boiler 2, Boiler 3.",
        "The best, to be run at nominal load: Boiler 5.",
    ]
    assert "within what chance could give" in report.conclusion[-1]


def test_a_light_load_is_not_blamed_on_the_equipment(enter, chief):
    rows = {"1": (84.1, 400), "2": (84, 800), "3": (84.2, 800)}
    enter(
        "2024-03",
        {
            name: {"net_efficiency": net + 0.01 * (name == "1"), "steam_output": steam}
            for name, (net, steam) in rows.items()
        },
    )
    assert chief.get(url("ranking")).context["report"].conclusion[-1].endswith("fault of the equipment: Boiler 1.")


def test_a_slip_is_warned_of_before_the_ranking(published_month, enter, chief):
    enter("2024-03", {"5": MONTH["5"] | {"net_efficiency": 8.61}})
    assert "slip of the pen" in chief.get(url("ranking")).context["report"].findings[0].text


@pytest.mark.parametrize(("language", "heading"), [("en", "CONCLUSION"), ("ru", "ЗАКЛЮЧЕНИЕ")])
def test_every_form_as_page_pdf_and_workbook(repair, chief, language, heading):
    for address in (url("ranking"), url("weak-links"), url("operation"), repair):
        page, pdf, workbook = (
            chief.get(address, {"format": wanted}, headers={"Accept-Language": language})
            for wanted in ("", "pdf", "xlsx")
        )
        assert "data-figure" in page.text
        assert heading in "".join(each.extract_text() for each in PdfReader(io.BytesIO(pdf.content)).pages)
        cells = {
            cell
            for sheet in openpyxl.load_workbook(io.BytesIO(workbook.content))
            for row in sheet.values
            for cell in row
        }
        assert any(isinstance(cell, float) for cell in cells)


@pytest.mark.parametrize(
    "rows",
    [
        {},
        {"1": {"net_efficiency": 84}},
        {"1": None, "2": None},
        {"1": {"net_efficiency": 84}, "2": {"net_efficiency": 84}},
        {"1": {"steam_output": 700}, "2": {"steam_output": 800}},
        {"1": {"net_efficiency": 84}, "2": {"excess_air": 1.1}, "<i>3": {"fuel_tonnes": 5}},
        {str(n): {"net_efficiency": 80 + n % 7, "excess_air": 1 + n / 99} for n in range(15)},
    ],
)
def test_thin_and_odd_months_give_a_page(enter, machine, chief, rows):
    enter("2024-03", rows)
    one = machine("boiler", "1").pk
    pages = [
        url(route) + f"?kind={kind}" for route in ("ranking", "weak-links", "operation") for kind in ("boiler", "unit")
    ]
    pages += [
        url("ranking") + "?period=2024&by=*",
        url("object", one),
        url("quality", "repair", one, "2024-01", "2024-03"),
    ]
    for address in (*pages, url("works"), url("months"), url("slips")):
        page = chief.get(address)
        assert (page.status_code, "<i>3" in page.text) == (200, False), address


def test_a_repair_appears_by_itself_and_takes_comments(repair, signed_in):
    manager = signed_in("repairs")
    assert repair in manager.get(url("works")).text
    page = manager.post(repair, {"text": "<b>Seals</b> were reused"}, follow=True)
    assert (page.context["report"].code, page.context["report"].conclusion[-1]) == (
        "4Ф-КУ",
        "Attend to: excess air ratio.",
    )
    assert "&lt;b&gt;Seals&lt;/b&gt; were reused" in page.text
    assert "comments: 1" in manager.get(url("works")).text


def test_the_user_may_choose_the_months(repair, machine, chief):
    chosen = {"work": "conservation", "object": machine("boiler", "5").pk, "before": "2024-01", "after": "2024-03"}
    report = chief.get(url("works"), chosen, follow=True).context["report"]
    assert (report.code, report.findings[0].label) == ("3Ф-КУ", "Meets")
    assert "must be later" in chief.get(url("works"), chosen | {"after": "2024-01"}).text


def test_an_operator_sees_the_ranking_and_only_their_own_machine(published_month, machine, signed_in):
    operator, others = signed_in("boiler"), url("object", machine("boiler", "2").pk)
    ranking = operator.get(url("ranking")).text
    assert "Boiler 5" in ranking and others not in ranking
    assert operator.get(others).status_code == 403
    assert "place 8 of 8" in operator.get(url("object", machine("boiler", "1").pk)).text


def test_a_closed_month_shows_its_forms_unchanged(plant, repair, enter, person, chief):
    def shown():
        forms = [
            chief.get(address, headers={"Accept-Language": language}).context["report"].to_json()
            for address in (url("ranking"), url("weak-links"), url("operation"), repair)
            for language in ("ru", "en")
        ]
        return forms, Overview(plant).places("boiler")[0].score

    signed = shown()
    close_month(plant, person("chief"), MARCH, lambda: [Report("Summary")])
    assert "has changed since" not in chief.get(url("ranking")).text
    plant.indicators.filter(code="net_efficiency").update(higher_is_better=False, name_en="Renamed")
    enter("2024-01", {"2": MONTH["3"]})
    assert shown() == signed
    assert "has changed since" in chief.get(url("ranking")).text
    assert [month_reports(plant, MARCH)[end].title for end in (0, -1)] == ["Summary", "Quality of repair"]
    with pytest.raises(Conflict, match="March 2024 is closed"):
        enter("2024-03", {"1": None})

    reopen_month(plant, person("chief"), MARCH, "A meter was wrong")
    assert "Renamed" in chief.get(url("ranking")).text
    assert "A meter was wrong" in chief.get(url("grid", "boiler", "2024-03")).text
    assert plant.audit.first().changes == {"Reason": [None, "A meter was wrong"]}


def test_what_closing_and_reopening_refuse(plant, published_month, person):
    chief = person("chief")
    for month, cause in ((dt.date(2024, 2, 1), "nothing to close"), (plant.now().date().replace(day=1), "has ended")):
        with pytest.raises(UserError, match=cause):
            close_month(plant, chief, month)
    with pytest.raises(Conflict, match="not closed"):
        reopen_month(plant, chief, MARCH, "why not")
    close_month(plant, chief, MARCH)
    with pytest.raises(Conflict, match="chief-north already closed this month"):
        close_month(plant, chief, MARCH)
    with pytest.raises(UserError, match="Say why"):
        reopen_month(plant, chief, MARCH, " ")
    assert Closing.objects.get().reopened_at is None
