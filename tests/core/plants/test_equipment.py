import pytest

from core.errors import Conflict, UserError
from core.plants.equipment import Directory
from core.plants.models import Equipment
from core.plants.services.equipment import remove_equipment, save_equipment, version_of

NEW = "/plants/north/equipment/new/"


def test_a_new_unit_gets_its_parts_nameplate_and_spellings(plant, signed_in):
    typed = {"name": "К-2", "kind": "unit", "capacity_mw": "210,5", "with_parts": "on", "spellings": "КА-2\nка-2"}
    response = signed_in("engineer").post(NEW, typed | {"attribute0": "Maker", "value0": "ТКЗ", "attribute1": "Fuel"})
    assert response.status_code == 302
    unit = Directory(plant).find("KA-2")
    assert (unit.name, unit.capacity_mw, unit.aliases.count()) == ("К-2", 210.5, 1)
    assert {part.kind: part.nameplate for part in unit.parts.all()} == {
        "boiler": {"Maker": "ТКЗ"},
        "turbine": {"Maker": "ТКЗ"},
    }


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ({"name": "1.0"}, "already stands for Unit 1"),
        ({"name": "9", "spellings": "2"}, "already stands for Unit 2"),
        ({"name": "9", "capacity_mw": "0"}, "above zero"),
        ({"name": "9", "in_service_from": "2020-01-01", "retired_on": "2019-01-01"}, "retired after"),
        ({"name": "9", "value0": "gas"}, "Name this attribute"),
    ],
)
def test_a_wrong_form_says_why_and_keeps_what_was_typed(units, signed_in, typed, complaint):
    page = signed_in("engineer").post(NEW, {"kind": "unit"} | typed).text
    assert complaint in page
    assert f'value="{typed["name"]}"' in page
    assert Equipment.objects.count() == 9


def test_the_second_of_two_editors_is_told(units, person):
    first, second = (Equipment.objects.get(pk=units[0].pk) for _ in range(2))
    seen = version_of(first)
    first.capacity_mw, second.capacity_mw = 310, 320
    save_equipment(first, person("engineer"), version=seen)
    with pytest.raises(Conflict):
        save_equipment(second, person("admin"), version=seen)
    assert Equipment.objects.get(pk=first.pk).capacity_mw == 310


def test_only_equipment_without_records_can_be_removed(plant, units, person):
    person("turbine")
    with pytest.raises(UserError, match="Turbine 1 has records"):
        remove_equipment(units[0], person("engineer"))
    remove_equipment(units[1], person("engineer"))
    assert [item.name for item in plant.equipment.all()] == ["1", "1", "1", "3", "3", "3"]


def test_names_sort_as_numbers(plant):
    for name in ("Б-10", "Б-2", "Б-1"):
        Equipment.objects.create(plant=plant, name=name)
    assert [item.name for item in plant.equipment.all()] == ["Б-1", "Б-2", "Б-10"]


def test_rest_adds_and_changes_equipment(units, api):
    client, url = api("engineer"), "/api/v1/plants/north/equipment/"
    made = client.post(url, {"name": "Q-1", "kind": "other", "parent": units[0].pk, "attributes": {"kV": "330"}})
    assert made.status_code == 201
    changed = client.patch(f"{url}{made.json()['id']}/", {"name": "Q-2"}).json()
    assert (changed["name"], changed["attributes"]) == ("Q-2", {"kV": "330"})


def test_rest_refuses_a_parent_in_another_plant(other_plant, api):
    foreign = Equipment.objects.create(plant=other_plant, name="1")
    response = api("engineer").post(
        "/api/v1/plants/north/equipment/", {"name": "Q", "kind": "other", "parent": foreign.pk}
    )
    assert (response.status_code, list(response.json())) == (400, ["parent"])
