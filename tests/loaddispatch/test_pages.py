import io

import pytest
from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from core.plants.models import Equipment
from loaddispatch.models import Override, Plan, UnitSettings
from loaddispatch.services.in_force import in_force
from tests.loaddispatch.days import at

SCHEDULE = "10:00\t600\n11:00\t750"


def url(name, *args):
    return reverse(f"loaddispatch:{name}", args=["north", *args])


def test_one_load_in_all_modes_with_reasons_and_fuel_also_when_worse(signed_in, fleet):
    UnitSettings.objects.update(coefficients=[10, 0.3, 0.0001])
    response = signed_in("shop").get(url("share"), {"load": "600"})
    table = response.context["report"].body[1]
    assert [[cell.value for cell in row[4:8]] for row in table.rows] == [
        [200, 300, 300, 200],
        [200] * 4,
        [200, 100, 100, 200],
    ]
    assert "In worse condition than the average: −100.0\u00a0MW. It is at its minimum." in response.text
    assert "burns 0.90% more than equal shares" in response.text


def test_a_load_out_of_range_keeps_what_was_typed(signed_in, fleet):
    page = signed_in("shift").get(url("share"), {"load": "950,5"}).text
    assert 'value="950,5"' in page
    assert "from 300\u00a0MW to 900\u00a0MW" in page


def test_least_fuel_without_curves_says_so_and_shows_the_other_modes(signed_in, fleet):
    findings = signed_in("shift").get(url("share"), {"load": 600, "mode": "least-fuel"}).context["report"].findings
    assert "needs a fuel curve" in findings[0].text
    assert findings[1].label == "By condition"


@pytest.mark.parametrize("name", ["share", "wall-form", "plans", "units"])
def test_an_empty_plant_is_told_what_to_do(signed_in, name):
    page = signed_in("shift").get(url(name)).text
    assert 'class="empty"' in page or "No unit is running" in page


def test_the_wall_form_as_pdf_and_workbook_for_chosen_units(signed_in, fleet):
    client, query = signed_in("chief"), {"units": [fleet[0].pk, fleet[2].pk], "first": 300, "last": 500, "step": 100}
    book = load_workbook(io.BytesIO(client.get(url("wall-form"), query | {"format": "xlsx"}).content))
    numbers = [[cell for cell in row if isinstance(cell, int | float)][-3:] for sheet in book for row in sheet.values]
    assert all(row in numbers for row in ([300, 200, 100], [400, 300, 100], [500, 300, 200]))
    pdf = PdfReader(
        io.BytesIO(client.get(url("wall-form"), query | {"format": "pdf"}, HTTP_ACCEPT_LANGUAGE="ru").content)
    )
    assert all(text in pdf.pages[0].extract_text() for text in ("УТВЕРЖДАЮ", "400,0"))


def test_a_pasted_schedule_is_drafted_then_approved_once(plant, signed_in, fleet):
    shift, chief = signed_in("shift"), signed_in("chief")
    draft = shift.post(url("new-plan"), {"date": "2024-07-15", "mode": "equal", "schedule": SCHEDULE}, follow=True)
    assert "do not see this plan until it is approved" in draft.text
    address = url("approve-plan", draft.context["plan"].pk)
    assert "Approved by chief-north at 2024-07-15 10:20" in chief.post(address, {"seen": 0}, follow=True).text
    assert "An approved plan never changes" in shift.post(address, {"seen": 0}, follow=True).text
    assert in_force(plant, at(11)).slot.interval.plant_mw == 750


def test_a_refused_schedule_keeps_what_was_typed(signed_in, fleet):
    page = signed_in("shift").post(url("new-plan"), {"date": "2024-07-15", "schedule": SCHEDULE + "\n12:00\t1000"}).text
    assert "12:00–13:00" in page
    assert "12:00\t1000" in page


def test_an_unreadable_schedule_is_explained_without_command_line_options(signed_in, fleet):
    form = (
        signed_in("shift")
        .post(url("new-plan"), {"date": "2024-07-15", "schedule": "Who;What\nme;this"})
        .context["form"]
    )
    assert "Looked for" in form.errors["schedule"][0]
    assert "--column" not in form.errors["schedule"][0]


def test_a_stale_plan_is_revised_from_its_own_schedule(plant, signed_in, fleet, log, clock, approved):
    old, shift = approved(600, 450), signed_in("shift")
    clock.now = at(10, 40)
    log(fleet[2], at(10, 35))
    assert "The plan in force is stale." in shift.get(url("plans")).text
    shift.post(url("new-plan"), shift.get(url("new-plan"), {"from": old.pk}).context["form"].initial)
    history = shift.post(url("approve-plan", Plan.objects.first().pk)) and shift.get(url("plans"))
    assert [row[3].value for row in history.context["table"].rows] == ["Approved", "Superseded"]
    assert [each.mw for each in in_force(plant).units] == [300, 300, None]
    assert not in_force(plant).stale


def test_a_plan_that_a_later_one_only_patches_is_not_called_superseded(signed_in, approved):
    approved(600, 600, 600)
    approved(750, first=12)
    table = signed_in("chief").get(url("plans")).context["table"]
    assert [row[3].value for row in table.rows] == ["Approved", "Approved"]


def test_a_draft_that_no_longer_fits_offers_revision_and_no_approval(signed_in, fleet, log, drafted):
    address, shift = url("plan", drafted(600).pk), signed_in("shift")
    assert ">Approve<" in shift.get(address).text
    log(fleet[0], at(10))
    page = shift.get(address).text
    assert ">Approve<" not in page
    assert "Unit 1 is stopped, but the plan gives it load." in page


def test_the_calculators_load_becomes_a_plan_for_the_rest_of_the_day(signed_in, fleet):
    shift = signed_in("shift")
    shift.post(url("new-plan"), shift.get(url("new-plan"), {"load": "700.5", "mode": "equal"}).context["form"].initial)
    plan = Plan.objects.get()
    assert (plan.valid_from, plan.valid_until, plan.mode, plan.intervals.get().plant_mw) == (
        at(10, 20),
        at(24),
        "equal",
        700.5,
    )
    shift.post(url("discard-plan", plan.pk))
    assert not Plan.objects.exists()


def test_points_are_pasted_and_a_bent_curve_is_pointed_out(signed_in, fleet):
    form = {"version": 0, "min_mw": "100", "points": "300\t105\r\n100\t40,5\r\n200\t80"}
    page = signed_in("engineer").post(url("unit-settings", fleet[0].pk), form, follow=True).text
    assert UnitSettings.objects.get(unit=fleet[0]).points == [[100, 40.5], [200, 80], [300, 105]]
    assert "This curve is not convex" in page


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ({"points": "100"}, "is not a load with its fuel per hour"),
        ({"points": "100: 40; 100: 41"}, "two different points"),
        ({"points": "100: 40", "fuel_b": "0.3"}, "not both"),
        ({"fuel_a": "8"}, "needs this coefficient"),
        ({"min_mw": "310"}, "is above the maximum"),
    ],
)
def test_wrong_settings_are_refused(signed_in, fleet, form, words):
    assert words in signed_in("shift").post(url("unit-settings", fleet[0].pk), {"version": 0} | form).text
    assert UnitSettings.objects.get(unit=fleet[0]).version == 0


def test_a_pin_is_set_and_lifted_and_users_text_stays_text(plant, signed_in, fleet, drafted):
    Equipment.objects.filter(pk=fleet[0].pk).update(name="<b>1</b>")
    shift = signed_in("shift")
    pages = [shift.post(url("override", fleet[0].pk), {"pinned_mw": "150", "reason": "<b>test</b>"}, follow=True).text]
    pages += [shift.get(address).text for address in (url("share"), url("wall-form"), url("plan", drafted(600).pk))]
    assert "Pinned at 150" in pages[0]
    assert all("&lt;b&gt;1" in page and "<b>" not in page for page in pages)
    sheet = load_workbook(io.BytesIO(shift.get(url("units") + "?format=xlsx&table=overrides").content)).active
    assert [cell.value for cell in sheet[sheet.max_row]][4::3] == [150, "<b>test</b>"]
    shift.post(url("lift-override", Override.objects.get().pk))
    assert not Override.objects.exists()


@pytest.mark.browser
def test_a_supervisors_way_from_a_typed_load_to_an_approved_plan(browse, plant, fleet, person):
    page = browse(person("shift"))
    page.goto(url("share"))
    page.get_by_label("Plant load, MW").fill("750")
    page.get_by_text("At 750\u00a0MW, Unit 1 takes 300\u00a0MW").wait_for()
    page.locator("#answer .main-svg").first.wait_for()
    page.get_by_role("link", name="Make a plan with this load").click()
    page.get_by_role("button", name="Work out the plan").click()
    page.get_by_role("button", name="Approve").click()
    page.get_by_text("The plan is approved.").wait_for()
    assert [each.mw for each in in_force(plant).units] == [300, 250, 200]
