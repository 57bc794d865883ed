"""Brings a plant's recommendations, and the outcomes of the closed ones, up to its latest month."""

import datetime as dt
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from core.jobs.models import JobState
from core.jobs.services import enqueue
from core.plants.models import Plant
from core.plants.services.plants import lock
from tte_analysis.actions.models import Outcome, Recommendation, State
from tte_analysis.actions.services.trend import plant_mean, value_of
from tte_analysis.indicators import KINDS
from tte_analysis.periods import add_months, months_between
from tte_analysis.services.books import Books, in_service, latest_month
from tte_analysis.services.slips import doubts
from tte_analysis.services.summaries import Overview

JOB = "actions.recompute"
PER_OBJECT = 3
# In standard deviations. Half of all values are worse than the mean; those barely so are not worth a crew's time.
LEAST_SHORTFALL = 0.5
# How many months of data pass before the same thing is recommended again.
QUIET_MONTHS = {"done": 0, "declined": 3}
FIGURES = ["month", "actual", "target", "deviation", "doubtful"]
OUTCOME = ["outcome", "outcome_month", "outcome_actual", "outcome_target"]


def recompute_later(plant: Plant, user: Any = None, **_: Any) -> None:
    if not plant.jobs.filter(kind=JOB, state=JobState.QUEUED).exists():
        enqueue(JOB, plant=plant, user=user)


@transaction.atomic
def recompute(plant: Plant, month: dt.date | None = None) -> None:
    """Safe to repeat. Each kind of equipment goes by its own latest month, unless one is given."""
    lock(plant)
    overviews: dict[dt.date | None, Overview] = {}
    for kind in KINDS:
        latest = month or latest_month(plant, kind)
        _recompute_kind(overviews.setdefault(latest, Overview(plant, latest)), kind)
    _judge_closed(plant, month or latest_month(plant) or plant.now().date())


def _recompute_kind(overview: Overview, kind: str) -> None:
    plant, books, month = overview.plant, overview.books, overview.books.last
    catalogue = {item.code: item for item in plant.indicators.filter(kind=kind, in_use=True)}
    links = {
        (item.pk, link.indicator.code): link
        for item in books.objects(kind)
        for link in overview.weak_links(item)
        if link.indicator.code in catalogue
    }
    wanted = [
        key
        for item in books.objects(kind)
        for key in [key for key in links if key[0] == item.pk and links[key].deviation <= -LEAST_SHORTFALL][:PER_OBJECT]
    ]
    slips = {(doubt.equipment.pk, doubt.indicator.code) for doubt in doubts(books, [month], books.objects(kind))}
    stored = Recommendation.objects.filter(plant=plant, equipment__kind=kind).with_names()

    standing = {(each.equipment_id, each.catalogue_item.code): each for each in stored.open()}
    for key, each in standing.items():
        actual, mean = value_of(books, month, each.equipment, key[1]), plant_mean(books, month, key[1])
        if actual is not None and mean is not None:
            each.month, each.actual, each.target = month, actual, mean
            each.deviation, each.doubtful = links[key].deviation if key in links else None, key in slips
        # An object that stood idle has shown nothing new, so what was known of it stands.
        resting = actual is None and value_of(books, each.month, each.equipment, key[1]) == each.actual
        resting = resting and key[1] in catalogue and in_service(each.equipment, month)
        if each.state == State.NEW and key not in wanted and not resting:
            each.state, each.closed_at = State.LAPSED, timezone.now()
        each.since = min(each.since, each.month)
    Recommendation.objects.bulk_update(standing.values(), [*FIGURES, "since", "state", "closed_at"], batch_size=100)

    recent = Q()
    for state, months in QUIET_MONTHS.items():
        recent |= Q(state=state, month__gte=add_months(month, -months))
    quiet = set(stored.filter(recent).values_list("equipment_id", "catalogue_item__code"))
    Recommendation.objects.bulk_create(
        Recommendation(
            plant=plant,
            equipment_id=key[0],
            catalogue_item=catalogue[key[1]],
            since=month,
            month=month,
            actual=links[key].actual,
            target=links[key].target,
            deviation=links[key].deviation,
            doubtful=key in slips,
        )
        for key in wanted
        if key not in standing and key not in quiet
    )


def _judge_closed(plant: Plant, latest: dt.date) -> None:
    """By the first month of running that can show the work; until that is in, by the latest one since the figures."""
    since = add_months(latest, -24)
    closed = list(Recommendation.objects.filter(plant=plant, month__gte=since).closed().with_names())
    books = Books(plant, since, latest)
    for each in closed:
        code, closed_in = each.catalogue_item.code, timezone.localdate(each.closed_at, plant.zone).replace(day=1)
        later = {
            month: value
            for month in months_between(add_months(each.month, 1), latest)
            if (value := value_of(books, month, each.equipment, code)) is not None
        }
        month = next((month for month in later if month >= closed_in), max(later, default=None))
        each.outcome, each.outcome_month, each.outcome_actual, each.outcome_target = "", month, None, None
        if month:
            each.outcome_actual, each.outcome_target = later[month], plant_mean(books, month, code)
            measurable = abs(later[month] - each.actual) > each.indicator.precision
            change = each.indicator.compare(later[month], each.actual) if measurable else 0
            each.outcome = {1: Outcome.IMPROVED, 0: Outcome.UNCHANGED, -1: Outcome.WORSENED}[change]
    Recommendation.objects.bulk_update(closed, OUTCOME, batch_size=100)
