from django.utils.translation import gettext_lazy as _

from core.navigation import Entry, Section
from core.plants.access import Action

ENTRIES = [
    Entry(Section.TOP, _("My desk"), "desks:desk", Action.VIEW_PLANT, 10),
    Entry(Section.TOP, _("Monthly review"), "desks:latest-review", Action.VIEW_ACTIONS, 30),
]
