import pytest
from playwright.sync_api import expect

from tests.needs import real_file

pytestmark = pytest.mark.browser
PAGES = "/plants/north/indicators"
PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
}"""


def test_the_korean_table_goes_in_with_columns_mapped_by_hand(plant, person, browse):
    table = real_file("koen_monthly_unit_performance.csv")
    page = browse(person("engineer"))
    for name, by_load in (("Thermal efficiency", False), ("Utilisation", True)):
        page.goto(f"{PAGES}/months/catalogue/add/unit/")
        page.get_by_label("Name in English").fill(name)
        page.get_by_label("Unit of measure").fill("%")
        page.get_by_label("Higher is better").check()
        page.get_by_label("Set by the load").set_checked(by_load)
        page.get_by_role("button", name="Save").click()
        page.wait_for_url("**/catalogue/")

    def previewed(change):
        with page.expect_response(lambda response: response.request.method == "POST"):
            change()
        page.wait_for_function("() => !document.querySelector('.htmx-request, .htmx-settling')")

    page.goto(f"{PAGES}/months/")
    page.get_by_role("link", name="Whole units").click()
    page.set_input_files("input[type=file]", table)
    meanings = {"사업소": "unit", "호기": "unit", "일자": "month", "발전량(MWh)": "output_mwh"}
    page.locator('details:has([name="only:발전원"]) summary').click()
    previewed(page.locator('[name="only:발전원"][value="석탄"]').check)
    for header, field in (meanings | {"열효율(%)": "thermal_efficiency", "이용율(%)": "utilisation"}).items():
        previewed(lambda header=header, field=field: page.select_option(f'[name="column:{header}"]', field))
    page.click("button[name=confirm]")
    page.get_by_role("link", name="See the ranking").click()

    with page.expect_navigation():
        page.get_by_label("Period").select_option("2024-01")
    with page.expect_navigation():
        page.get_by_label("Rank by").select_option("thermal_efficiency")
    page.locator(".js-plotly-plot").first.wait_for()
    findings = page.locator(".findings")
    expect(findings).to_contain_text("First place: 영흥 3")
    expect(findings).to_contain_text("40.87")
    expect(findings).to_contain_text("Last place: 여수 2")
    expect(page.locator("table").first.locator("tbody tr")).to_have_count(10)
    expect(page.locator(".report-notes")).to_contain_text("Did not run, and so took no part: 영흥 1, 영흥 2.")


def test_a_block_from_excel_is_pasted_and_its_slip_pointed_out(plant, units, person, browse):
    page = browse(person("engineer"))
    page.goto(f"{PAGES}/months/boiler/2024-03/")
    page.get_by_label("Boiler 2: Net efficiency").evaluate(PASTE, "1\t2\t3\r\n")
    expect(page.locator("#paste-overflow")).to_be_visible()
    page.get_by_label("Boiler 1: Net efficiency").evaluate(PASTE, "83\t8,45\t85,1\r\n757\t\t752\r\n")
    with page.expect_navigation():
        page.get_by_label("Boiler 1: Net efficiency").evaluate(PASTE, "Котёл\tИзбыток воздуха\r\n3\t1,17\r\n")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".notice.warn")).to_contain_text("Boiler 2: Net efficiency")
    assert not plant.month_records.exists()
    page.get_by_label("Boiler 2: Net efficiency").fill("84,5")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved.", exact=True)).to_be_visible()
    assert {record.equipment.name: record.values for record in plant.month_records.all()} == {
        "1": {"net_efficiency": 83, "steam_output": 757},
        "2": {"net_efficiency": 84.5},
        "3": {"net_efficiency": 85.1, "steam_output": 752, "excess_air": 1.17},
    }
