from django.utils.translation import gettext_lazy as _

from core.navigation import Entry, Section
from core.plants.access import Action

ENTRIES = [Entry(Section.DATA, _("Background jobs"), "jobs:list", Action.ANALYSE, order=90)]
