from django.utils.translation import pgettext_lazy

from core.navigation import Entry, Section
from core.plants.access import Action

ENTRIES = [Entry(Section.DATA, pgettext_lazy("menu", "Import"), "intake:list", Action.IMPORT_DATA, order=10)]
