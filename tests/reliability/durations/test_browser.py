"""The main job, end to end."""

import pytest

from tests.needs import real_file
from tests.reliability.durations.test_commands import REAL_UNITS


@pytest.mark.browser
@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_from_sign_in_through_upload_to_the_drawn_chart(browse, person, extension, settings, tmp_path):
    log = real_file(f"wem_aemr_outages_2016_2017.{extension}")
    settings.MEDIA_ROOT = tmp_path
    engineer = person("engineer")
    engineer.set_password("a long pass phrase")
    engineer.save()

    page = browse()
    page.goto("/plants/north/analyses/")
    page.fill("[name=username]", engineer.username)
    page.fill("[name=password]", "a long pass phrase")
    page.press("[name=password]", "Enter")
    page.get_by_role("link", name="Upload a log").click()
    page.set_input_files("input[type=file]", log)
    page.get_by_label("Consequential", exact=True).select_option("skip")
    page.locator("button[name=confirm]:enabled").click()

    page.get_by_role("link", name="Find what differs").click()
    page.wait_for_load_state()
    page.get_by_label("Description (").check()
    assert page.get_by_label("Strict").is_checked()
    page.get_by_label("Description (").uncheck()
    page.get_by_label("Fiducial").check()
    page.get_by_role("button", name="Analyse").click()

    page.locator(".js-plotly-plot .scatterlayer .point").first.wait_for()
    assert page.locator(".js-plotly-plot").first.locator(".ytick").count() == 18
    words = " ".join(page.inner_text("main").split())
    assert "Rows of the log: 987. Outages after joining the rows that continue each other: 830." in words
    assert "cannot be told from deratings" in words
    for unit, (n, mean, _risk, verdict, confirmed) in REAL_UNITS.items():
        cells = page.get_by_role("row").filter(has_text=unit).first.inner_text().split()
        assert (int(cells[1]), float(cells[2])) == (n, pytest.approx(mean, abs=0.051))
        assert (cells[5].strip(","), "confirmed" in cells) == (verdict, confirmed)

    if extension == "csv":
        page.get_by_role("link", name="Join them and analyse again").click()
        page.get_by_role("button", name="Analyse").click()
        page.get_by_text("continue each other: 695.").wait_for()
        page.get_by_role("link", name="ENRG_KALGOORLIE_GT3").first.click()
        page.get_by_text("2,717.3").wait_for()
        page.locator(".js-plotly-plot .barlayer .point").first.wait_for(state="attached")
