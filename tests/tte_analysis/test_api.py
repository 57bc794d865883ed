import datetime as dt

import pytest

from tests.tte_analysis.published import KEPT, MONTH
from tte_analysis.api import serializers
from tte_analysis.services.closing import close

ROOT = "/api/v1/plants/north/"
MARCH = f"{ROOT}months/boiler/2024-03/"


def one(**fields):
    return {"objects": [{"unit": "1", "values": {"net_efficiency": 84}, **fields}]}


def test_a_month_is_written_and_read_back(units, api):
    client = api("engineer")
    written = client.put(
        MARCH,
        {
            "objects": [
                {"unit": "1.0", "values": {"net_efficiency": 84, "excess_air": None}},
                {"unit": "2", "ran": False},
            ]
        },
    ).json()
    assert [(each["unit"], each["ran"], each["values"]) for each in written["objects"]] == [
        ("1", True, {"net_efficiency": 84}),
        ("2", False, {}),
    ]
    assert client.put(MARCH, written).json() == written == api("client").get(MARCH).json()
    assert client.get(f"{ROOT}months/").json() == [
        {"month": "2024-03", "records": {"boiler": 2, "turbine": 0, "unit": 0}, "closed": False}
    ]
    assert (client.delete(MARCH).status_code, client.get(MARCH).status_code) == (204, 404)


def test_a_dry_run_points_out_slips_and_stores_nothing(plant, units, api):
    slipped = one(values={"net_efficiency": 8.4})
    assert api("engineer").put(MARCH, slipped | {"dry_run": True}).json()["slips"][0]["cause"] == "below_range"
    assert not plant.month_records.exists()
    assert api("engineer").put(MARCH, slipped | {"confirm_slips": True}).json()["slips"] == []


@pytest.mark.parametrize(
    "body",
    [
        one(unit="9"),
        one(values={"heat_rate": 8000}),
        one(values={"net_efficiency": "84"}),
        one(values={"net_efficiency": True}),
        one(values={"net_efficiency": 10**400}),
        one(ran=False),
        one(output_mwh=-1),
        {"objects": one()["objects"] * 2},
        [],
    ],
)
def test_a_wrong_body_stores_nothing(plant, units, api, body):
    assert (api("engineer").put(MARCH, body).status_code, plant.month_records.exists()) == (400, False)


def test_a_stale_version_and_a_closed_month_are_conflicts(plant, units, api, person):
    client = api("engineer")
    version = client.put(MARCH, one(fuel_tonnes=1)).json()["version"]
    assert [client.put(MARCH, one() | {"version": version}).status_code for _ in range(2)] == [200, 409]
    close(plant, person("chief"), dt.date(2024, 3, 1), dict)
    assert (client.put(MARCH, one(fuel_tonnes=5)).status_code, client.delete(MARCH).status_code) == (409, 409)


def test_results_have_the_shapes_that_the_schema_gives(published_month, enter, log, api):
    enter("2024-01", MONTH)
    log("1", "planned", "2024-02-05", "2024-02-25")

    def get(path, shape, pick=lambda document: document):
        document = pick(api("client").get(ROOT + path).json())
        assert shape(document).data == document
        return document

    assert get("ranking/?period=2024-Q1", serializers.RankingSerializer)["indicators"] == KEPT
    assert get("operation-quality/", serializers.OperationQualitySerializer)["units"][0]["unit"] == "5"
    work = get("works/", serializers.WorkSerializer, lambda page: page["results"][0])
    assert (work["unit"], work["before"], work["after"], work["meets"]) == ("1", "2024-01", "2024-03", True)
    assert get("work-quality/?unit=1&before=2024-01&after=2024-03", serializers.WorkQualitySerializer)["improved"] == 0


@pytest.mark.parametrize(
    ("path", "status"),
    [("ranking/", 404), ("ranking/?period=2024-13", 400), ("work-quality/?unit=1&before=2024-01&after=2024-03", 404)],
)
def test_no_result_says_why(plant, api, path, status):
    answer = api("client").get(ROOT + path)
    assert (answer.status_code, bool(answer.json())) == (status, True)
