from django.utils.translation import gettext_lazy as _

from core.jobs.context import JobContext
from core.jobs.registry import job_handler
from reliability.services import calculations


@job_handler(calculations.JOB, _("Reliability calculation"))
def calculate(context: JobContext) -> None:
    calculations.run(context)
