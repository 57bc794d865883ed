import datetime as dt
from io import BytesIO

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from benchmarks.made_plant import made_plant
from core import formats
from core.plants.models import Grant, Role
from reliability.models import Event
from tte_analysis.models import MonthRecord
from tte_analysis.periods import add_months
from tte_analysis.services.books import latest_month


def test_the_first_administrator_is_told_to_add_a_plant(client, db):
    client.force_login(User.objects.create_superuser("first"))
    assert "Begin by adding your plant" in client.get("/").text
    client.force_login(User.objects.create_user("second"))
    assert "Ask the administrator" in client.get("/").text


@pytest.mark.parametrize(
    ("role", "advice"),
    [
        ("chief", "The reliability engineer does this"),
        ("engineer", "Upload an outage log"),
        ("shop", "Enter a month of indicators"),
        ("repairs", "Upload the outage log"),
        ("shift", "The plant has no units yet"),
        ("boiler", "No machine has been named as yours"),
        ("admin", "the role of reliability engineer"),
        ("client", "REST reference"),
    ],
)
def test_each_role_lands_on_its_desk_which_says_what_to_do_at_an_empty_plant(signed_in, role, advice):
    page = signed_in(role).get("/", follow=True)
    assert page.redirect_chain == [("/plants/north/", 302)]
    assert advice in page.text
    assert "tone-good" not in page.text or role == "admin"


def test_several_roles_switch_and_the_choice_is_remembered(plant, other_plant, person, signed_in):
    for at, role in ((plant, "shift"), (other_plant, "shop")):
        Grant.objects.create(user=person("chief"), plant=at, role=role)
    client = signed_in("chief")
    assert "What needs my decision" in client.get("/plants/north/?role=admin").text
    assert "What runs now" in client.get("/plants/north/?role=shift").text
    assert "What runs now" in client.get("/plants/north/").text
    client.get("/plants/south/")
    assert client.get("/").url == "/plants/south/"


def test_the_number_of_queries_does_not_grow_with_the_data(busy):
    def counts(plant, people):
        found = {}
        machine = plant.equipment.get(kind="boiler", name="1")
        pages = [(role, f"/plants/{plant.code}/") for role in Role.values]
        pages += [("boiler", f"/plants/{plant.code}/wall/{machine.pk}/?part"), ("chief", "/fleet/")]
        pages += [("shop", f"/plants/{plant.code}/recommendations/?show={which}") for which in ("open", "closed")]
        for number, (role, url) in enumerate(pages):
            client = Client()
            client.force_login(people[role])
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            found[number, role] = len(queries)
        return found

    assert counts(*made_plant("grown", units=9, years=4)) == counts(*busy)


def test_the_chief_sees_availability_as_the_log_has_it(plant, units, signed_in):
    # A log of January 2023 alone: 3 × 744 h, of which 223.2 h, a tenth, were lost.
    start = dt.datetime(2023, 1, 10, tzinfo=plant.zone)
    Event.objects.create(plant=plant, equipment=units[1], start=start, end=start + dt.timedelta(hours=223.2))
    client = signed_in("chief")
    assert ">90.0</a>" in client.get("/plants/north/").text
    sheet = load_workbook(BytesIO(client.get("/plants/north/?format=xlsx&table=1").content)).active
    assert [(row[0], row[1]) for row in list(sheet.values)[1:]] == [
        ("Unit 1", 1),
        ("Unit 3", 1),
        ("Unit 2", pytest.approx(0.7)),
    ]
    assert "Unit 2 lost most time to forced outages: 223" in signed_in("repairs").get("/plants/north/").text


def test_the_engineer_sees_a_missing_month_a_slip_and_an_open_event(busy, at_desk):
    plant, _people = busy
    month = latest_month(plant)
    records = MonthRecord.objects.filter(equipment__kind="boiler", equipment__name="2")
    records.filter(month=add_months(month, -1)).delete()
    records.filter(month=month).update(values={"flue_gas_temp": 1500})
    Event.objects.create(plant=plant, equipment=plant.equipment.first(), start=plant.now() - dt.timedelta(days=3))
    page = at_desk("engineer").get("/plants/busy/").text
    assert f"Boiler 2: no indicators for {formats.month(add_months(month, -1))}." in page
    assert "is above the greatest possible value" in page
    assert "Unit 1: an event was recorded." in page
    assert "Days open" in page


def test_a_unit_already_in_repair_is_not_offered_for_repair(busy, at_desk):
    plant, _people = busy
    offer = "Unit 1 is the first candidate for repair"
    assert offer in at_desk("repairs").get("/plants/busy/").text
    unit = plant.equipment.get(kind="unit", name="1")
    Event.objects.create(plant=plant, equipment=unit, state="planned", start=plant.now() - dt.timedelta(hours=1))
    page = at_desk("repairs").get("/plants/busy/").text
    assert offer not in page
    assert "the units in a worse condition are in repair already" in page


def test_the_fleet_shows_figures_only_where_the_role_does(busy, plant, other_plant, person, signed_in):
    Grant.objects.create(user=person("chief"), plant=busy[0], role="admin")
    page = signed_in("chief").get("/fleet/").text
    assert "North plant" in page
    assert "Made plant" in page
    assert "South plant" not in page
    assert "4 of 4" not in page
    assert "pooled analysis" not in page
    Grant.objects.create(user=person("chief"), plant=busy[0], role="engineer")
    page = signed_in("chief").get("/fleet/").text
    assert "4 of 4" in page
    assert "pooled analysis" in page
