from django.utils.translation import gettext_lazy as _

from core.navigation import Entry, Section
from core.plants.access import Action

ENTRIES = [
    Entry(Section.INDICATORS, _("Ranking"), "tte_analysis:ranking", Action.VIEW_RANKING, 10),
    Entry(Section.INDICATORS, _("Weak links"), "tte_analysis:weak-links", Action.VIEW_INDICATORS, 20),
    Entry(Section.INDICATORS, _("Repairs and conservation"), "tte_analysis:works", Action.VIEW_INDICATORS, 30),
    Entry(Section.INDICATORS, _("Quality of operation"), "tte_analysis:operation", Action.VIEW_INDICATORS, 40),
    Entry(Section.DATA, _("Monthly indicators"), "tte_analysis:months", Action.VIEW_INDICATORS, 20),
]
