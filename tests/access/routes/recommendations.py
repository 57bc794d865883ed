from tests.access.table import OPERATORS, STAFF, Route


def of_boiler_one(plant):
    return {"pk": plant.recommendations.open().filter(equipment__kind="boiler", equipment__name="1").first().pk}


ROUTES = [
    Route("actions:list", get=STAFF),
    Route("actions:detail", get=STAFF, args=of_boiler_one),
    Route("actions:assign", post="shop", args=of_boiler_one),
    Route("actions:acknowledge", post="shop boiler", args=of_boiler_one),
    Route("actions:close", post="shop", args=of_boiler_one),
    Route("actions-api:list", get=f"{STAFF} {OPERATORS}"),
    Route("actions-api:detail", get=f"{STAFF} boiler", args=of_boiler_one),
    Route("actions-api:assign", post="shop", args=of_boiler_one),
    Route("actions-api:acknowledge", post="shop boiler", args=of_boiler_one),
    Route("actions-api:close", post="shop", args=of_boiler_one),
]
