import pytest
from django.urls import reverse

from tte_analysis.indicators import IDLE, Entry
from tte_analysis.models import MonthRecord


class Grid:
    """The page as a browser holds it: what was served goes back, with the cells that the test types."""

    def __init__(self, client, plant):
        self.client, self.url = client, reverse("tte_analysis:grid", args=[plant.code, "boiler", "2024-03"])
        self.ids = dict(plant.equipment.filter(kind="boiler").values_list("name", "pk"))
        self.page = client.get(self.url)

    def submit(self, cells=(), **fields):
        form = self.page.context["form"]
        typed = {f"{self.ids[name]}.{code}": text for (name, code), text in dict(cells).items()}
        hidden = {"version": form["version"].value(), "served": form["served"].value()}
        self.page = self.client.post(self.url, form.texts | typed | hidden | fields, follow=True)
        return self.page.text


@pytest.fixture
def grid(plant, units, signed_in):
    return lambda: Grid(signed_in("engineer"), plant)


def stored():
    return {record.equipment.name: record.entry for record in MonthRecord.objects.all()}


NET = "net_efficiency"


def test_typing_a_month(grid):
    grid().submit({("1", NET): "84,5", ("1", "steam_output"): "1 050", ("1", "excess_air"): "-", ("2", "-stood"): "on"})
    assert stored() == {"1": Entry({NET: 84.5, "steam_output": 1050}), "2": IDLE}


@pytest.mark.parametrize(
    "cells",
    [{("1", NET): "8x"}, {("1", NET): "nan"}, {("1", "fuel_tonnes"): "-5"}, {("1", NET): "84", ("1", "-stood"): "on"}],
)
def test_a_bad_cell_saves_nothing_and_keeps_what_was_typed(grid, cells):
    page = grid().submit({**cells, ("2", NET): "85.25"})
    assert (stored(), 'value="85.25"' in page, 'aria-invalid="true"' in page) == ({}, True, True)


def test_a_slip_is_saved_only_once_it_has_been_seen_and_confirmed(grid):
    sheet = grid()
    assert "Not saved yet" in sheet.submit({("1", NET): "8.45"})
    assert "Not saved yet" in sheet.submit({("2", NET): "845"}, confirm=sheet.page.context["token"])
    assert stored() == {}
    assert "look like slips" not in sheet.submit({("2", NET): "84.5"}, confirm=sheet.page.context["token"])
    assert stored()["1"] == Entry({NET: 8.45}, confirmed={NET: 8.45})


def test_a_correction_keeps_its_history(grid, enter):
    enter("2024-03", {"1": {NET: 84, "excess_air": 10 / 9}, "2": {NET: 85}})
    page = grid().submit({("1", NET): "84.5", ("2", NET): ""}, reason="<b>meter</b> checked")
    assert stored() == {"1": Entry({NET: 84.5, "excess_air": 10 / 9})}
    assert all(text in page for text in ("Net efficiency: 84 → 84.5", "removed", "&lt;b&gt;meter", "engineer-north"))


def test_whoever_saves_second_is_told_and_loses_nothing(grid, enter):
    enter("2024-03", {"1": {NET: 84}, "2": {NET: 85}})
    first, second = grid(), grid()
    first.submit({("1", NET): "83"})
    assert "Someone else changed this month" in second.submit({("2", NET): "86"})
    assert stored()["2"].values == {NET: 85}
    second.submit()
    assert {name: entry.values[NET] for name, entry in stored().items()} == {"1": 83, "2": 86}


def test_an_indicator_out_of_use_keeps_its_values(plant, grid, enter):
    enter("2024-03", {"1": {NET: 84, "excess_air": 1.1}, "2": {"excess_air": 1.2}})
    plant.indicators.filter(code="excess_air").update(in_use=False)
    grid().submit({("1", NET): "85"})
    assert stored() == {"1": Entry({NET: 85, "excess_air": 1.1}), "2": Entry({"excess_air": 1.2})}


def test_a_table_pasted_with_its_headers_is_matched_by_name(grid):
    sheet = grid()
    assert "no such objects: “9”" in sheet.submit(fill="yes", pasted="Котёл\tКПД нетто\n9\t84\n")
    sheet.submit(fill="yes", pasted="Показатель\tКотёл 3\tКотёл 1\nКПД нетто, %\t-\t84,5\n")
    assert stored() == {}
    sheet.submit()
    assert stored() == {"1": Entry({NET: 84.5}), "3": IDLE}


def test_confirming_from_the_list_of_slips(plant, enter, machine, signed_in):
    enter("2024-03", {"1": {NET: 8.45}})
    client, url = signed_in("engineer"), reverse("tte_analysis:slips", args=[plant.code])
    assert "below the least possible value" in client.get(url).text
    asked = {"equipment": machine("boiler", "1").pk, "month": "2024-03", "indicator": NET}
    assert "has been changed" in client.post(url, asked | {"value": 8.4}, follow=True).text
    assert "No value looks like a slip" in client.post(url, asked | {"value": 8.45}, follow=True).text
