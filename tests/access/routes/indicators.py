from tests.access.table import OPERATORS, STAFF, Route

READERS = f"{STAFF} client"
MONTH = {"kind": "boiler", "month": "2024-03"}


def machine(kind, name, **others):
    return lambda plant: {"pk": plant.equipment.get(kind=kind, name=name).pk, **others}


def an_indicator(plant):
    return {"pk": plant.indicators.first().pk}


ROUTES = [
    Route("tte_analysis:ranking", get=f"{READERS} {OPERATORS}"),
    Route("tte_analysis:weak-links", get=READERS),
    Route("tte_analysis:operation", get=READERS),
    Route("tte_analysis:object", get=f"{READERS} boiler", args=machine("boiler", "1")),
    Route("tte_analysis:works", get=READERS),
    Route(
        "tte_analysis:quality",
        get=READERS,
        post="repairs chief",
        args=machine("boiler", "1", work="repair", before="2024-02", after="2024-04"),
    ),
    Route("tte_analysis:months", get=READERS),
    Route("tte_analysis:slips", get=READERS, post="engineer"),
    Route("tte_analysis:catalogue", get=READERS),
    Route("tte_analysis:indicator-add", get="engineer", post="engineer", args={"kind": "boiler"}),
    Route("tte_analysis:indicator-edit", get="engineer", post="engineer", args=an_indicator),
    Route("tte_analysis:indicator-remove", post="engineer", args=an_indicator),
    Route("tte_analysis:export", get=READERS, args={"kind": "boiler"}, query="period=2024-03"),
    Route("tte_analysis:grid", get=READERS, post="engineer", args=MONTH),
    Route("tte_analysis-api:catalogue", get=READERS),
    Route("tte_analysis-api:months", get=READERS),
    Route("tte_analysis-api:month", get=READERS, put="engineer", delete="engineer", args=MONTH),
    Route("tte_analysis-api:ranking", get=f"{READERS} {OPERATORS}"),
    Route("tte_analysis-api:operation", get=READERS),
    Route("tte_analysis-api:works", get=READERS),
    Route("tte_analysis-api:quality", get=READERS),
]
