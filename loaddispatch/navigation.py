from django.utils.translation import gettext_lazy as _

from core.navigation import Entry, Section
from core.plants.access import Action

ENTRIES = [
    Entry(Section.LOAD, _("Load sharing"), "loaddispatch:share", Action.VIEW_PLANS, 10),
    Entry(Section.LOAD, _("Load plans"), "loaddispatch:plans", Action.VIEW_PLANS, 20),
    Entry(Section.LOAD, _("Units and limits"), "loaddispatch:units", Action.VIEW_PLANS, 30),
    Entry(Section.LOAD, _("Wall form"), "loaddispatch:wall-form", Action.VIEW_PLANS, 40),
]
