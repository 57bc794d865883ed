import html
import io
import re

import openpyxl
import pytest
from pypdf import PdfReader

from core.intake.services import import_now
from core.plants.models import Equipment
from reliability.models import Analysis, Event
from tests.needs import real_file

NEW = "/plants/north/analyses/new/"
USUAL = {"states": "forced", "rule": "fiducial", "engine": "exact", "alpha": "0.05"}
EACH_KIND = [
    ("outages", {"attributes": ("unit", "device")}),
    ("clusters", {"attributes": ("unit", "device")}),
    ("unions", {"attributes": ("device",), "varieties": {"device": ("boiler", "turbine")}}),
    ("individual", {"attributes": (), "varieties": {"unit": ("3",), "device": ("boiler",)}}),
]


@pytest.fixture
def engineer(signed_in):
    return signed_in("engineer")


def address(analysis):
    return f"/plants/north/analyses/{analysis.pk}/"


def text(response):
    assert response.status_code == 200
    page = re.sub(r"<script.*?</script>", "", response.content.decode(), flags=re.S)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page)).split())


def links(response, containing):
    return sorted(
        {html.unescape(url) for url in re.findall(rf'href="([^"]*{containing}[^"]*)"', response.content.decode())}
    )


def test_the_form_leads_to_the_findings_confirmed_first(published, engineer):
    form = engineer.get(f"{NEW}outages/").context["form"]
    assert (form["attributes"].value(), form["rule"].value()) == (("unit", "device"), "fiducial")
    engineer.post(f"{NEW}outages/", {**USUAL, "attributes": ["unit", "device"]})
    page = text(engineer.get(address(Analysis.objects.get())))
    auxiliaries = page.index(
        "confirmed Device “auxiliaries”: outages are longer, 163 h on average against 72 h overall"
    )
    assert auxiliaries < page.index("indicated Unit 4: outages are longer, 195 h on average against 72 h overall")
    assert "The finding rests on one outage of 6.2 h" in page
    assert "only a mean above about 141 h" in page


def test_a_finding_that_rests_on_one_event_links_to_it(published, engineer, analyse):
    event = Event.objects.get(hours=6.23)
    assert links(engineer.get(address(analyse())), r"north/events/\d") == [event.get_absolute_url()]


def test_many_varieties_preselect_the_strict_rule(record, engineer):
    for unit in range(21):
        record(str(unit), "2024-03-01 00:00", 1 + unit)
    assert engineer.get(f"{NEW}outages/").context["form"]["rule"].value() == "strict"


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"alpha": "0,9"}, "between 0.001 and 0.25"),
        ({"since": "2024-05-01", "last": "2024-01-01"}, "ends before it begins"),
        ({"last": "9999-12-31"}, "between the years"),
        ({"join_minutes": "-5"}, "gap to bridge"),
        ({"attributes": []}, "required"),
    ],
)
def test_wrong_settings_are_explained_and_kept(published, engineer, wrong, message):
    response = engineer.post(f"{NEW}outages/", {**USUAL, "attributes": "device", **wrong})
    assert message in text(response)
    assert not published.jobs.exists()


def test_a_unit_brings_its_nameplate_and_so_borrows_from_its_like(published, engineer):
    Equipment.objects.filter(name__in=["2", "4"]).update(attributes={"maker": "Alpha"})
    Equipment.objects.create(plant=published, name="9", attributes={"Maker": "alpha"})
    engineer.post(f"{NEW}individual/", {**USUAL, "object_unit": "9"})
    assert "expect a mean outage of 149 h" in text(engineer.get(address(Analysis.objects.get())))


@pytest.mark.parametrize(("kind", "settings"), EACH_KIND)
def test_every_kind_has_a_page_a_pdf_a_workbook_and_links_that_work(published, engineer, analyse, kind, settings):
    url = address(analyse(kind, **settings))
    page = engineer.get(url)
    behind = links(page, r"analyses/\d+/(?:group|events)/")
    assert len(behind) >= 3
    for link in [*behind[:2], behind[-1], *links(page, rf"new/{kind}/\?like")]:
        assert engineer.get(link).status_code == 200
    pdf = PdfReader(io.BytesIO(engineer.get(url, {"format": "pdf"}).content))
    assert "North plant" in pdf.pages[0].extract_text()
    assert openpyxl.load_workbook(io.BytesIO(engineer.get(url, {"format": "xlsx"}).content)).sheetnames


def test_a_cluster_leads_to_just_its_own_events(published, engineer, analyse):
    url = address(analyse("clusters", attributes=("unit", "device")))
    counts = [len(links(engineer.get(f"{url}events/?cluster={step}"), r"north/events/\d")) for step in range(4)]
    assert counts == [32, 4, 5, 3]
    assert engineer.get(f"{url}events/?cluster=4").status_code == 404


def test_an_outdated_result_stays_as_it_was_and_can_be_run_again(published, engineer, analyse):
    url = address(analyse())
    Event.objects.filter(hours=358.15).delete()
    page = text(engineer.get(url))
    assert "outdated" in page
    assert "195 h on average" in page
    assert "140 h on average" in text(engineer.get(f"{url}group/?attribute=unit&variety=4"))
    engineer.post(f"{url}again/")
    assert text(engineer.get("/plants/north/analyses/")).count("outdated") == 1
    engineer.post(f"{url}delete/")
    assert "outdated" not in text(engineer.get("/plants/north/analyses/"))


@pytest.mark.parametrize(("kind", "settings"), EACH_KIND[:2] + EACH_KIND[3:] + [("unions", {})])
@pytest.mark.parametrize("hours", [[], [5], [5, 5, 5, 5]])
def test_too_little_data_is_said_plainly(record, engineer, analyse, kind, settings, hours):
    record("3", "2024-01-01 00:00", 9, state="reserve", device="boiler")
    for day, length in enumerate(hours, 1):
        record(str(3 + day % 2), f"2024-03-0{day} 00:00", length, device="boiler")
    url = address(analyse(kind, **settings))
    assert "Too little data" in text(engineer.get(url))
    assert engineer.get(f"{url}events/").status_code == 200


def test_markup_in_a_variety_stays_text(record, engineer, analyse):
    markup = '</script><img src=x onerror="alert(1)">=&'
    for day in range(1, 13):
        record("1", f"2024-03-{day:02} 00:00", 20 if day < 5 else day / 4, cause=markup if day < 5 else "wear")
    page = engineer.get(address(analyse(attributes=("cause",))))
    group = engineer.get(links(page, "group/")[0])
    for response in (page, group, engineer.get(f"{NEW}outages/"), engineer.get("/plants/north/analyses/")):
        assert "<img src=x" not in response.content.decode()
        assert markup in text(response)


def test_the_real_log_runs_through_the_searches(plant, person, engineer, analyse, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    log = real_file("wem_aemr_outages_2016_2017.csv")
    import_now(plant, person("engineer"), "events", log.name, log.read_bytes(), answers={"word:Consequential": "skip"})
    clusters = text(engineer.get(address(analyse("clusters", attributes=("unit", "year"), rule="strict"))))
    assert re.search(r"confirmed ENRG_KALGOORLIE_GT3[^:]*: outages are longer", clusters, re.I)
    assert "TIWEST_COG1 (the remainder): outages are shorter" in clusters
    assert "join the records that look like slices" in clusters
    assert "Unions tried: 4,094" in text(engineer.get(address(analyse("unions", attributes=("month",)))))
    own = analyse("individual", attributes=(), varieties={"unit": ("TIWEST_COG1",)})
    assert "expect a mean outage of 2.3 h" in text(engineer.get(address(own)))


def test_the_result_reads_in_russian(published, engineer, analyse):
    page = text(engineer.get(address(analyse()), headers={"Accept-Language": "ru"}))
    assert "Блок 4: простои дольше обычного — в среднем 195 ч против 72 ч в целом." in page


def test_an_analysis_is_a_job_over_rest(published, api):
    rest, url = api("engineer"), "/api/v1/plants/north/analyses/"
    job = rest.post(url, {"attributes": ["device"], "rule": "strict"})
    assert job.status_code == 202
    analysis = rest.get(f"{url}{job.json()['result']['analysis']}/").json()
    groups = analysis["result"]["parts"][0]["groups"]
    assert [group["variety"] for group in groups if group["confirmed"]] == ["auxiliaries", "generator"]
    assert [entry["outdated"] for entry in rest.get(url).json()["results"]] == [False]

    job = rest.post(url, {"kind": "individual", "varieties": {"unit": ["3"], "device": ["boiler"]}}).json()
    estimate = rest.get(f"{url}{job['result']['analysis']}/").json()["result"]["parts"][0]["estimate"]
    assert estimate["mean_hours"] == pytest.approx(31.55, abs=0.005)


@pytest.mark.parametrize(
    "body", [{"alpha": 0}, {"kind": "guess"}, {"attributes": []}, {"states": []}, {"only": {"a\0": ["b"]}}, [1]]
)
def test_rest_refuses_wrong_settings(published, api, body):
    assert api("engineer").post("/api/v1/plants/north/analyses/", body).status_code == 400
