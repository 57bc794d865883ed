from django.urls import path
from django.utils.translation import gettext_lazy as _

from core.navigation import Entry, Section
from core.plants.access import Action
from reliability.api.analyses import Analyses, OneAnalysis
from reliability.views import analyses

ANALYSES = "plants/<slug:code>/analyses/"

pages = [
    path(ANALYSES, analyses.analysis_list, name="analyses"),
    path(f"{ANALYSES}new/<slug:kind>/", analyses.new_analysis, name="analysis-new"),
    path(f"{ANALYSES}<int:pk>/", analyses.result, name="analysis"),
    path(f"{ANALYSES}<int:pk>/group/", analyses.group, name="analysis-group"),
    path(f"{ANALYSES}<int:pk>/events/", analyses.events_behind, name="analysis-events"),
    path(f"{ANALYSES}<int:pk>/again/", analyses.run_again, name="analysis-again"),
    path(f"{ANALYSES}<int:pk>/delete/", analyses.delete, name="analysis-delete"),
]

api = [
    path("analyses/", Analyses.as_view(), name="analyses"),
    path("analyses/<int:pk>/", OneAnalysis.as_view(), name="analysis"),
]

menu = [Entry(Section.RELIABILITY, _("Outage analysis"), "reliability:analyses", Action.VIEW_RELIABILITY, 5)]
