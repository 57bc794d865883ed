from django.utils.translation import gettext_lazy as _

from core.jobs.context import JobContext
from core.jobs.registry import job_handler
from tte_analysis.actions.services.recompute import JOB, recompute


@job_handler(JOB, _("Updating the recommendations"))
def recompute_recommendations(context: JobContext) -> None:
    with context.finishing():
        recompute(context.plant)
