from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from core.plants.access import Action, plants_where
from core.plants.models import Plant
from core.reports.responses import report_response
from desks.fleet import fleet_report


@login_required
@require_safe
def fleet(request: HttpRequest) -> HttpResponse:
    plants = plants_where(request.user, Action.VIEW_ACTIONS)
    others = [plant for plant in Plant.objects.visible_to(request.user) if plant not in plants]
    poolable = plants_where(request.user, Action.ANALYSE)
    context = {"pool_from": poolable[0] if len(poolable) > 1 else None}
    return report_response(request, fleet_report(plants, others), "desks/fleet.html", context)
