from django.urls import reverse

from reliability.models import Event
from tests.core.reports.test_pdf import words
from tte_analysis.services.books import latest_month
from tte_analysis.services.closing import closing_of


def test_one_pdf_holds_every_form_and_closing_freezes_it(busy, at_desk):
    plant, _people = busy
    month, chief = latest_month(plant), at_desk("chief")
    page, close, reopen = (
        reverse(f"desks:{name}", args=["busy", month]) for name in ("review", "close-month", "reopen-month")
    )

    def printed():
        return words(chief.get(page, {"format": "pdf"}).content)

    assert chief.get("/plants/busy/review/").url == page
    chief.post(close)
    signed = printed()
    for title in ("Monthly review", "Availability", "Recommendations", "Ranking", "Weak links", "Quality of operation"):
        assert title in signed
    assert "Unit 1 in the worst" in signed
    assert "already closed this month" in chief.post(close, follow=True).text

    Event.objects.filter(plant=plant, state="forced", equipment__name="1").delete()
    assert printed() == signed
    assert "The forms are shown as they were then" in chief.get(page).text

    assert "Say why" in chief.post(reopen, {"reason": " "}, follow=True).text
    assert closing_of(plant, month)
    assert (
        "The reason: The log was &lt;wrong&gt;"
        in chief.post(reopen, {"reason": "The log was <wrong>"}, follow=True).text
    )
    assert plant.audit.filter(action="Reopened a month").count() == 1
    assert printed() != signed


def test_an_empty_plant_has_nothing_to_review_or_close(signed_in):
    chief = signed_in("chief")
    assert "It appears once the plant has" in chief.get("/plants/north/review/").text
    assert "nothing to close" in chief.post("/plants/north/review/2024-03/close/", follow=True).text
    assert chief.get("/plants/north/review/?month=March").status_code == 404
