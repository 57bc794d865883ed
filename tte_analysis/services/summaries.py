"""What the desks and the load distribution need, cheaply and in a fixed number of queries."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

from core.plants.models import Equipment, Kind, Plant
from reliability.periods import add_months, months_between
from tte_analysis.indicators import FUEL_MEASURE, KINDS, Indicator
from tte_analysis.methods.slips import HISTORY_MONTHS
from tte_analysis.periods import Period
from tte_analysis.services.books import Books, in_service, latest_month
from tte_analysis.services.comparison import PlantComparison, compare, whole_entry
from tte_analysis.services.slips import Doubt, doubts, history_of, slips_among
from tte_analysis.services.works import Outcome, outcomes

TREND_MONTHS = 6


@dataclass(frozen=True)
class Place:
    equipment: Equipment
    score: float
    place: int
    previous_place: int | None
    out_of: int


@dataclass(frozen=True)
class Shortfall:
    """A weak link of one object."""

    equipment: Equipment
    indicator: Indicator
    actual: float
    target: float
    deviation: float
    previous: float | None
    trend: int | None
    """Since the month before: 1 better, -1 worse, 0 the same, None not known."""
    fuel_tonnes: float | None


@dataclass(frozen=True)
class Gap:
    month: dt.date
    kind: str
    objects: list[Equipment]
    whole: bool
    """None of the kind has data in this month."""


class Overview:
    """One month of a plant, by default the latest that has data. Ask one instance for everything: it reads once."""

    def __init__(self, plant: Plant, month: dt.date | None = None) -> None:
        self.plant = plant
        latest = latest_month(plant)
        self.month = month or latest
        # Then the books end before the data does, and what lies beyond them is not missing.
        self._past = bool(month and latest and month < latest)
        self._period = Period(self.month or plant.now().date().replace(day=1))
        self.books = Books.up_to(plant, self._period)
        self._comparisons: dict[str, PlantComparison] = {}

    def comparison(self, kind: str) -> PlantComparison:
        if kind not in self._comparisons:
            self._comparisons[kind] = compare(self.books, kind, self._period)
        return self._comparisons[kind]

    def places(self, kind: str) -> list[Place]:
        """Best first; empty when fewer than two ran."""
        now = self.comparison(kind)
        if not now.comparable:
            return []
        before = now.shifted(-1)
        previous = {each.key: each.place for each in before.ranking.standings} if before.comparable else {}
        standings = now.ranking.standings
        return [Place(now.objects[s.key], s.score, s.place, previous.get(s.key), len(standings)) for s in standings]

    def weak_links(self, item: Equipment) -> list[Shortfall]:
        """Worst first. A unit's include those of its boiler and turbine: `indicator.kind` tells them apart."""
        comparison = self.comparison(item.kind)
        before = whole_entry(self.books, item, add_months(self._period.first, -1))
        found = []
        for link in comparison.weak_links.get(item.name, ()):
            indicator = comparison.indicators[link.indicator]
            previous = before.values.get(indicator.code) if before else None
            trend = None if previous is None else indicator.compare(link.actual, previous)
            fuel = comparison.fuel_lost.get(item.name) if indicator.code == FUEL_MEASURE[item.kind] else None
            found.append(
                Shortfall(item, indicator, link.actual, link.recommended, link.deviation, previous, trend, fuel)
            )
        return found

    def fuel_shortfalls(self, kind: str) -> list[Shortfall]:
        """The objects that burned more than they would have at the plant's mean, the costliest first."""
        comparison = self.comparison(kind)
        links = [link for name in comparison.fuel_lost for link in self.weak_links(comparison.objects[name])]
        return sorted((link for link in links if link.fuel_tonnes), key=lambda link: -(link.fuel_tonnes or 0))

    def series(self, item: Equipment, code: str, months: int = TREND_MONTHS) -> list[tuple[dt.date, float | None]]:
        """An indicator's last values, oldest first; at most thirteen."""
        span = months_between(add_months(self._period.first, 1 - min(months, HISTORY_MONTHS + 1)), self._period.first)
        entries = [whole_entry(self.books, item, month) for month in span]
        return [(month, entry.values.get(code) if entry else None) for month, entry in zip(span, entries, strict=True)]

    @cached_property
    def slips(self) -> list[Doubt]:
        """Of the twelve months that end with this one, the latest first."""
        last = self._period.first
        first = add_months(last, -11)
        return doubts(Books(self.plant, add_months(first, -HISTORY_MONTHS), last), months_between(first, last))

    @cached_property
    def works(self) -> list[Outcome]:
        """The last year's repairs and idle spells, the latest first."""
        return [each for each in outcomes(self.books) if not self._past or each.subject.after <= self.books.last]

    @cached_property
    def gaps(self) -> list[Gap]:
        """Ended months in which an object that is reported on has no record, the latest first."""
        last = add_months(self.plant.now().date().replace(day=1), -1)
        if self._past:
            last = min(last, self.books.last)
        first_seen = {
            item: min(history) for item in self.books.equipment.values() if (history := history_of(self.books, item))
        }
        found = []
        for month in reversed(months_between(max(self.books.first, add_months(last, -HISTORY_MONTHS)), last)):
            for kind in KINDS:
                due = [
                    i for i, first in first_seen.items() if i.kind == kind and first <= month and in_service(i, month)
                ]
                if lacking := [item for item in due if item.pk not in self.books.entries[month]]:
                    found.append(Gap(month, kind, lacking, len(lacking) == len(due)))
        return found


@dataclass(frozen=True)
class UnitCondition:
    """By the units' ids. A unit that did not run in `month` has no score."""

    month: dt.date | None
    scores: dict[int, float]
    fuel_factors: dict[int, float]
    """The last actual specific fuel use over the nominal one, for the units that have both."""


def unit_condition(plant: Plant) -> UnitCondition:
    """The latest scores without the indicators that the load sets, or a unit once unloaded would sink further."""
    latest = latest_month(plant, Kind.UNIT)
    if latest is None:
        return UnitCondition(None, {}, {})
    books = Books.up_to(plant, Period(latest))
    factors = _fuel_factors(books)
    for month in reversed(months_between(books.first, latest)):
        units = compare(books, Kind.UNIT, Period(month), without_load=True)
        if units.comparable:
            return UnitCondition(month, {units.objects[s.key].pk: s.score for s in units.ranking.standings}, factors)
    return UnitCondition(None, {}, factors)


def _fuel_factors(books: Books) -> dict[int, float]:
    """A probable slip must not scale a fuel curve, so the month before it stands in."""
    use = next((each for each in books.catalogue() if each.code == FUEL_MEASURE[Kind.UNIT]), None)
    if use is None:
        return {}
    factors = {}
    for unit in books.objects(Kind.UNIT):
        history = history_of(books, unit)
        sound = (
            history[month].values[use.code]
            for month in sorted(history, reverse=True)
            if use.code in history[month].values and not slips_among(history, [month], [use])
        )
        if (nominal := use.nominal_of(unit.pk)) and (actual := next(sound, None)):
            factors[unit.pk] = actual / nominal
    return factors
