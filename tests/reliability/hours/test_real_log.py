"""A market operator's real outage records, through every reliability page."""

from django.urls import reverse

from core.intake.options import ReadOptions
from core.intake.services import import_now
from reliability.kinds import all_kinds
from reliability.services import analyses
from reliability.services.study import Settings
from tests.needs import real_file
from tests.reliability.hours.test_pages import PAGES, address, text_of

WORST = "ENRG_KALGOORLIE_GT3"


def test_the_real_log_runs_through_every_page(plant, person, signed_in, api):
    file, user, client = real_file("wem_aemr_outages_2016_2017.csv"), person("engineer"), signed_in("engineer")
    options = ReadOptions(columns={"unit": ["Facility_Code"], "state": ["Reason"]}, only={"Reason": ["Forced"]})
    import_now(plant, user, "events", file.name, file.read_bytes(), options=options)
    worst = plant.equipment.get(name=WORST, kind="unit")

    pages = {name: text_of(client.get(address(name, plant, worst))) for name in PAGES}
    assert f"{WORST}: outages are longer, 815\u00a0h on average against 39\u00a0h" in pages["unit"]
    assert "2016-01-01 – 2017-12-31" in pages["time-shares"]
    assert f"{WORST} spent" in pages["time-shares"]
    for name in ("availability", "time-shares", "patterns"):
        assert "probably slices" in pages[name]
    assert "may be deratings" in pages["availability"]
    for attribute in ("month", "Description"):
        assert "Events by variety" in text_of(client.get(address("patterns", plant), {"by": attribute}))
    assert client.get(address("time-shares", plant), {"format": "pdf"}).content.startswith(b"%PDF")
    assert client.get(address("availability", plant), {"format": "xlsx"}).content.startswith(b"PK")

    rest, query = api("client"), {"until": "2019-01-01", "complete": True}
    for minutes, events, mean in ((0, 830, 38.795), (30, 695, 46.428)):
        figures = rest.get(
            address("availability", plant, space="reliability-api"), query | {"join_minutes": minutes}
        ).json()
        assert (figures["plant"]["forced_outages"], round(figures["plant"]["mttr"], 3)) == (events, mean)

    special = {"unions": Settings(("month",)), "individual": Settings((), varieties={"unit": (WORST,)})}
    for name, kind in all_kinds().items():
        job = analyses.start(plant, user, kind.method, special.get(name, Settings()))
        assert ("830" if name == "unions" else WORST) in text_of(client.get(job.url)), name
        if name == "outages":
            for route in ("analysis-group", "analysis-events"):
                url = reverse(f"reliability:{route}", args=[plant.code, job.result["analysis"]])
                assert WORST in text_of(client.get(url, {"attribute": "unit", "variety": WORST}))
    for route in ("analyses", "events"):
        assert WORST in text_of(client.get(reverse(f"reliability:{route}", args=[plant.code])))
