from django.utils.translation import gettext_lazy as _

from reliability.kinds import Kind
from reliability.reports.clusters import clusters_report
from reliability.reports.individual import individual_report
from reliability.reports.outages import outages_report
from reliability.reports.unions import unions_report
from reliability.services import durations
from reliability.services.analyses import Method

OUTAGES = Kind(
    Method("outages", durations.Compared, durations.compare, durations.group_highlights),
    _("Outage durations"),
    _("Which units, devices or causes take unusually long to repair, and which only look so by chance?"),
    outages_report,
    order=10,
)
CLUSTERS = Kind(
    Method("clusters", durations.Clusters, durations.clusters, durations.cluster_highlights, per_attribute=False),
    _("Cluster search"),
    _("Which combinations of attributes cost the most hours, and so should be mended first?"),
    clusters_report,
    order=20,
)
INDIVIDUAL = Kind(
    Method(
        "individual", durations.Individual, durations.individual, durations.individual_highlights, per_attribute=False
    ),
    _("Individual reliability"),
    _("How long an outage should be expected of this very unit, or of an object that you describe?"),
    individual_report,
    order=30,
)
UNIONS = Kind(
    Method("unions", durations.Unions, durations.unite, durations.union_highlights),
    _("Unions of varieties"),
    _("Do several varieties differ when taken together, such as the winter months?"),
    unions_report,
    order=40,
)
KINDS = [OUTAGES, CLUSTERS, INDIVIDUAL, UNIONS]
