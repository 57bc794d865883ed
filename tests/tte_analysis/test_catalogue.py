import io

import openpyxl
import pytest
from django.urls import reverse

from tests.tte_analysis.published import rows
from tte_analysis.indicators import shipped

NEW = {
    "name_ru": "Вибрация",
    "unit": "мм/с",
    "higher_is_better": "False",
    "priority": 2,
    "digits": 1,
    "precision": "0,1",
}


def url(route, *args):
    return reverse(f"tte_analysis:{route}", args=["north", *args])


def test_the_boilers_catalogue_is_the_published_one(plant):
    ours = [
        [
            i.code,
            i.name_en,
            i.name_ru,
            i.unit,
            "higher" if i.higher_is_better else "lower",
            str(i.priority),
            "yes" if i.set_by_load else "no",
        ]
        for i in plant.indicators.filter(kind="boiler")
    ]
    assert ours == [list(row.values()) for row in rows("indicators.csv")]


def test_whatever_a_crew_can_mend_has_advice_in_both_languages():
    assert [each.code for each in shipped() if not each.set_by_load and not (each.advice_en and each.advice_ru)] == []


def test_a_new_indicator_takes_its_place_in_the_order(plant, other_plant, units, signed_in):
    turbine = plant.equipment.filter(kind="turbine").first()
    page = signed_in("engineer").post(
        url("indicator-add", "turbine"), NEW | {f"nominal_{turbine.pk}": "2,8"}, follow=True
    )
    first, added, third = plant.indicators.filter(kind="turbine")[:3]
    assert (first.code, added.code, third.code, third.priority) == (
        "heat_rate",
        "turbine_indicator",
        "condenser_vacuum",
        3,
    )
    assert (added.higher_is_better, added.precision, added.indicator.nominal_of(turbine.pk)) == (False, 0.1, 2.8)
    assert "Вибрация" in page.text and other_plant.indicators.count() == len(shipped())


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"name_ru": "кпд  НЕТТО"}, "already has an indicator"),
        ({"name_ru": "Месяц"}, "is the header of"),
        ({"name_ru": ""}, "at least one language"),
        ({"low": "5", "high": "4"}, "must be above the least"),
        ({"precision": "-1"}, "greater than or equal to 0"),
    ],
)
def test_a_wrong_indicator_is_refused(plant, signed_in, fields, cause):
    assert cause in signed_in("engineer").post(url("indicator-add", "boiler"), NEW | fields).text
    assert plant.indicators.count() == len(shipped())


def test_only_an_indicator_with_no_values_can_be_removed(plant, enter, signed_in):
    enter("2024-03", {"1": {"net_efficiency": 84}})
    for item in plant.indicators.filter(code__in=["net_efficiency", "excess_air"]):
        signed_in("engineer").post(url("indicator-remove", item.pk))
    assert [each.code for each in plant.indicators.filter(code__in=["net_efficiency", "excess_air"])] == [
        "net_efficiency"
    ]


@pytest.mark.parametrize(
    ("route", "cell"), [("catalogue", "excess_air"), ("months", "No"), ("slips", "Boiler 1"), ("works", "Repair")]
)
def test_every_list_comes_as_a_workbook(enter, log, signed_in, route, cell):
    enter("2024-03", {"1": {"net_efficiency": 8.4}})
    log("1", "planned", "2024-04-05", "2024-04-25")
    workbook = openpyxl.load_workbook(io.BytesIO(signed_in("chief").get(url(route), {"format": "xlsx"}).content))
    assert any(cell in row for row in workbook.active.values)
