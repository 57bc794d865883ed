"""Each role's daily task in real Chromium, and axe-core on every desk."""

import pytest
from axe_playwright_python.base import AXE_FILE_PATH
from playwright.sync_api import expect

from benchmarks.made_plant import made_plant
from loaddispatch.services.in_force import in_force
from tte_analysis.models import MonthRecord
from tte_analysis.services.books import latest_month
from tte_analysis.services.closing import closing_of

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)


def check_accessibility(page):
    page.wait_for_load_state()
    expect(page.locator("[data-figure]:not([data-drawn])")).to_have_count(0)
    page.evaluate(AXE_FILE_PATH.read_text(encoding="utf-8"))
    violations = page.evaluate("axe.run({resultTypes: ['violations']}).then((found) => found.violations)")
    serious = [each for each in violations if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == [], page.url


def press(page, name, role="button"):
    with page.expect_navigation():
        page.locator("main").get_by_role(role, name=name).first.click()


def test_a_day_at_the_plant(browse):
    plant, people = made_plant("busy", units=4, years=2)
    month = latest_month(plant)
    page = None

    def desk_of(role):
        nonlocal page
        if page:
            page.context.close()
        page = browse(people[role])
        page.on("dialog", lambda dialog: dialog.accept())
        page.goto("/")
        check_accessibility(page)

    # The reliability engineer fills in the boiler whose month is missing.
    missing = MonthRecord.objects.filter(equipment__kind="boiler", equipment__name="4", month=month)
    usual = missing.get().values["flue_gas_temp"]
    missing.delete()
    desk_of("engineer")
    press(page, "Enter the month", "link")
    page.get_by_label("Boiler 4").and_(page.locator("[name*=flue_gas_temp]")).fill(str(usual))
    press(page, "Save")
    page.goto("/")
    expect(page.locator("main")).not_to_contain_text("no indicators for")

    # The head of the shop gives the boiler's operator a weak link to mend.
    task = plant.recommendations.filter(state="new", equipment__kind="boiler", equipment__name="1").first()
    desk_of("shop")
    press(page, "See them all", "link")
    page.click(f"a[href='{task.get_absolute_url()}']")
    check_accessibility(page)
    page.get_by_label("Who is to see to it").select_option(str(people["boiler"].pk))
    page.get_by_label("Instruction").fill("Before Friday")
    press(page, "Assign")

    # Both operators take on the first thing on their page.
    for role in ("boiler", "turbine"):
        desk_of(role)
        press(page, "Acknowledge")
        expect(page.locator(".wall-links")).to_contain_text(f"Acknowledged: {role}-busy")
    task.refresh_from_db()
    assert task.state == "acknowledged"

    # The shift supervisor approves the waiting draft, which shares the load equally.
    desk_of("shift")
    press(page, "Look and approve", "link")
    press(page, "Approve")
    assert in_force(plant).plan.mode == "equal"

    # The repair manager comments on a repair that fell short.
    desk_of("repairs")
    press(page, "Open the form", "link")
    page.locator("main textarea").fill("The seals were not replaced")
    with page.expect_navigation():
        page.locator("main form:has(textarea) button").click()
    expect(page.locator("main")).to_contain_text("The seals were not replaced")

    # The chief engineer takes the review to the meeting, and closes the month.
    desk_of("chief")
    with page.expect_download() as download:
        page.get_by_role("link", name="Monthly review, PDF").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")
    press(page, "Review and close", "link")
    check_accessibility(page)
    press(page, "Close the month")
    assert closing_of(plant, month).closed_by == people["chief"]
    page.locator(".plot .point").last.click(force=True)
    page.wait_for_url(f"**/availability/?since={month}*")
    page.goto("/fleet/")
    check_accessibility(page)

    # The administrator lets a newcomer in.
    desk_of("admin")
    press(page, "People", "link")
    page.locator("main [name=username]").fill("newcomer")
    page.locator("main [name=role]").select_option("repairs")
    with page.expect_navigation():
        page.locator("main form:has([name=username]) button").click()
    page.goto("/")
    expect(page.get_by_role("row", name="newcomer")).to_contain_text("Repair manager")


def test_the_wall_refreshes_itself_and_shows_when_it_cannot_be_trusted(browse):
    plant, people = made_plant("busy", units=3, years=1)
    page = browse(people["boiler"], width=375, height=700)
    page.clock.install()
    page.goto("/")
    press(page, "Show on the whole screen", "link")
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    alarms = page.locator(".wall-alarm:visible")

    def after_a_while(text):
        page.clock.run_for(16_000)
        expect(alarms).to_contain_text([text])

    expect(alarms).to_have_count(0)
    page.route("**/*?part", lambda route: route.abort())
    after_a_while("No connection to the server")
    expect(page.locator(".setpoint").first).to_have_css("text-decoration-line", "line-through")
    page.unroute("**/*?part")

    plant.events.create(equipment=plant.equipment.get(kind="unit", name="3"), start=plant.now())
    after_a_while("Unit 3 is stopped")
    expect(alarms).to_have_count(1)

    page.context.clear_cookies()
    after_a_while("no longer signed in")
    page.clock.resume()
    check_accessibility(page)
    page.problems[:] = [problem for problem in page.problems if "ERR_FAILED" not in problem]
