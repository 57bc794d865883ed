from django.urls import path
from django.utils.translation import gettext_lazy as _

from core.navigation import Entry, Section
from core.plants.access import Action
from reliability.api import hours as resources
from reliability.views import hours

PLANT = "plants/<slug:code>/"

pages = [
    path(f"{PLANT}unit-reliability/", hours.units, name="units"),
    path(f"{PLANT}unit-reliability/<int:pk>/", hours.unit, name="unit"),
    path(f"{PLANT}availability/", hours.availability, name="availability"),
    path(f"{PLANT}time-shares/", hours.time_shares, name="time-shares"),
    path(f"{PLANT}patterns/", hours.patterns, name="patterns"),
]

api = [
    path("unit-reliability/<int:pk>/", resources.UnitResource.as_view(), name="unit"),
    path("availability/", resources.AvailabilityResource.as_view(), name="availability"),
    path("time-shares/", resources.TimeSharesResource.as_view(), name="time-shares"),
    path("patterns/", resources.PatternsResource.as_view(), name="patterns"),
]

menu = [
    Entry(Section.RELIABILITY, _("Units"), "reliability:units", Action.VIEW_RELIABILITY, 10),
    Entry(Section.RELIABILITY, _("Availability"), "reliability:availability", Action.VIEW_RELIABILITY, 40),
    Entry(Section.RELIABILITY, _("Time shares"), "reliability:time-shares", Action.VIEW_RELIABILITY, 45),
    Entry(Section.RELIABILITY, _("Patterns"), "reliability:patterns", Action.VIEW_RELIABILITY, 50),
]
