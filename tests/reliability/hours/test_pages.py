import html
import io
import re

import pytest
from django.urls import reverse
from pypdf import PdfReader

from core.plants.demo import create_plants
from reliability.demo import add_made_log
from reliability.services import calculations

PAGES = ("units", "availability", "time-shares", "patterns", "unit")


def address(name, plant, unit=None, space="reliability"):
    return reverse(f"{space}:{name}", args=[plant.code, *([unit.pk] if name == "unit" else [])])


def text_of(response):
    assert response.status_code == 200
    return html.unescape(response.content.decode())


@pytest.fixture
def log(units, add):
    for day, (unit, hours, cause) in enumerate(
        [(0, 5, "a"), (0, 9, "b"), (1, 20, "c"), (1, 2, "<i>d</i>"), (0, 3, "")], 1
    ):
        add(units[unit], f"2023-03-{day:02}", hours, attributes={"cause": cause} if cause else {})
    add(units[0], "2023-03-01 05:00", 10, "reserve")
    add(units[0], "2023-04-10", 10, mw_lost=60)


@pytest.mark.parametrize(
    "events",
    [
        [],
        [(0, "2023-03-01", 5)],
        [(0, None, 5)],
        [(0, "2023-03-01", 5, "planned")],
        [(0, "2023-03-01", None)],
        [(0, "2199-03-01", 5)],
    ],
    ids=["none", "one", "undated", "no failures", "open", "in the future"],
)
def test_too_little_data_is_said_plainly(plant, units, add, signed_in, api, events):
    for unit, *event in events:
        add(units[unit], *event)
    client, rest = signed_in("shift"), api("client")
    for name in PAGES:
        page = text_of(client.get(address(name, plant, units[0])))
        assert "too little data" in page, name
        assert not re.search(r"\b(nan|None)\b", page)
    for name in PAGES[1:]:
        assert rest.get(address(name, plant, units[0], "reliability-api")).status_code == 200


def test_equal_durations_cannot_differ(plant, units, add, signed_in):
    for day in range(1, 7):
        add(units[day % 2], f"2023-03-{day:02}", 5)
    assert "too few events, or too few units" in text_of(signed_in("shift").get(address("time-shares", plant)))


def test_every_link_of_every_page_leads_somewhere(plant, units, log, signed_in):
    client, found = signed_in("shift"), set()
    for name in PAGES:
        found |= set(
            re.findall(r'href="(/plants/north/events/[^"]*)"', text_of(client.get(address(name, plant, units[0]))))
        )
    assert len(found) > 10
    for url in found:
        page = text_of(client.get(url))
        assert "errorlist" not in page
        assert re.search(r"/events/\d+/", page), url


def test_varieties_are_merged_there_and_then(plant, log, signed_in):
    client, url = signed_in("shift"), address("patterns", plant)
    first = client.get(url, {"by": "cause"})
    assert "With under two events to a variety" in text_of(first)
    assert b"<i>d</i>" not in first.content
    picks = [value for value, label, _ in first.context["varieties"] if label in "abc"]
    merged = client.get(url, {"by": "cause", "pick": picks, "do": "merge"}, follow=True)
    assert [(label, count) for _, label, count in merged.context["varieties"]] == [("<i>d</i>", 1), ("a + b + c", 3)]
    assert "may well be chance" in text_of(merged)
    assert len(client.get(url + merged.context["undo"]).context["varieties"]) == 4


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("since=2023-05-01&last=2023-04-01", "ends before it begins"),
        ("since=0001-01-01", "between the years"),
        ("alpha=7", "errorlist"),
        ("by=colour", "errorlist"),
        ('by=cause&merge={&merge=[1]&merge=["cause",2]', "With under two events"),
        ('by=cause&ordered=yes&merge=["cause","a","c"]', "only with their neighbours"),
    ],
)
def test_a_wrong_filter_is_explained(plant, log, signed_in, query, words):
    assert words in text_of(signed_in("shift").get(f"{address('patterns', plant)}?{query}"))


@pytest.mark.parametrize("name", PAGES[1:])
def test_a_large_log_is_worked_out_by_a_job_with_the_same_result(plant, units, log, signed_in, monkeypatch, name):
    client, url = signed_in("shift"), address(name, plant, units[0])
    at_once = client.get(url).context["report"]
    monkeypatch.setattr(calculations, "MOST_ROWS", 2)
    assert "This period has many events" in text_of(client.get(url))
    client.post(url)
    job = plant.jobs.get()
    assert client.get(job.url).context["report"].to_json() | {"stamp": ""} == at_once.to_json() | {"stamp": ""}
    assert signed_in("shop").get(job.url).status_code == 403
    text = PdfReader(io.BytesIO(client.get(f"{job.url}&format=pdf").content)).pages[0].extract_text()
    assert "North plant" in text


def test_another_calculations_job_is_not_shown(plant, log, signed_in):
    client = signed_in("shift")
    client.post(address("availability", plant))
    assert client.get(address("patterns", plant), {"job": plant.jobs.get().pk}).status_code == 404


def test_a_unit_that_never_stopped(plant, units, log, signed_in):
    page = text_of(signed_in("shift").get(address("unit", plant, units[2])))
    assert "Unit 3 was available 100.0% of the time" in page
    assert "The log shows no stop from 2023-03-01 to 2023-04-30" in page


def test_a_boiler_leads_to_its_unit(plant, units, signed_in):
    assert signed_in("shift").get(address("unit", plant, units[1].parts.first())).url == address(
        "unit", plant, units[1]
    )


def test_rest(plant, units, log, api):
    client = api("engineer")

    def get(name, **query):
        return client.get(address(name, plant, units[0], "reliability-api"), query)

    march = get("availability", since="2023-03-01", until="2023-04-01").json()
    assert (march["plant"]["ph"], march["plant"]["foh"], march["units"][0]["for"]) == (
        2232,
        39,
        pytest.approx(17 / 734),
    )
    shares = get("time-shares").json()
    assert [(joint["families"], joint["hours"]) for joint in shares["joint_states"]] == [(["forced", "reserve"], 15)]
    assert get("patterns", by="cause", merge="a|b", leave_out="c").json()["counts"] == {"<i>d</i>": 1, "a + b": 2}
    assert get("unit").json()["unit"]["efdh"] == 2
    assert [
        get("patterns", **query).status_code for query in ({"by": "x"}, {"unit": "9"}, {"until": "0001-01-01"})
    ] == [400] * 3
    job = client.post(address("time-shares", plant, space="reliability-api")).json()
    assert get("time-shares", job=job["id"]).json() == shares


@pytest.mark.browser
def test_an_engineer_finds_the_season_and_merges_it(browse, person, transactional_db):
    plant = create_plants()[0]
    add_made_log(plant)
    page = browse(person("engineer", plant))
    page.goto(address("patterns", plant))
    page.get_by_label("Attribute").select_option("month")
    page.get_by_role("button", name="Show").first.click()
    for month in ("June", "July", "August"):
        page.get_by_role("checkbox", name=month).check()
    page.get_by_role("button", name="Merge the ticked").click()
    page.get_by_text("More than expected: June – August").wait_for()
    page.locator(".plot .bars").first.wait_for(state="attached")
    assert page.locator("#merge input[name=pick]").count() == 10
