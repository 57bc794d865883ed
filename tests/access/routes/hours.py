from tests.access.table import STAFF, Route

READERS = f"{STAFF} client"


def a_unit(plant):
    return {"pk": plant.equipment.filter(kind="unit").first().pk}


# A period with no events keeps the walk quick. Posting starts the same calculation as a job, and changes no data.
ROUTES = [
    Route(
        name,
        get=READERS,
        post=STAFF if "-api:" in name else READERS,
        args=a_unit if name.endswith(":unit") else {},
        query="since=2200-01-01",
    )
    for name in (
        "reliability:units",
        "reliability:unit",
        "reliability:availability",
        "reliability:time-shares",
        "reliability:patterns",
        "reliability-api:unit",
        "reliability-api:availability",
        "reliability-api:time-shares",
        "reliability-api:patterns",
    )
]
