from django.utils.translation import gettext_lazy as _

from reliability.kinds import Kind
from reliability.reports.distributions import distributions_report
from reliability.services.analyses import Method
from reliability.services.distributions import Distributions, distributions, highlights

DISTRIBUTIONS = Kind(
    Method("distributions", Distributions, distributions, highlights),
    _("Whole distributions"),
    _("Does a group's whole spread of durations differ, even where its mean does not?"),
    distributions_report,
    order=50,
    takes_rule=False,
)
KINDS = [DISTRIBUTIONS]
