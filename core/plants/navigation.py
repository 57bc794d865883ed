from django.utils.translation import gettext_lazy as _

from core.navigation import Entry, Section
from core.plants.access import Action

ENTRIES = [
    Entry(Section.DATA, _("Equipment"), "plants:equipment", Action.VIEW_EQUIPMENT, 60),
    Entry(Section.ADMINISTRATION, _("People"), "plants:people", Action.ADMINISTER, 10),
    Entry(Section.ADMINISTRATION, _("Tokens"), "plants:tokens", Action.ADMINISTER, 20),
    Entry(Section.ADMINISTRATION, _("Plant settings"), "plants:settings", Action.ADMINISTER, 30),
    Entry(Section.ADMINISTRATION, _("Audit trail"), "plants:audit", Action.VIEW_AUDIT, 40),
]
