import datetime as dt

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.errors import UserError
from core.plants.models import Equipment, Grant
from reliability import demo_analyses
from reliability.demo import add_made_log
from reliability.kinds.durations import OUTAGES
from reliability.latest import costliest, latest_analyses, review_reports
from reliability.models import Analysis
from reliability.services import analyses
from reliability.services.study import Settings

MARCH = {"since": dt.date(2024, 3, 1), "until": dt.date(2024, 4, 1)}


def groups(analysis, part=0):
    return {group["variety"]: group for group in analysis.result["parts"][part]["groups"]}


def is_outdated(analysis):
    return bool(analyses.outdated([analysis]))


def test_the_pool_holds_the_closed_outages_that_began_in_the_period(record, analyse):
    record("1", "2024-02-29 20:00", 8)  # began before, and so did its extension
    record("1", "2024-03-01 04:00", 5)
    record("1", "2024-03-31 22:00", 4)  # began in it, and counts whole with its extension
    record("1", "2024-04-01 02:00", 6)
    record("2", "2024-03-05 00:00", 20)
    record("2", "2024-03-10 00:00", 99, state="reserve")
    record("2", "2024-03-20 00:00", 70, mw_lost=50)
    record("3", "2024-03-25 00:00", None)
    sample = analyse(**MARCH).result["sample"]
    assert (sample["rows"], sample["joined"], sample["events"], sample["mean_hours"]) == (4, 3, 2, 15)
    assert sample["deratings_left_out"] == 1
    assert analyse(**MARCH, deratings=True).result["sample"]["mean_hours"] == pytest.approx(100 / 3)


def test_only_a_change_that_could_matter_outdates_a_result(record, analyse):
    record("1", "2024-03-02 00:00", 5)
    record("2", "2024-03-31 20:00", 30)
    analysis = analyse(**MARCH)
    record("1", "2024-06-01 00:00", 5)
    record("1", "2024-03-10 00:00", 5, state="reserve")
    assert not is_outdated(analysis)
    record("2", "2024-04-02 02:00", 5)  # extends the outage that began in March
    assert is_outdated(analysis)
    again = Analysis.objects.get(pk=analyses.again(analysis, None, OUTAGES.method).result["analysis"])
    assert (is_outdated(again), again.result["sample"]["longest_hours"]) == (False, 35)
    analysis.refresh_from_db()
    assert analysis.result["sample"]["longest_hours"] == 30


def test_a_change_made_while_the_job_runs_leaves_the_result_outdated(plant, record):
    record("1", "2024-03-02 00:00", 5)

    def compute(study, attribute, progress):
        record("1", "2024-03-09 00:00", 7)
        return OUTAGES.method.compute(study, attribute, progress)

    with pytest.MonkeyPatch.context() as patch:
        method = analyses.Method("outages", OUTAGES.method.part, compute)
        patch.setattr(analyses, "run", lambda context, _method, run=analyses.run: run(context, method))
        analyses.start(plant, None, method, Settings())
    assert is_outdated(Analysis.objects.get())


def test_each_attribute_is_a_task_and_gives_what_it_gives_alone(published, analyse, monkeypatch):
    tasks, run_part = [], analyses.run_part
    monkeypatch.setattr(analyses, "run_part", lambda task, *more: tasks.append(task) or run_part(task, *more))
    both = analyse(attributes=("unit", "device"))
    assert [task["attribute"] for task in tasks] == ["unit", "device"]
    assert both.result["parts"] == [analyse(attributes=(name,)).result["parts"][0] for name in ("unit", "device")]


def test_a_numeric_attribute_comes_in_bands(record, analyse):
    for day in range(1, 21):
        record("1", f"2024-03-{day:02} 00:00", day, load=str(10 * day))
    assert list(groups(analyse(attributes=("load",)))) == ["10…48", "48…86", "86…124", "124…162", "162…200"]
    given = groups(analyse(attributes=("load",), bands={"load": (100.0,)}))
    assert {band: group["mean_hours"] for band, group in given.items()} == {"10…100": 5, "100…200": 15}
    assert len(groups(analyse(attributes=("load",), bands={"load": ()}))) == 20
    found = analyse("individual", attributes=(), varieties={"load": ("55",)})
    assert found.result["parts"][0]["varieties"] == {"load": "48…86"}


def test_an_unknown_attribute_fails_the_job_in_plain_words(published):
    job = analyses.start(published, None, OUTAGES.method, Settings(attributes=("unit", "colour")))
    assert (job.state, Analysis.objects.count()) == ("failed", 0)
    assert "no attribute “colour”" in job.error


@pytest.fixture
def fleet_engineer(plant, other_plant, person, record):
    for day in range(1, 7):
        record("1", f"2024-03-{day:02} 00:00", day, crew="A")
        record("1", f"2024-03-{day:02} 00:00", 10 + day, at=other_plant)
        record("9", f"2024-03-{day:02} 00:00", 20, at=other_plant, capacity=50)
    user = person("engineer")
    Grant.objects.create(user=user, plant=other_plant, role="engineer")
    return user


def test_like_units_are_pooled_across_plants_and_each_plant_is_analysed_too(fleet_engineer, other_plant, analyse):
    settings = {"attributes": ("unit", "plant", "crew"), "capacity_from_mw": 250.0}
    pooled = analyse(user=fleet_engineer, plants=("south",), each_plant=True, **settings)
    assert {unit: group["mean_hours"] for unit, group in groups(pooled).items()} == {"north/1": 3.5, "south/1": 13.5}
    assert groups(pooled, 1)["south"]["verdict"] == "longer"
    alone = other_plant.analyses.get()
    assert (alone.result["sample"]["events"], alone.pooled.count(), is_outdated(alone)) == (6, 0, False)
    assert Analysis.objects.count() == 3


def test_a_pooled_result_takes_the_right_in_every_plant(
    fleet_engineer, plant, other_plant, person, analyse, client, api
):
    pooled = analyse(user=fleet_engineer, plants=("south",))
    pages = [f"/plants/north/analyses/{pooled.pk}/{page}" for page in ("", "?format=pdf", "events/")]
    pages.append(f"/plants/north/analyses/new/outages/?like={pooled.pk}")
    client.force_login(fleet_engineer)
    assert {client.get(page).status_code for page in pages} == {200}
    assert api("engineer").get(f"/api/v1/plants/north/analyses/{pooled.pk}/").status_code == 404
    assert latest_analyses(plant) == []

    Grant.objects.filter(user=fleet_engineer, plant=other_plant).update(role="admin")
    assert {client.get(page).status_code for page in pages} == {404}
    assert not analyses.visible(plant, fleet_engineer).exists()
    with pytest.raises(UserError, match="south"):
        analyse(user=person("chief"), plants=("south",))


def test_desks_get_the_costliest_findings_in_a_fixed_number_of_queries(published, analyse):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            latest_analyses(published)
        return len(captured)

    analyse(attributes=("unit", "device"))
    few = queries()
    analyse(attributes=("unit", "device"))
    analyse(states=("all",))
    assert queries() == few
    found = costliest(latest_analyses(published))
    assert [(item.subject, item.confirmed) for item in found] == [("Device “auxiliaries”", True), ("Unit 4", False)]
    assert found[1].excess_hours == pytest.approx(4 * (194.85 - (44 * 72.245 - 4 * 194.85) / 40))
    assert [report.title for report in review_reports(published)] == ["Outage durations"]


def test_the_made_plants_planted_truths_are_found(published, other_plant):
    for name in "12345678":
        Equipment.objects.create(plant=other_plant, name=name, capacity_mw=300)
    add_made_log(other_plant)
    demo_analyses.populate(other_plant, published)
    units = groups(other_plant.analyses.get(kind="outages"))
    assert [unit for unit, group in units.items() if group["confirmed"] and group["verdict"] == "longer"] == ["4"]
    clusters = other_plant.analyses.get(kind="clusters").result["parts"][0]["clusters"]
    longer = [cluster["where"] for cluster in clusters if cluster["verdict"] == "longer"]
    assert {"unit": "4"} in longer
    assert {"device": "auxiliaries", "cause": "wear"} in longer
