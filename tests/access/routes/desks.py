from tests.access.table import MEMBERS, SIGNED_IN, STAFF, Route
from tte_analysis.services.books import latest_month


def boiler_one(plant):
    return {"pk": plant.equipment.get(kind="boiler", name="1").pk}


def a_month(plant):
    return {"month": latest_month(plant)}


ROUTES = [
    Route("desks:home", get=SIGNED_IN),
    Route("desks:fleet", get=SIGNED_IN),
    Route("desks:desk", get=MEMBERS),
    Route("desks:wall", get=f"{STAFF} boiler", args=boiler_one),
    Route("desks:latest-review", get=STAFF),
    Route("desks:review", get=STAFF, args=a_month),
    Route("desks:close-month", post="chief", args=a_month),
    Route("desks:reopen-month", post="chief", args=a_month),
]
