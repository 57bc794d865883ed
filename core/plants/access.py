"""Who may do what: one table, and the guard that every page stands behind."""

from collections.abc import Callable
from enum import StrEnum, auto
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils import timezone
from django_htmx.middleware import HtmxDetails

from core.plants.models import Grant, Plant, Role


class Action(StrEnum):
    VIEW_PLANT = auto()
    VIEW_EQUIPMENT = auto()
    EDIT_EQUIPMENT = auto()
    IMPORT_DATA = auto()
    EDIT_CATALOGUES = auto()
    VIEW_RELIABILITY = auto()
    RECORD_EVENTS = auto()
    ANALYSE = auto()
    VIEW_RANKING = auto()
    VIEW_INDICATORS = auto()
    EDIT_MONTHS = auto()
    CLOSE_MONTH = auto()
    COMMENT_REPAIRS = auto()
    VIEW_ACTIONS = auto()
    ASSIGN_ACTIONS = auto()
    ACKNOWLEDGE_ACTIONS = auto()
    READ_SETPOINTS = auto()
    VIEW_PLANS = auto()
    EDIT_LOAD_SETTINGS = auto()
    DRAFT_PLANS = auto()
    APPROVE_PLANS = auto()
    ADMINISTER = auto()
    VIEW_AUDIT = auto()


_OPERATORS = {Role.BOILER, Role.TURBINE}
_STAFF = {Role.CHIEF, Role.ENGINEER, Role.SHOP, Role.REPAIRS, Role.SHIFT}

WHO_MAY: dict[Action, set[Role]] = {
    Action.VIEW_PLANT: set(Role),
    Action.VIEW_EQUIPMENT: _STAFF | {Role.ADMIN, Role.CLIENT},
    Action.EDIT_EQUIPMENT: {Role.ENGINEER, Role.ADMIN},
    Action.IMPORT_DATA: {Role.ENGINEER},
    Action.EDIT_CATALOGUES: {Role.ENGINEER},
    Action.VIEW_RELIABILITY: _STAFF | {Role.CLIENT},
    Action.RECORD_EVENTS: {Role.ENGINEER, Role.SHIFT},
    Action.ANALYSE: {Role.ENGINEER, Role.CHIEF},
    Action.VIEW_RANKING: _STAFF | _OPERATORS | {Role.CLIENT},
    Action.VIEW_INDICATORS: _STAFF | {Role.CLIENT},
    Action.EDIT_MONTHS: {Role.ENGINEER},
    Action.CLOSE_MONTH: {Role.CHIEF},
    Action.COMMENT_REPAIRS: {Role.REPAIRS, Role.CHIEF},
    Action.VIEW_ACTIONS: _STAFF,
    Action.ASSIGN_ACTIONS: {Role.SHOP},
    Action.ACKNOWLEDGE_ACTIONS: _OPERATORS | {Role.SHOP},
    Action.READ_SETPOINTS: _STAFF | _OPERATORS | {Role.CLIENT},
    Action.VIEW_PLANS: _STAFF,
    Action.EDIT_LOAD_SETTINGS: {Role.ENGINEER, Role.SHIFT},
    Action.DRAFT_PLANS: {Role.SHIFT},
    Action.APPROVE_PLANS: {Role.SHIFT, Role.CHIEF},
    Action.ADMINISTER: {Role.ADMIN},
    Action.VIEW_AUDIT: {Role.ADMIN, Role.CHIEF},
}


class PlantRequest(HttpRequest):
    """What `plant_view` has put on the request by the time the view runs."""

    user: User
    plant: Plant
    grants: list[Grant]  # the user's, in this plant
    allowed: frozenset[Action]
    htmx: HtmxDetails


def actions_of(grants: list[Grant]) -> frozenset[Action]:
    roles = {grant.role for grant in grants}
    return frozenset(action for action, who in WHO_MAY.items() if who & roles)


def plants_where(user: Any, action: Action) -> list[Plant]:
    """The plants in which this user may do that."""
    return list(Plant.objects.filter(grants__user=user, grants__role__in=WHO_MAY[action]).distinct())


def may(user: Any, plant: Plant, action: Action) -> bool:
    return Grant.objects.filter(user=user, plant=plant, role__in=WHO_MAY[action]).exists()


def require(request: PlantRequest, action: Action) -> None:
    if action not in request.allowed:
        raise PermissionDenied


View = Callable[..., HttpResponseBase]


def plant_view(action: Action, *, post: Action | None = None) -> Callable[[View], View]:
    """Turn `view(request, plant, …)` into the view of a route with `<slug:code>`.

    Someone with no role in the plant gets 404, as if it did not exist; the wrong role gets 403. `post` is needed as
    well for any method but GET and HEAD. The view runs on the plant's clock.
    """

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: Any, code: str, **kwargs: Any) -> HttpResponseBase:
            grants = list(request.user.grants.filter(plant__code=code).select_related("plant", "equipment"))
            if not grants:
                raise Http404
            request.plant, request.grants, request.allowed = grants[0].plant, grants, actions_of(grants)
            require(request, action)
            if post and request.method not in ("GET", "HEAD"):
                require(request, post)
            with timezone.override(request.plant.zone):
                return view(request, request.plant, **kwargs)

        return login_required(guarded)

    return guard
