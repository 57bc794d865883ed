from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from core.plants.models import Grant

LAST_PLANT = "desks.plant"


@login_required
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    """Back to the plant last worked at, or else to the first one that this person was given a role in."""
    codes = list(Grant.objects.filter(user=request.user.pk).values_list("plant__code", flat=True))
    if not codes:
        return render(request, "desks/no_plant.html")
    last = request.session.get(LAST_PLANT)
    return redirect("desks:desk", last if last in codes else codes[0])
