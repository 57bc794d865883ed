from django.core.files.base import ContentFile

from core.intake.services import receive
from tests.access.table import STAFF, Route

EQUIPMENT_KEEPERS = "engineer admin"
EQUIPMENT = {"kind": "equipment"}


def draft(plant):
    return {"pk": receive(plant, None, "equipment", ContentFile(b"Name\n9\n", "units.csv")).pk}


# An upload is open to whoever may import its kind of data; these rows use a list of equipment.
ROUTES = [
    Route("intake:list", get="engineer"),
    Route("intake:start", get=EQUIPMENT_KEEPERS, post=EQUIPMENT_KEEPERS, args=EQUIPMENT),
    Route("intake:template", get=EQUIPMENT_KEEPERS, args=EQUIPMENT),
    Route("intake:upload", get=EQUIPMENT_KEEPERS, post=EQUIPMENT_KEEPERS, args=draft),
    Route("intake:discard", post=EQUIPMENT_KEEPERS, args=draft),
    Route("intake:undo", post=EQUIPMENT_KEEPERS, args=draft),
    Route("intake:original", get=EQUIPMENT_KEEPERS, args=draft),
    Route("intake:bad-rows", get=EQUIPMENT_KEEPERS, args=draft),
    Route("intake:skipped-rows", get=EQUIPMENT_KEEPERS, args=draft),
    Route("intake:equipment-export", get=f"{STAFF} admin client"),
    Route("intake-api:list", get="engineer admin shift", post="engineer admin shift"),  # shift: schedules
    Route("intake-api:template", get=EQUIPMENT_KEEPERS, args=EQUIPMENT),
    Route("intake-api:detail", get=EQUIPMENT_KEEPERS, patch=EQUIPMENT_KEEPERS, delete=EQUIPMENT_KEEPERS, args=draft),
    Route("intake-api:confirm", post=EQUIPMENT_KEEPERS, args=draft),
    Route("intake-api:undo", post=EQUIPMENT_KEEPERS, args=draft),
    Route("intake-api:original", get=EQUIPMENT_KEEPERS, args=draft),
    Route("intake-api:bad-rows", get=EQUIPMENT_KEEPERS, args=draft),
]
