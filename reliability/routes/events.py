from django.urls import path
from django.utils.translation import gettext_lazy as _

from core.navigation import Entry, Section
from core.plants.access import Action
from reliability.api.events import EventHistory, Events, OneEvent
from reliability.views import events, words

LOG = "plants/<slug:code>/events/"

pages = [
    path(LOG, events.event_list, name="events"),
    path(f"{LOG}add/", events.add, name="event-add"),
    path(f"{LOG}words/", words.state_words, name="state-words"),
    path(f"{LOG}spellings/", words.spellings, name="spellings"),
    path(f"{LOG}<int:pk>/", events.event_page, name="event"),
    path(f"{LOG}<int:pk>/correct/", events.correct, name="event-correct"),
    path(f"{LOG}<int:pk>/delete/", events.delete, name="event-delete"),
    path(f"{LOG}<int:pk>/take-back/", events.take_back, name="event-take-back"),
]

api = [
    path("events/", Events.as_view(), name="events"),
    path("events/<int:pk>/", OneEvent.as_view(), name="event"),
    path("events/<int:pk>/history/", EventHistory.as_view(), name="event-history"),
]

menu = [Entry(Section.DATA, _("Event log"), "reliability:events", Action.VIEW_RELIABILITY, 10)]
