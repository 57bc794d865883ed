from reliability.kinds.durations import OUTAGES
from reliability.services import analyses
from reliability.services.study import Settings
from tests.access.table import STAFF, Route

READERS = f"{STAFF} client"
ANALYSTS = "chief engineer"


def stored(plant):
    if not plant.analyses.filter(kind="outages").exists():
        analyses.start(plant, None, OUTAGES.method, Settings())
    return {"pk": plant.analyses.filter(kind="outages").first().pk}


ROUTES = [
    Route("reliability:analyses", get=READERS),
    Route("reliability:analysis-new", get=ANALYSTS, post=ANALYSTS, args={"kind": "outages"}),
    Route("reliability:analysis", get=READERS, args=stored),
    Route("reliability:analysis-group", get=READERS, args=stored, query="attribute=unit&variety=4"),
    Route("reliability:analysis-events", get=READERS, args=stored),
    Route("reliability:analysis-again", post=ANALYSTS, args=stored),
    Route("reliability:analysis-delete", post=ANALYSTS, args=stored),
    Route("reliability-api:analyses", get=READERS, post=ANALYSTS),
    Route("reliability-api:analysis", get=READERS, delete=ANALYSTS, args=stored),
]
