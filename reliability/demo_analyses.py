"""Ready analyses for the example plants, so that a newcomer's first page is an answer."""

from core.jobs.services import jobs_at_once
from core.plants.models import Plant
from reliability.kinds.distributions import DISTRIBUTIONS
from reliability.kinds.durations import CLUSTERS, INDIVIDUAL, OUTAGES, UNIONS
from reliability.methods.rules import Rule
from reliability.services.analyses import start
from reliability.services.study import Settings


def populate(made: Plant, published: Plant) -> None:
    printed, kept = ("unit", "device"), ("unit", "device", "cause")
    ready = [
        (published, DISTRIBUTIONS, Settings(printed)),
        (published, INDIVIDUAL, Settings((), varieties={"unit": ("3",), "device": ("boiler",)})),
        (published, CLUSTERS, Settings(printed)),
        (published, OUTAGES, Settings(printed)),
        (made, UNIONS, Settings(("month",), rule=Rule.STRICT)),
        (made, INDIVIDUAL, Settings((), varieties={"unit": ("4",), "device": ("turbine",)})),
        (made, CLUSTERS, Settings(kept, rule=Rule.STRICT)),
        (made, OUTAGES, Settings(kept)),
    ]
    with jobs_at_once():
        for plant, kind, settings in ready:
            start(plant, None, kind.method, settings)
