"""The calculations on hours and counts. They are worked out while the user waits, or as a job when the log is large."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, Q
from django.http import Http404

from core.jobs.context import JobContext
from core.jobs.models import Job, JobState
from core.jobs.services import enqueue, get_job
from core.plants.access import Action
from core.plants.models import Plant
from core.results import from_json, to_json
from reliability.methods.rules import Progress
from reliability.models import Event
from reliability.services.availability import Availability, AvailabilitySettings, plant_availability
from reliability.services.log import on_clock
from reliability.services.operation import Scope
from reliability.services.patterns import Patterns, PatternSettings, plant_patterns
from reliability.services.shares import ShareSettings, TimeShares, plant_shares
from reliability.services.unit import UnitProfile, UnitSettings, unit_profile
from reliability.states import states_named

JOB = "reliability.calculation"
# Beyond either, a calculation takes more than about a second.
MOST_ROWS, MOST_SHUFFLED = 30_000, 1_500


@dataclass(frozen=True)
class Calculation:
    name: str
    settings: type
    result: type
    compute: Callable[[Plant, Any, Progress], Any]
    shuffles: bool = False
    reads_whole_log: bool = False


AVAILABILITY = Calculation("availability", AvailabilitySettings, Availability, plant_availability)
TIME_SHARES = Calculation("time-shares", ShareSettings, TimeShares, plant_shares, shuffles=True)
PATTERNS = Calculation("patterns", PatternSettings, Patterns, plant_patterns)
UNIT = Calculation("unit", UnitSettings, UnitProfile, unit_profile, shuffles=True, reads_whole_log=True)
_BY_NAME = {calculation.name: calculation for calculation in (AVAILABILITY, TIME_SHARES, PATTERNS, UNIT)}


def takes_long(plant: Plant, calculation: Calculation, settings: Scope) -> bool:
    events = Event.objects.filter(plant=plant)
    tested = Q(state__in=[state.value for state in states_named(getattr(settings, "state", "forced"))])
    period = events.touching(on_clock(plant, settings.since), on_clock(plant, settings.until))
    counts = period.aggregate(rows=Count("pk"), tested=Count("pk", filter=tested))
    rows = events.count() if calculation.reads_whole_log else counts["rows"]
    return rows > MOST_ROWS or (calculation.shuffles and counts["tested"] > MOST_SHUFFLED)


def start(plant: Plant, user: Any, calculation: Calculation, settings: Scope, address: str) -> Job:
    """`address` will show the result once `job=` is added to it."""
    params = {"calculation": calculation.name, "settings": to_json(settings), "address": address}
    return enqueue(JOB, plant=plant, user=user, params=params, back_url=address)


def run(context: JobContext) -> None:
    calculation, address = _BY_NAME[context.params["calculation"]], context.params["address"]
    result = calculation.compute(
        context.plant, from_json(calculation.settings, context.params["settings"]), context.progress
    )
    with context.finishing(
        result=to_json(result), url=f"{address}{'&' if '?' in address else '?'}job={context.job.pk}"
    ):
        pass


def finished(plant: Plant, user: Any, allowed: frozenset[Action], calculation: Calculation, job_id: int) -> Any:
    job = get_job(plant, user, allowed, job_id)
    if job.kind != JOB or job.state != JobState.DONE or job.params["calculation"] != calculation.name:
        raise Http404
    return from_json(calculation.result, job.result)
