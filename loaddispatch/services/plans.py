"""A plan's life: drafted, then approved or discarded."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, Max, OuterRef, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core import formats
from core.errors import Conflict, UserError
from core.plants import audit
from core.plants.models import Plant
from core.plants.services.plants import lock
from core.results import from_json
from loaddispatch.methods.sharing import Mode
from loaddispatch.models import Plan, PlanInterval
from loaddispatch.schedule import Period
from loaddispatch.services.fleet import Fleet, name_of
from loaddispatch.services.in_force import Mismatch, Slot, first_mismatch
from loaddispatch.services.planning import PlanNotes, work_out


def draft(plant: Plant, user: User, schedule: Sequence[Period], mode: Mode, *, whole: bool = False) -> Plan:
    return store(*work_out(plant, schedule, mode, whole=whole), user)


@transaction.atomic
def store(plan: Plan, intervals: list[PlanInterval], user: User) -> Plan:
    plan.author = name_of(user)
    plan.save()
    for interval in intervals:
        interval.plan = plan
    PlanInterval.objects.bulk_create(intervals)
    audit.record(plan.plant, user, gettext_noop("Drafted a load plan"), _subject(plan))
    return plan


@transaction.atomic
def approve(plan: Plan, user: User, seen: int | None = None) -> Plan:
    """Put a draft in force for the time that it covers.

    `seen` is what `last_approval` gave when the user looked at the draft: if another plan for that time has been
    approved since, they are told instead.
    """
    plant = plan.plant
    lock(plant)
    plan = _draft_still(plan)
    rival = approved_alongside(plan).first()
    if seen is not None and rival and (rival.approval or 0) > seen:
        text = _("%(person)s has just approved %(plan)s for this time. Look at it before you approve yours over it.")
        raise Conflict(text % {"person": rival.approved_by, "plan": rival})
    if plan.valid_until <= timezone.now():
        raise UserError(_("The time of this plan has passed, so it cannot be approved."))
    if found := mismatch(plan):
        text = _("The plant has changed since this draft was made. %(reason)s Work the plan out again.")
        raise Conflict(text % {"reason": found.reason})
    Plan.objects.filter(pk=plan.pk).update(
        approval=last_approval(plant) + 1, approver=user, approved_by=name_of(user), approved_at=timezone.now()
    )
    audit.record(plant, user, gettext_noop("Approved a load plan"), _subject(plan))
    return plant.plans.get(pk=plan.pk)


@transaction.atomic
def discard(plan: Plan, user: User) -> None:
    lock(plan.plant)
    plan = _draft_still(plan)
    audit.record(plan.plant, user, gettext_noop("Discarded a draft load plan"), _subject(plan))
    plan.delete()


def history(plant: Plant) -> QuerySet[Plan]:
    """The newest first. `superseded` marks a plan whose last or remaining time one later approval covers."""
    rest = Q(valid_from__lte=OuterRef("valid_from")) | Q(valid_from__lte=timezone.now())
    later = plant.plans.filter(rest, approval__gt=OuterRef("approval"), valid_from__lt=OuterRef("valid_until"))
    later = later.filter(valid_until__gte=OuterRef("valid_until"))
    return plant.plans.defer("settings", "result").annotate(superseded=Exists(later))


def last_approval(plant: Plant) -> int:
    return plant.plans.aggregate(last=Max("approval"))["last"] or 0


def approved_alongside(plan: Plan) -> QuerySet[Plan]:
    """The other approved plans that share some time with this one, the latest approval first."""
    others = plan.plant.plans.exclude(approval=None).exclude(pk=plan.pk)
    return others.filter(valid_from__lt=plan.valid_until, valid_until__gt=plan.valid_from).order_by("-approval")


def mismatch(plan: Plan) -> Mismatch | None:
    """The first time from now on at which the plant is not as this plan assumes."""
    since = max(plan.valid_from, timezone.now())
    if since >= plan.valid_until:
        return None
    planned = [Slot(interval.start, interval.end, interval) for interval in plan.intervals.all()]
    return first_mismatch(planned, Fleet(plan.plant, since, plan.valid_until))


def schedule_of(plan: Plan) -> list[Period]:
    return from_json(list[Period], plan.settings["schedule"])


def notes_of(plan: Plan) -> PlanNotes:
    return from_json(PlanNotes, plan.result)


def _draft_still(plan: Plan) -> Plan:
    current = plan.plant.plans.filter(pk=plan.pk).first()
    if current is None:
        raise Conflict(_("This draft has been discarded."))
    if current.approval:
        text = _("%(person)s approved this plan at %(time)s. An approved plan never changes.")
        when = formats.moment(current.approved_at, plan.plant.zone)
        raise Conflict(text % {"person": current.approved_by, "time": when})
    return current


def _subject(plan: Plan) -> str:
    start, end = (formats.moment(moment, plan.plant.zone) for moment in (plan.valid_from, plan.valid_until))
    return f"{plan}: {start} – {end}"
