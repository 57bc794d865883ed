"""What the other apps know of one plant, each thing read once and only if a desk asks for it."""

import datetime as dt
from functools import cached_property
from typing import Any

from django.db.models import Max, Min, Value
from django.db.models.functions import Coalesce
from django.urls import reverse

from core.plants.access import Action
from core.plants.models import Equipment, Kind, Plant
from loaddispatch.services.fleet import UnitState, units_at
from loaddispatch.services.in_force import InForce, in_force
from reliability.latest import latest_analyses
from reliability.models import Event
from reliability.reports.analysis_lists import Entry
from reliability.services.years import RecentYears
from tte_analysis.periods import add_months, month_code
from tte_analysis.services.books import latest_month
from tte_analysis.services.slips import Doubt, doubts
from tte_analysis.services.summaries import Overview, Shortfall


class Facts:
    """As of now, or of `month` for a review."""

    def __init__(
        self, plant: Plant, allowed: frozenset[Action] = frozenset(), month: dt.date | None = None, years_back: int = 5
    ) -> None:
        self.plant, self.allowed, self.month, self.years_back = plant, allowed, month, years_back

    def url(self, route: str, *args: Any, **query: Any) -> str:
        return reverse(route, args=[self.plant.code, *args], query=query)

    def form_url(self, route: str, kind: str) -> str:
        """One of the indicator forms, for the month in hand."""
        return self.url(
            route, kind=kind, **({"period": month_code(self.overview.month)} if self.overview.month else {})
        )

    @cached_property
    def overview(self) -> Overview:
        return Overview(self.plant, self.month)

    @cached_property
    def units(self) -> list[Equipment]:
        day = self.month or self.plant.now().date()
        return [unit for unit in self.overview.books.objects(Kind.UNIT) if not unit.retired_on or unit.retired_on > day]

    @cached_property
    def has_events(self) -> bool:
        return Event.objects.filter(plant=self.plant).exists()

    @cached_property
    def last_logged_month(self) -> dt.date:
        """The last month that has ended, unless the log stops before it or only begins after it."""
        if self.month:
            return self.month
        now = self.plant.now()
        ended = add_months(now.date(), -1)
        events = Event.objects.filter(plant=self.plant, start__lte=now)
        begun = events.aggregate(first=Min("start"), last=Max(Coalesce("end", Value(now))))
        if begun["first"] is None:
            return ended
        first, last = (add_months(begun[end].astimezone(self.plant.zone).date(), 0) for end in ("first", "last"))
        return max(first, min(ended, last))

    @staticmethod
    def period_query(first: dt.date, last: dt.date) -> dict[str, dt.date]:
        """Whole months, as the reliability pages take them."""
        return {"since": first, "last": add_months(last, 1) - dt.timedelta(days=1)}

    @property
    def year_query(self) -> dict[str, dt.date]:
        return self.period_query(add_months(self.last_logged_month, -11), self.last_logged_month)

    @property
    def year_events_query(self) -> dict[str, dt.date]:
        return {"since": add_months(self.last_logged_month, -11), "until": add_months(self.last_logged_month, 1)}

    @cached_property
    def years(self) -> RecentYears:
        return RecentYears(self.plant, self.last_logged_month, self.years_back)

    @property
    def has_hours(self) -> bool:
        return self.years.last_year.hours.ph > 0

    @cached_property
    def fuel_shortfalls(self) -> list[Shortfall]:
        """The costliest first. A unit's loss repeats its boiler's and turbine's, so it only stands in for them."""
        parts = [each for kind in (Kind.BOILER, Kind.TURBINE) for each in self.overview.fuel_shortfalls(kind)]
        return sorted(parts or self.overview.fuel_shortfalls(Kind.UNIT), key=lambda each: -(each.fuel_tonnes or 0))

    @cached_property
    def slips(self) -> list[Doubt]:
        """Of the month in hand alone."""
        return doubts(self.overview.books, [self.overview.books.last])

    @cached_property
    def analyses(self) -> list[Entry]:
        """The stored analyses speak of today, so the review of a month long past goes without them."""
        is_past = self.month and self.month < (latest_month(self.plant) or self.month)
        return [] if is_past else latest_analyses(self.plant)

    @cached_property
    def orders(self) -> InForce | None:
        return in_force(self.plant)

    @cached_property
    def states(self) -> list[UnitState]:
        return [each.state for each in self.orders.units] if self.orders else units_at(self.plant)
