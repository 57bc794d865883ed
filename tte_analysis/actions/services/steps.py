"""Who sees which recommendations, and what they do with them."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import Conflict, UserError
from core.plants import audit
from core.plants.access import WHO_MAY, Action, actions_of
from core.plants.models import Grant, Plant
from core.plants.services.plants import lock
from core.plants.templatetags.zveno import person
from tte_analysis.actions.models import CLOSED, Recommendation, RecommendationQuerySet, State, Step

AUDITED = {
    State.ASSIGNED: gettext_noop("Assigned a recommendation"),
    State.ACKNOWLEDGED: gettext_noop("Acknowledged a recommendation"),
    State.DONE: gettext_noop("Marked a recommendation as done"),
    State.DECLINED: gettext_noop("Declined a recommendation"),
}


def of_plant(plant: Plant) -> RecommendationQuerySet:
    return Recommendation.objects.filter(plant=plant).with_names()


def visible(plant: Plant, grants: list[Grant]) -> RecommendationQuerySet:
    """Staff see them all, and an operator those of their own machines."""
    allowed = actions_of(grants)
    if Action.VIEW_ACTIONS in allowed:
        return of_plant(plant)
    if Action.ACKNOWLEDGE_ACTIONS in allowed:
        return of_plant(plant).filter(equipment__in=[grant.equipment_id for grant in grants if grant.equipment_id])
    raise PermissionDenied


def assignable(recommendation: Recommendation) -> QuerySet[User]:
    """Those who will see it on their desk."""
    sees = Q(role__in=WHO_MAY[Action.VIEW_ACTIONS]) | Q(equipment=recommendation.equipment_id)
    grants = Grant.objects.filter(sees, plant=recommendation.plant_id)
    return User.objects.filter(pk__in=grants.values("user"), is_active=True).order_by("last_name", "username")


def may_acknowledge(recommendation: Recommendation, grants: Iterable[Grant]) -> bool:
    return any(
        grant.role in WHO_MAY[Action.ASSIGN_ACTIONS]
        or grant.equipment_id == recommendation.equipment_id
        or grant.user_id == recommendation.assignee_id
        for grant in grants
    )


@transaction.atomic
def assign(recommendation: Recommendation, by: Any, assignee: User, note: str = "", version: int | None = None) -> None:
    _take(recommendation, version)
    if not assignable(recommendation).filter(pk=assignee.pk).exists():
        raise UserError(_("This person does not work on this machine."))
    recommendation.assignee, recommendation.note = assignee, note.strip()
    _step(recommendation, by, State.ASSIGNED, recommendation.note)


@transaction.atomic
def acknowledge(recommendation: Recommendation, by: Any, version: int | None = None) -> None:
    """Whoever acknowledges one that is nobody's yet takes it on."""
    _take(recommendation, version)
    if not may_acknowledge(recommendation, by.grants.filter(plant=recommendation.plant_id)):
        raise PermissionDenied
    if recommendation.awaits_acknowledgement:
        recommendation.assignee = recommendation.assignee or by
        _step(recommendation, by, State.ACKNOWLEDGED)


@transaction.atomic
def close(recommendation: Recommendation, by: Any, state: str, note: str = "", version: int | None = None) -> None:
    """As done or as declined."""
    if state not in CLOSED:
        raise ValueError(f"A recommendation is not closed as {state!r}")
    _take(recommendation, version)
    if state == State.DECLINED and not note.strip():
        raise UserError(_("Say why the recommendation is declined."))
    recommendation.note, recommendation.closed_at = note.strip(), timezone.now()
    _step(recommendation, by, State(state), recommendation.note)


def _take(recommendation: Recommendation, version: int | None) -> None:
    lock(recommendation.plant)
    recommendation.refresh_from_db()
    if not recommendation.is_open:
        raise Conflict(_("This recommendation has already been closed."))
    if version not in (None, recommendation.version):
        raise Conflict(_("Someone has just changed this recommendation. Look at it again before you go on."))


def _step(recommendation: Recommendation, by: Any, state: State, note: str = "") -> None:
    recommendation.state = state
    recommendation.version += 1
    recommendation.save()
    assignee = person(recommendation.assignee) if state == State.ASSIGNED else ""
    Step.objects.create(recommendation=recommendation, author=person(by), state=state, assignee=assignee, note=note)
    facts = {gettext_noop("Assigned to"): assignee, gettext_noop("Comment"): note}
    audit.record(recommendation.plant, by, AUDITED[state], recommendation, after={k: v for k, v in facts.items() if v})
