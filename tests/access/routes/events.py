from reliability.models import Event
from tests.access.table import STAFF, Route

READERS = f"{STAFF} client"
RECORDERS = "engineer shift"


def an_event(plant):
    return {"pk": Event.objects.create(plant=plant, equipment=plant.equipment.first(), hours=5).pk}


ROUTES = [
    Route("reliability:events", get=READERS),
    Route("reliability:event-add", get=RECORDERS, post=RECORDERS),
    Route("reliability:event", get=READERS, post=RECORDERS, args=an_event),
    Route("reliability:event-correct", get=RECORDERS, post=RECORDERS, args=an_event),
    Route("reliability:event-delete", post=RECORDERS, args=an_event),
    Route("reliability:event-take-back", post=RECORDERS, args=an_event),
    Route("reliability:state-words", get=READERS, post="engineer"),
    Route("reliability:spellings", get=READERS, post="engineer"),
    Route("reliability-api:events", get=READERS, post=RECORDERS),
    Route("reliability-api:event", get=READERS, patch=RECORDERS, delete=RECORDERS, args=an_event),
    Route("reliability-api:event-history", get=READERS, args=an_event),
]
