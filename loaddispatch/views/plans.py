"""Plans: their history, drafting and approval."""

import datetime as dt
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from core.errors import UserError
from core.forms import page_of, posted
from core.intake.problems import FileError
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports.responses import report_response, table_response, wants_download
from loaddispatch.forms import PlanForm, ShareForm
from loaddispatch.reading.schedule import read_pasted, write_schedule
from loaddispatch.reports.plan import history_table, plan_report
from loaddispatch.schedule import Period, day_bounds
from loaddispatch.services import plans
from loaddispatch.services.in_force import in_force


@plant_view(Action.VIEW_PLANS)
def history(request: PlantRequest, plant: Plant) -> HttpResponse:
    every = plans.history(plant)
    if wants_download(request):
        table = history_table(every)
        return table_response(request, table.title, table.columns, table.rows)
    page = page_of(request, every, 30)
    context = {"in_force": in_force(plant), "page": page, "table": history_table(page.object_list)}
    return render(request, "loaddispatch/plans.html", context)


@plant_view(Action.DRAFT_PLANS)
def new_plan(request: PlantRequest, plant: Plant) -> HttpResponse:
    form = PlanForm(posted(request), initial=_starting_point(request, plant))
    if form.is_valid():
        try:
            schedule, remarks = read_pasted(form.cleaned_data["schedule"], form.cleaned_data["date"], plant.zone)
            plan = plans.draft(plant, request.user, schedule, form.cleaned_data["mode"])
            for remark in remarks:
                messages.warning(request, remark)
            return redirect(plan)
        except FileError as error:
            form.add_error("schedule", error.reason)  # without the advice for the command line
        except UserError as error:
            form.add_error(None, str(error))
    return render(request, "loaddispatch/new_plan.html", {"form": form})


@plant_view(Action.VIEW_PLANS)
def plan(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    # Read first: an approval that comes while the page is being made must count as unseen.
    seen = plans.last_approval(plant)
    shown = get_object_or_404(plant.plans, pk=pk)
    found = plans.mismatch(shown)
    approvable = not (shown.approval or found) and shown.valid_until > timezone.now()
    context = {"plan": shown, "seen": seen, "approvable": approvable, "stale": found is not None}
    return report_response(request, plan_report(shown, found), "loaddispatch/plan.html", context)


@plant_view(Action.APPROVE_PLANS)
@require_POST
def approve(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    draft = get_object_or_404(plant.plans, pk=pk)
    try:
        plans.approve(draft, request.user, _number(request.POST.get("seen", "")))
        messages.success(request, _("The plan is approved. Operators and clients now get its setpoints."))
    except UserError as error:
        messages.error(request, str(error))
    return redirect(draft)


@plant_view(Action.DRAFT_PLANS)
@require_POST
def discard(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    try:
        plans.discard(get_object_or_404(plant.plans, pk=pk), request.user)
        messages.success(request, _("The draft is discarded."))
    except UserError as error:
        messages.error(request, str(error))
    return redirect("loaddispatch:plans", plant.code)


def _starting_point(request: PlantRequest, plant: Plant) -> dict[str, Any]:
    """An earlier plan's schedule, one load from the calculator for the rest of today, or nothing."""
    now = plant.now()
    if (earlier := _number(request.GET.get("from", ""))) is not None:
        model = get_object_or_404(plant.plans, pk=earlier)
        schedule, mode = plans.schedule_of(model), model.mode
    elif (asked := ShareForm(request.GET)).is_valid():
        hour = now.replace(minute=0, second=0, microsecond=0).astimezone(dt.UTC)
        schedule = [Period(hour, day_bounds(now.date(), plant.zone)[1], asked.cleaned_data["load"])]
        mode = asked.cleaned_data["mode"].value
    else:
        return {"date": now.date() + dt.timedelta(days=in_force(plant) is not None)}
    day = schedule[0].start.astimezone(plant.zone).date()
    return {"date": day, "mode": mode, "schedule": write_schedule(schedule, plant.zone)}


def _number(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 18 else None
