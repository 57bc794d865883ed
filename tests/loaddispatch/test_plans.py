import datetime as dt
import threading

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from core.errors import Conflict, UserError
from core.plants.models import AuditEntry, Equipment
from loaddispatch.methods.sharing import Mode
from loaddispatch.models import Plan, UnitSettings
from loaddispatch.schedule import Period
from loaddispatch.services import plans
from loaddispatch.services.in_force import awaiting_approval, day_in_force, in_force
from tests.loaddispatch.days import at


def rows(plan):
    return [(each.start, {point.unit: point.mw for point in each.setpoints}) for each in plan.intervals.all()]


def test_a_schedule_that_has_begun_is_planned_from_now(drafted):
    plan = drafted(300, 600, 750, first=9, mode=Mode.CONDITION)
    assert rows(plan) == [(at(10, 20), {"1": 300, "2": 200, "3": 100}), (at(11), {"1": 300, "2": 250, "3": 200})]


def test_an_interval_is_cut_where_the_log_says_a_unit_returns(fleet, log, drafted):
    log(fleet[2], at(8), at(11, 30))
    assert rows(drafted(450, first=11)) == [
        (at(11), {"1": 225, "2": 225}),
        (at(11, 30), {"1": 150, "2": 150, "3": 150}),
    ]


def test_a_day_that_cannot_be_met_names_the_interval_the_reason_and_the_unit(fleet, log, drafted):
    log(fleet[2], at(8), state="hot_reserve")
    with pytest.raises(UserError, match=r"2024-07-15 12:00–13:00.*cannot carry 650.*started.*Unit 3"):
        drafted(500, 600, 650, 700)
    UnitSettings.objects.update(ramp_mw_per_min=1)
    with pytest.raises(UserError, match=r"11:00–12:00.*ramp rates.*from 480.MW to 600.MW.*stopped.*Unit 2"):
        drafted(600, 280)
    assert not Plan.objects.exists()


def test_a_schedule_with_a_gap_is_refused(plant, fleet, person):
    with pytest.raises(UserError, match=r"ends at 2024-07-15 12:00, but the next begins at 2024-07-15 13:00"):
        plans.draft(plant, person("shift"), [Period(at(11), at(12), 600), Period(at(13), at(14), 600)], Mode.EQUAL)


def test_a_plan_ramps_on_from_the_one_before_or_says_that_it_cannot(fleet, approved, drafted):
    UnitSettings.objects.filter(unit=fleet[0]).update(ramp_mw_per_min=0.5)
    approved(300)
    smooth, abrupt = drafted(600, first=11), drafted(900, first=11)
    assert (rows(smooth)[0][1]["1"], plans.notes_of(smooth).jump) == (130, False)
    assert (rows(abrupt)[0][1]["1"], plans.notes_of(abrupt).jump) == (300, True)


def test_a_draft_is_not_in_force_and_approval_is_kept(plant, drafted, person):
    plan = drafted(600)
    assert (in_force(plant), list(awaiting_approval(plant))) == (None, [plan])
    plans.approve(plan, person("chief"))
    current = in_force(plant).plan
    assert (current, current.author, current.approved_by) == (plan, "shift-north", "chief-north")
    assert current.approved_at == at(10, 20)
    assert AuditEntry.objects.filter(action="Approved a load plan", username="chief-north").count() == 1


def test_an_approved_plan_never_changes(approved, person):
    plan = approved(600)
    for change in (plans.approve, plans.discard):
        with pytest.raises(Conflict, match="chief-north approved this plan at 2024-07-15 10:20"):
            change(plan, person("shift"))
    for row in (plan, plan.intervals.get()):
        with pytest.raises(TypeError):
            row.save()


def test_the_later_approval_is_in_force_for_the_time_that_it_covers(plant, drafted, approved, person):
    patch = plans.draft(plant, person("shift"), [Period(at(11, 30), at(12, 15), 900)], Mode.EQUAL)
    approved(300, 450, 600)
    plans.approve(patch, person("shift"))
    assert [
        (each.slot.start, each.slot.end, each.slot.interval.plant_mw) for each in day_in_force(plant, at(0).date())
    ] == [
        (at(10, 20), at(11), 300),
        (at(11), at(11, 30), 450),
        (at(11, 30), at(12, 15), 900),
        (at(12, 15), at(13), 600),
    ]
    assert in_force(plant, at(13)) is None


def test_whoever_approves_second_is_told_and_may_then_insist(plant, drafted, person):
    first, second, tomorrow = drafted(600), drafted(750), drafted(600, first=24)
    plans.approve(first, person("chief"), seen=0)
    plans.approve(tomorrow, person("shift"), seen=0)
    with pytest.raises(Conflict, match="chief-north has just approved"):
        plans.approve(second, person("shift"), seen=0)
    assert in_force(plant).plan == first
    plans.approve(second, person("shift"), seen=plans.last_approval(plant))
    assert in_force(plant).plan == second


def test_two_approvals_at_once_leave_exactly_one_in_force(transactional_db, plant, drafted, person):
    drafts, user, together, outcomes = [drafted(600), drafted(750)], person("shift"), threading.Barrier(2), []

    def approve(plan):
        together.wait()
        try:
            outcomes.append(plans.approve(plan, user, seen=0))
        except Conflict:
            outcomes.append(None)
        finally:
            connection.close()

    threads = [threading.Thread(target=approve, args=[plan]) for plan in drafts]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(outcomes) == 2
    assert list(filter(None, outcomes)) == list(Plan.objects.exclude(approval=None)) == [in_force(plant).plan]


def test_the_database_refuses_two_approvals_with_one_number(approved):
    first, second = approved(600), approved(750)
    with pytest.raises(IntegrityError), transaction.atomic():
        Plan.objects.filter(pk=second.pk).update(approval=first.approval)


def test_a_draft_that_no_longer_fits_or_has_passed_cannot_be_approved(fleet, log, clock, drafted, person):
    plan = drafted(600, 600)
    log(fleet[0], at(11, 30))
    with pytest.raises(Conflict, match="Unit 1 is stopped"):
        plans.approve(plan, person("shift"))
    clock.now = at(12)
    with pytest.raises(UserError, match="has passed"):
        plans.approve(plan, person("shift"))


def test_a_plan_is_stale_while_the_plant_differs_from_it(plant, fleet, log, approved):
    reserve = log(fleet[2], at(8), state="cold_reserve")
    approved(400, 400, 400, 400)
    log(fleet[0], at(11), at(11, 30))
    log(fleet[1], at(12), at(12, 30), mw_available=250)
    reserve.end = at(13)
    reserve.save()
    assert [in_force(plant, moment).stale_reason for moment in (at(10, 30), at(11), at(11, 30), at(12), at(13))] == [
        "",
        "Unit 1 is stopped, but the plan gives it load.",
        "",
        "Unit 2: the limits have changed from 100–300\u00a0MW to 100–250\u00a0MW.",
        "Unit 3 is running, but the plan leaves it out.",
    ]
    assert in_force(plant).goes_stale.moment == at(11)


@pytest.mark.parametrize(
    ("change", "stale"), [({"min_mw": 110}, True), ({"ramp_mw_per_min": 2}, True), ({"score": 1}, False)]
)
def test_changed_limits_make_a_plan_stale_and_changed_scores_do_not(plant, fleet, approved, change, stale):
    approved(600)
    UnitSettings.objects.filter(unit=fleet[0]).update(**change)
    assert in_force(plant).stale is stale


def test_each_unit_knows_its_next_setpoint(plant, fleet, log, approved):
    log(fleet[2], at(12), state="cold_reserve")
    approved(600, 600, 400)
    current = in_force(plant)
    assert [(each.mw, each.next_mw, each.next_at) for each in current.units] == [(200, 200, None)] * 2 + [
        (200, None, at(12))
    ]
    assert (current.planned_until, current.goes_stale) == (at(13), None)


def test_queries_do_not_grow_with_units_plans_or_events(plant, fleet, log, approved):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert [each.state.label for each in in_force(plant).units]
        return len(made)

    approved(600)
    few = queries()
    for name in range(4, 12):
        log(Equipment.objects.create(plant=plant, name=str(name), capacity_mw=300), at(8), mw_lost=50)
        approved(600, 700, 800, first=name + 7)
    assert queries() == few <= 6


def test_the_day_the_clocks_go_back_has_25_hours(plant, fleet, person):
    plant.timezone = "Europe/Berlin"
    start = dt.datetime(2024, 10, 26, 22, tzinfo=dt.UTC)
    schedule = [Period(start + dt.timedelta(hours=i), start + dt.timedelta(hours=i + 1), 600 + i) for i in range(26)]
    plans.approve(plans.draft(plant, person("shift"), schedule, Mode.EQUAL), person("shift"))
    assert len(day_in_force(plant, dt.date(2024, 10, 27))) == 25
    twice = [dt.datetime(2024, 10, 27, 2, 30, fold=fold, tzinfo=plant.zone) for fold in (0, 1)]
    assert [in_force(plant, moment).slot.interval.plant_mw for moment in twice] == [602, 603]
