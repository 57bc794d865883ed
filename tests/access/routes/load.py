import datetime as dt

from django.utils import timezone

from loaddispatch.models import Override
from tests.access.table import OPERATORS, STAFF, Route

READERS = f"{STAFF} {OPERATORS} client"


def a_unit(plant):
    return {"pk": plant.equipment.get(kind="unit", name="1").pk}


def a_draft(plant):
    return {"pk": plant.plans.filter(approval=None).first().pk}


def an_override(plant):
    start = timezone.now() + dt.timedelta(days=30)
    return {"pk": Override.objects.create(unit_id=a_unit(plant)["pk"], start=start, running=False).pk}


ROUTES = [
    Route("loaddispatch:share", get=STAFF),
    Route("loaddispatch:wall-form", get=STAFF),
    Route("loaddispatch:plans", get=STAFF),
    Route("loaddispatch:new-plan", get="shift", post="shift"),
    Route("loaddispatch:plan", get=STAFF, args=a_draft),
    Route("loaddispatch:approve-plan", post="shift chief", args=a_draft),
    Route("loaddispatch:discard-plan", post="shift", args=a_draft),
    Route("loaddispatch:units", get=STAFF),
    Route("loaddispatch:unit-settings", get="shift engineer", post="shift engineer", args=a_unit),
    Route("loaddispatch:override", get="shift", post="shift", args=a_unit),
    Route("loaddispatch:lift-override", post="shift", args=an_override),
    Route("loaddispatch-api:setpoints", get=READERS),
    Route("loaddispatch-api:day-plan", get=READERS),
    Route("loaddispatch-api:distribute", post=READERS),
    Route("loaddispatch-api:plans", get=STAFF, post="shift"),
    Route("loaddispatch-api:plan", get=STAFF, delete="shift", args=a_draft),
    Route("loaddispatch-api:approve-plan", post="shift chief", args=a_draft),
]
