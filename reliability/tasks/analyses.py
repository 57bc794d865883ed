from typing import Any

from django.utils.translation import gettext_lazy as _

from core.jobs.context import JobContext
from core.jobs.registry import job_handler
from reliability.kinds import all_kinds
from reliability.services import analyses


@job_handler(analyses.JOB, _("Outage analysis"))
def analyse(context: JobContext) -> None:
    analyses.run(context, all_kinds()[context.params["kind"]].method)


@job_handler(analyses.PART_JOB, _("Part of an outage analysis"))
def analyse_part(context: JobContext) -> dict[str, Any]:
    return analyses.run_part(context.params, all_kinds()[context.params["kind"]].method, context.progress)
