from django.utils.translation import gettext_lazy as _

from core.navigation import Entry, Section
from core.plants.access import Action

ENTRIES = [Entry(Section.TOP, _("Recommendations"), "actions:list", Action.VIEW_ACTIONS, 20)]
