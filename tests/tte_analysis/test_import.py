import datetime as dt

import pytest
from django.urls import reverse
from django.utils import translation

from core.errors import UserError
from core.intake.options import ReadOptions
from core.intake.services.confirming import import_now, run_undo
from tests.needs import real_file
from tte_analysis.indicators import IDLE, Entry
from tte_analysis.models import CatalogueItem
from tte_analysis.services.catalogue import save_indicator
from tte_analysis.services.closing import close
from tte_analysis.services.slips import all_doubts
from tte_analysis.signals import months_changed

MARCH = "unit,month,net_efficiency,excess_air\n1,2024-03,83,1.1\n2,2024-03,85,1.2\n3,2024-03,-,-\n"


@pytest.fixture
def bring(plant, person):
    def upload(table, kind="boiler", name="table.csv", **options):
        data = table.encode() if isinstance(table, str) else table
        return import_now(plant, person("engineer"), f"{kind}-months", name, data, **options)

    return upload


def stored(plant):
    return {(r.equipment.name, f"{r.month:%Y-%m}"): r.entry for r in plant.month_records.select_related("equipment")}


def counts(upload):
    return upload.new, upload.changed, upload.same


def test_a_blank_is_no_zero_and_a_second_import_adds_nothing(plant, bring):
    assert counts(bring(MARCH + "4,2024-03,84,\n")) == (4, 0, 0)
    assert (stored(plant)["3", "2024-03"], stored(plant)["4", "2024-03"]) == (IDLE, Entry({"net_efficiency": 84}))
    assert counts(bring(MARCH)) == (0, 0, 3)


def test_an_undo_never_wipes_out_a_correction(bring, enter, person):
    upload = bring(MARCH)
    enter("2024-03", {"1": {"net_efficiency": 82}})
    with pytest.raises(UserError, match="Boiler 1, March 2024 has been changed since"):
        run_undo(upload, person("engineer"))


def test_a_later_file_changes_only_its_own_columns_and_can_be_undone(plant, bring, person):
    first = bring(MARCH)
    before = stored(plant)
    second = bring("Котёл;Месяц;КПД нетто\nКотёл 1;03.2024;83,5\nКотёл 1;04.2024;84\n")
    assert counts(second) == (1, 1, 0)
    assert stored(plant)["1", "2024-03"].values == {"net_efficiency": 83.5, "excess_air": 1.1}
    run_undo(second, person("engineer"))
    assert stored(plant) == before
    run_undo(first, person("engineer"))
    assert (stored(plant), plant.equipment.count()) == ({}, 0)


def test_the_month_comes_from_the_title_or_is_asked_for(plant, bring):
    table = "Показатель;1;2\nКПД нетто;83;85\n"
    with pytest.raises(UserError, match="Which month"):
        bring(table)
    bring(table, answers={"month": "2024-02"})
    bring("Показатели котлов за март 2024 г.\n" + table)
    assert {month for _, month in stored(plant)} == {"2024-02", "2024-03"}


def test_closed_and_future_months_are_bad_rows(plant, bring, person):
    upload = bring(MARCH)
    close(plant, person("chief"), dt.date(2024, 3, 1), dict)
    with pytest.raises(UserError, match="is closed"):
        run_undo(upload, person("engineer"))
    assert counts(bring(MARCH + "1,2024-04,84,1.1\n")) == (1, 0, 3)
    for table, cause in ((MARCH.replace("83", "82"), "is closed"), (MARCH.replace("2024", "2099"), "has not begun")):
        with pytest.raises(UserError, match=cause):
            bring(table)


def test_listeners_hear_after_the_commit(plant, bring, django_capture_on_commit_callbacks, monkeypatch):
    heard = []
    monkeypatch.setattr(months_changed, "send", lambda sender, plant, months, user: heard.append((plant, months)))
    with django_capture_on_commit_callbacks(execute=True):
        bring(MARCH)
        assert heard == []
    assert heard == [(plant, [dt.date(2024, 3, 1)])]


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("file_format", ["xlsx", "csv"])
def test_an_export_imports_again_unchanged(plant, bring, enter, signed_in, language, file_format):
    own = CatalogueItem(
        plant=plant, kind="boiler", name_ru="=Вибрация (ДС)", unit="мм/с", higher_is_better=False, priority=1
    )
    save_indicator(own, None)
    everything = dict.fromkeys(plant.indicators.filter(kind="boiler").values_list("code", flat=True), 1.23456789)
    enter("2024-03", {"1": everything | {"output_mwh": 1234.5, "fuel_tonnes": 400.25}, "-2": None})
    enter("2024-10", {"=К+3": {"net_efficiency": 84}})
    before = stored(plant)
    url = reverse("tte_analysis:export", args=[plant.code, "boiler"])
    exported = signed_in("engineer").get(url, {"format": file_format}, headers={"Accept-Language": language}).content
    plant.month_records.all().delete()
    with translation.override("en" if language == "ru" else "ru"):
        assert counts(bring(exported)) == (3, 0, 0)
    assert stored(plant) == before


@pytest.mark.parametrize("kind", ["boiler", "turbine", "unit"])
def test_the_template_once_filled_in_is_read(plant, units, bring, signed_in, kind):
    url = reverse("intake:template", args=[plant.code, f"{kind}-months"])
    header, *lines = signed_in("engineer").get(url, {"format": "csv"}).content.decode("utf-8-sig").splitlines()
    filled = [",".join(cell or "7" for cell in line.split(",")) for line in lines]
    assert counts(bring("\n".join([header, *filled]), kind)) == (3, 0, 0)
    assert {len(entry.values) for entry in stored(plant).values()} == {plant.indicators.filter(kind=kind).count()}


def test_the_korean_tables_four_slips(plant, bring):
    efficiency = CatalogueItem(
        plant=plant, kind="unit", name_en="Efficiency", higher_is_better=True, priority=1, high=60
    )
    save_indicator(efficiency, None)
    columns = {
        "unit": ["사업소", "호기"],
        "month": ["일자"],
        "output_mwh": ["발전량(MWh)"],
        "efficiency": ["열효율(%)"],
    }
    options = ReadOptions(columns=columns, only={"사업소": ["분당", "분당연료전지"]})
    upload = bring(real_file("koen_monthly_unit_performance.csv").read_bytes(), "unit", options=options)
    impossible = sorted(doubt.slip.value for doubt in all_doubts(plant) if doubt.slip.cause == "above_range")
    assert impossible == [60.9, 63.84, 64.64, 98.48]
    assert sum("above the greatest possible value" in warning for warning in upload.preview["warnings"]) == 4
