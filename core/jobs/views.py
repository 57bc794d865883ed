from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from core.forms import page_of
from core.jobs import services
from core.jobs.models import JobState
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports import Column
from core.reports.responses import table_response, wants_download


@plant_view(Action.VIEW_PLANT)
def job_list(request: PlantRequest, plant: Plant) -> HttpResponse:
    visible = services.visible_jobs(plant, request.user, request.allowed).defer("result")
    if wants_download(request):
        titles = (_("Job"), pgettext("job", "State"), _("Started by"), _("Reason"))
        rows = ((job.created_at, job.title, job.get_state_display(), str(job.user or ""), job.error) for job in visible)
        return table_response(
            request, _("Background jobs"), [Column(_("When"), "datetime"), *map(Column, titles)], rows
        )
    page = page_of(request, visible)
    jobs = [services.with_progress(job) for job in page]
    busy = any(not job.is_finished for job in jobs)
    return render(request, "jobs/list.html", {"page": page, "jobs": jobs, "busy": busy})


@never_cache
@plant_view(Action.VIEW_PLANT)
def job_detail(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    job = services.get_job(plant, request.user, request.allowed, pk)
    if request.htmx:
        # A reload that redirects leaves no progress page in the history for Back to bounce off.
        return HttpResponseClientRefresh() if job.is_finished else render(request, "jobs/progress.html", {"job": job})
    may_follow = services.may_read_result(job, request.user, request.allowed)
    if job.state == JobState.DONE and job.url and may_follow:
        return redirect(job.url)
    return render(request, "jobs/detail.html", {"job": job, "back": job.back_url if may_follow else ""})


@plant_view(Action.VIEW_PLANT)
@require_POST
def cancel_job(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    return redirect(services.cancel(services.get_job(plant, request.user, request.allowed, pk)))
