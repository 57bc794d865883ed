import datetime as dt

import pytest
from django.urls import reverse

from core.errors import UserError
from core.intake.options import ReadOptions
from core.intake.services.confirming import import_now, run_undo
from loaddispatch.methods.sharing import Mode
from loaddispatch.models import Plan, UnitSettings
from loaddispatch.schedule import Period, steps_of
from loaddispatch.services import plans
from loaddispatch.services.settings import values_of
from tests.loaddispatch.days import at

SCHEDULE = "Час;Нагрузка, МВт\n" + "".join(f"{hour};{600 + hour},5\n" for hour in range(1, 25))


@pytest.fixture
def upload(plant, fleet, person):
    def run(kind, data, **answers):
        content = data.encode("cp1251") if isinstance(data, str) else data
        return import_now(plant, person("shift"), kind, "file.csv", content, answers=answers)

    return run


def stored():
    return [values_of(each) for each in UnitSettings.objects.order_by("unit__name")]


def loads(plan):
    return list(plan.intervals.values_list("start", "end", "plant_mw"))


def test_an_uploaded_schedule_becomes_a_draft_that_undo_takes_back(upload, person):
    imported = upload("schedule", SCHEDULE, date="2024-07-16", mode="equal")
    plan = Plan.objects.get()
    assert (plan.approval, plan.mode) == (None, "equal")
    assert loads(plan) == [(at(24 + hour), at(25 + hour), 601.5 + hour) for hour in range(24)]
    run_undo(imported, person("shift"))
    assert not Plan.objects.exists()


def test_a_schedule_on_the_dispatchers_clock_is_moved_to_the_plants(plant, fleet, person):
    schedule, options = b"Time;MW\n16.07.2024 12:00;600\n16.07.2024 13:00;700", ReadOptions(timezone="Asia/Baku")
    import_now(plant, person("shift"), "schedule", "file.csv", schedule, options=options)
    assert loads(Plan.objects.get())[0] == (at(24 + 11), at(24 + 12), 600)


def test_the_day_of_an_undated_schedule_is_asked_for(upload):
    with pytest.raises(UserError, match="Which day"):
        upload("schedule", SCHEDULE)


def test_the_import_of_an_approved_plan_cannot_be_undone(upload, person):
    imported = upload("schedule", SCHEDULE, date="2024-07-16")
    plans.approve(Plan.objects.get(), person("shift"))
    with pytest.raises(UserError, match="never changes"):
        run_undo(imported, person("shift"))


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("query", ["format=xlsx", "format=xlsx&table=1", "format=csv"])
def test_an_exported_plan_imports_again(upload, drafted, signed_in, query, language):
    plan = drafted(600.5, 750, 700, first=22)
    upload(
        "schedule", signed_in("shift").get(f"{plan.get_absolute_url()}?{query}", HTTP_ACCEPT_LANGUAGE=language).content
    )
    assert loads(Plan.objects.exclude(pk=plan.pk).get()) == loads(plan)


@pytest.mark.parametrize("kind", ["xlsx", "csv"])
@pytest.mark.parametrize("day", [dt.date(2024, 3, 31), dt.date(2024, 10, 27)], ids=str)
def test_a_plan_for_a_day_the_clocks_change_imports_again(plant, upload, person, signed_in, day, kind):
    plant.timezone = "Europe/Berlin"
    plant.save()
    schedule = [Period(*step, 600 + place) for place, step in enumerate(steps_of(day, plant.zone, 30))]
    plan = plans.draft(plant, person("shift"), schedule, Mode.EQUAL)
    upload("schedule", signed_in("shift").get(plan.get_absolute_url(), {"format": kind}).content)
    assert plans.schedule_of(Plan.objects.exclude(pk=plan.pk).get()) == schedule


def test_limits_change_only_where_the_file_has_a_column_and_undo_restores_them(upload, person):
    before = stored()
    imported = upload("limits", "Блок;Минимум, МВт;Скорость, МВт/ч\n1;120;90\n2;100;\n")
    assert stored() == [before[0] | {"min_mw": 120, "ramp_mw_per_min": 1.5}, *before[1:]]
    run_undo(imported, person("shift"))
    assert stored() == before


def test_a_minimum_above_the_units_capacity_is_a_bad_row(upload):
    with pytest.raises(UserError):
        upload("limits", "unit,min_mw\n1,120\n2,400\n")
    assert [each["min_mw"] for each in stored()] == [100] * 3


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("kind", ["xlsx", "csv"])
def test_exported_limits_import_again_unchanged(upload, fleet, signed_in, kind, language):
    UnitSettings.objects.filter(unit=fleet[0]).update(coefficients=[561.25, 7.92, 0.001562], ramp_mw_per_min=2.25)
    UnitSettings.objects.filter(unit=fleet[1]).update(points=[[100, 40.5], [300.5, 105]], scale_curve=True, max_mw=280)
    before = stored()
    address = reverse("loaddispatch:units", args=["north"])
    exported = signed_in("shift").get(address, {"format": kind}, HTTP_ACCEPT_LANGUAGE=language).content
    UnitSettings.objects.all().delete()
    upload("limits", exported)
    assert stored() == before
