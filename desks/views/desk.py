"""The desks, and the operator's wall."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Equipment, Grant, Kind, Plant, Role
from core.reports.responses import report_response
from desks import findings
from desks.facts import Facts
from desks.layout import Panel
from desks.roles import admin, chief, engineer, repairs, shift, shop
from desks.views.home import LAST_PLANT
from desks.wall import wall as wall_of

DESKS = {
    Role.CHIEF: chief.desk,
    Role.ENGINEER: engineer.desk,
    Role.SHOP: shop.desk,
    Role.REPAIRS: repairs.desk,
    Role.SHIFT: shift.desk,
    Role.ADMIN: admin.desk,
    Role.CLIENT: admin.client_desk,
}


def _key(grant: Grant) -> str:
    return f"{grant.role}-{grant.equipment_id}" if grant.equipment_id else grant.role


def _chosen(request: PlantRequest, desks: dict[str, Grant]) -> Grant:
    """The desk asked for, else the one last used here. Only the user's own roles count."""
    memory = f"desks.role.{request.plant.code}"
    key = next(key for key in (request.GET.get("role"), request.session.get(memory), *desks) if key in desks)
    for name, value in ((memory, key), (LAST_PLANT, request.plant.code)):
        if request.session.get(name) != value:
            request.session[name] = value
    return desks[key]


@plant_view(Action.VIEW_PLANT)
@require_safe
def desk(request: PlantRequest, plant: Plant) -> HttpResponse:
    desks = {_key(grant): grant for grant in sorted(request.grants, key=lambda grant: Role.values.index(grant.role))}
    grant = _chosen(request, desks)
    context: dict[str, Any] = {"desks": desks, "grant": grant}
    if grant.role not in DESKS:
        machine = _wall_context(request, grant.equipment) if grant.equipment else {}
        return render(request, "desks/operator.html", context | machine)
    facts = Facts(plant, request.allowed)
    shown = DESKS[Role(grant.role)](facts)
    mine = findings.assigned_to(facts, request.user) if Action.VIEW_ACTIONS in request.allowed else []
    panels = [*([Panel(_("Assigned to you"), mine)] if mine else []), *shown.shown_panels]
    context |= {"desk": shown, "panels": panels}
    return report_response(request, shown.details(plant, grant.get_role_display()), "desks/desk.html", context)


def _wall_context(request: PlantRequest, machine: Equipment) -> dict[str, Any]:
    own = any(grant.equipment_id == machine.pk for grant in request.grants)
    if not own and Action.VIEW_ACTIONS not in request.allowed:
        raise PermissionDenied
    return {"wall": wall_of(request.plant, machine), "may_acknowledge": own or Action.ASSIGN_ACTIONS in request.allowed}


@plant_view(Action.VIEW_RANKING)
@require_safe
@never_cache
def wall(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    """The whole screen; with `?part`, only what the page swaps in as it refreshes."""
    template = "desks/wall_content.html" if "part" in request.GET else "desks/wall.html"
    machine = get_object_or_404(plant.equipment.exclude(kind=Kind.OTHER), pk=pk)
    return render(request, template, _wall_context(request, machine))
