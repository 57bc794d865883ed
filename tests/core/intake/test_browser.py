import pytest
from django.urls import reverse

LIST = "Объекты станции\nCol A;Col B;Дата ввода;Цех\nГРЭС;1;03/04/1985;КТЦ\nГРЭС;2;05/06/1986;КТЦ\nГРЭС;3;;ЭЦ\n"


@pytest.mark.browser
def test_a_file_that_is_not_understood_is_corrected_imported_and_undone(browse, person, plant):
    from axe_playwright_python.sync_playwright import Axe
    from playwright.sync_api import expect

    page = browse(person("engineer"))
    page.goto(reverse("intake:list", args=[plant.code]))
    file = {"name": "units.csv", "mimeType": "text/csv", "buffer": LIST.encode("cp866")}
    page.set_input_files('form[action$="/equipment/"] input[type=file]', file)
    verdict = page.locator(".intake-verdict h2")
    expect(verdict).to_have_text("Show which column is which", timeout=60_000)

    page.get_by_label("Col A").select_option("name")
    page.wait_for_selector(".intake-verdict select[name=dates]")
    page.get_by_label("Dates with slashes").select_option("dmy")
    page.wait_for_selector("#bad")
    page.get_by_label("Col B").select_option("name")
    page.wait_for_selector(".intake-verdict.good")
    page.click('tr:has([name="column:Цех"]) summary')
    page.check('[name="only:Цех"][value="КТЦ"]')
    page.wait_for_selector("details[open] summary:has-text('Only: КТЦ')")
    expect(page.locator('[name="only:Цех"][value="КТЦ"]')).to_be_in_viewport()
    violations = Axe().run(page).response["violations"]
    assert [each["id"] for each in violations if each["impact"] in ("serious", "critical")] == []

    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_selector("text=The file is imported")
    stored = [(item.name, str(item.in_service_from)) for item in plant.equipment.all()]
    assert stored == [("ГРЭС 1", "1985-04-03"), ("ГРЭС 2", "1986-06-05")]

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Undo this import").click()
    page.wait_for_selector("text=This import was undone")
    assert not plant.equipment.exists()
