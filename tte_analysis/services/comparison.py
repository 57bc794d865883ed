"""Like objects side by side over one period: their ranking and their weak links."""

import datetime as dt
from dataclasses import dataclass, field
from functools import cached_property
from statistics import fmean

from django.utils.translation import gettext as _

from core.errors import UserError
from core.plants.models import Equipment, Kind, Plant
from reliability.periods import add_months, months_between
from tte_analysis.indicators import FORCED_SHARE, FUEL_MEASURE, IDLE, Entry, Indicator
from tte_analysis.methods.averaging import weighted_mean
from tte_analysis.methods.chance import Drift, find_drifts
from tte_analysis.methods.ranking import Ranking, rank
from tte_analysis.methods.table import TooFewObjects
from tte_analysis.methods.weak_links import WeakLink, fuel_lost, main_causes, weak_links
from tte_analysis.periods import Period
from tte_analysis.services.books import Books, in_service, latest_month

PARTS = (Kind.BOILER, Kind.TURBINE)
YEAR = 12


class TooLittleData(UserError):
    """There is nothing to compare yet."""


@dataclass
class Comparison:
    """Objects go by their names, which are unique within a kind."""

    indicators: dict[str, Indicator]
    """In order of priority."""
    values: dict[str, dict[str, float]]
    """Of the objects that ran."""
    all_indicators: bool = False

    @cached_property
    def ranking(self) -> Ranking:
        criteria = list(self.indicators.values())
        try:
            return rank(self.values, criteria, drop_dependent=not self.all_indicators, always=[FORCED_SHARE.code])
        except TooFewObjects as error:
            raise TooLittleData(
                _("A comparison needs at least two objects that ran and have indicators; there are %(count)s here.")
                % {"count": error.found}
            ) from None

    @property
    def comparable(self) -> bool:
        return len(self.values) > 1

    @cached_property
    def present(self) -> list[Indicator]:
        """The indicators that any of the objects has."""
        return [each for code, each in self.indicators.items() if any(code in row for row in self.values.values())]

    @cached_property
    def weak_links(self) -> dict[str, tuple[WeakLink, ...]]:
        return weak_links(self.values, list(self.indicators.values()))

    @property
    def good_group(self) -> list[str]:
        """Best first."""
        return [each.key for each in self.ranking.standings if each.score > 0]

    @property
    def bad_group(self) -> list[str]:
        """Worst first."""
        return [each.key for each in reversed(self.ranking.standings) if each.score < 0]

    @property
    def lightly_loaded(self) -> list[str]:
        """Those of the bad group that would not be in it but for the indicators that the load sets."""
        own = [code for code in self.ranking.kept if not self.indicators[code].set_by_load]
        z = self.ranking.normalised
        return [name for name in self.bad_group if sum(z[name].get(code, 0) for code in own) >= 0]

    @property
    def main_causes(self) -> dict[str, float]:
        return main_causes(link for name in self.bad_group for link in self.weak_links[name])


@dataclass(kw_only=True)
class PlantComparison(Comparison):
    books: Books
    kind: str
    period: Period
    objects: dict[str, Equipment]
    by: str = ""
    months: dict[str, int] = field(default_factory=dict)
    """How many months each object's values rest on."""
    fuel: dict[str, float] = field(default_factory=dict)
    """Tonnes of standard fuel burned, where every one of those months has the figure."""
    idle: list[str] = field(default_factory=list)
    absent: list[str] = field(default_factory=list)
    """In service, but with no data."""

    @cached_property
    def fuel_lost(self) -> dict[str, float]:
        """The tonnes that an object would have saved at the plant's mean efficiency."""
        losses = {
            name: fuel_lost(link, burned)
            for name, burned in self.fuel.items()
            for link in self.weak_links[name]
            if link.indicator == FUEL_MEASURE[self.kind]
        }
        return {name: tonnes for name, tonnes in losses.items() if tonnes}

    @cached_property
    def year(self) -> list["PlantComparison"]:
        """The same comparison in each of the twelve months that end with this period, oldest first."""
        return [self._over(Period(self.period.last).shifted(-back)) for back in reversed(range(YEAR))]

    @cached_property
    def drifts(self) -> list[Drift]:
        months = [month.values for month in self.year if month.values]
        found = [drift for drift in find_drifts(months, self.monthly_indicators) if drift.key in self.values]
        return sorted(found, key=lambda drift: -drift.size)

    @property
    def monthly_indicators(self) -> list[Indicator]:
        """Without the forced time share, which sums up a year and is no one month's doing."""
        return [each for each in self.indicators.values() if each != FORCED_SHARE]

    def nominal(self, name: str, indicator: Indicator) -> float | None:
        """For a part's indicator in a unit's comparison, the mean over the unit's parts of that kind."""
        item = self.objects[name]
        owners = [item] if indicator.kind == item.kind else self.books.parts(item, indicator.kind)
        known = [value for owner in owners if (value := indicator.nominal_of(owner.pk)) is not None]
        return fmean(known) if known else None

    def shifted(self, count: int) -> "PlantComparison":
        """The same comparison for another period, which the books must cover."""
        return self._over(self.period.shifted(count))

    def _over(self, period: Period) -> "PlantComparison":
        return compare(self.books, self.kind, period, all_indicators=self.all_indicators, by=self.by)


def compare(
    books: Books, kind: str, period: Period, *, all_indicators: bool = False, by: str = "", without_load: bool = False
) -> PlantComparison:
    """`by` names a single indicator to compare by. A whole unit also draws on its boiler, its turbine and the log."""
    catalogue = books.catalogue(period)
    kinds = (kind, *PARTS) if kind == Kind.UNIT else (kind,)
    indicators = [each for part in kinds for each in catalogue if each.kind == part]
    if kind == Kind.UNIT:
        indicators.append(FORCED_SHARE)
    chosen = {
        each.code: each for each in indicators if by in ("", each.code) and not (without_load and each.set_by_load)
    }
    objects = {item.name: item for item in books.objects(kind)}
    result = PlantComparison(chosen, {}, all_indicators, books=books, kind=kind, period=period, objects=objects, by=by)
    months = period.months
    for name, item in objects.items():
        entries = [entry for month in months if (entry := whole_entry(books, item, month))]
        running = [entry for entry in entries if entry.ran and entry.values]
        values = weighted_mean([(entry.values, entry.output_mwh) for entry in running])
        if running and kind == Kind.UNIT and (share := books.forced_shares(period.last).get(item.pk)) is not None:
            values[FORCED_SHARE.code] = share
        if values := {code: values[code] for code in chosen if code in values}:
            result.values[name], result.months[name] = values, len(running)
            if all(entry.fuel_tonnes for entry in running):
                result.fuel[name] = sum(entry.fuel_tonnes or 0 for entry in running)
        elif entries and not any(entry.ran for entry in entries):
            result.idle.append(name)
        elif entries or any(in_service(item, month) for month in months):
            result.absent.append(name)
    return result


def months_of(plant: Plant, item: Equipment, last: dt.date | None) -> list[PlantComparison]:
    """Up to three years of comparisons, from the object's first month in them to the last in which it ran."""
    last = last or latest_month(plant, item.kind) or plant.now().date().replace(day=1)
    books = Books(plant, add_months(last, 1 - 3 * YEAR), last)
    months = [compare(books, item.kind, Period(month)) for month in months_between(books.first, last)]
    ran = [index for index, month in enumerate(months) if item.name in month.values]
    if not ran:
        raise TooLittleData(_("%(object)s has no indicators in these three years.") % {"object": item})
    return months[ran[0] : ran[-1] + 1]


def whole_entry(books: Books, item: Equipment, month: dt.date) -> Entry | None:
    """An object's month, filled out from its relatives: a unit's with its parts' values, a part's with its unit's
    output and fuel."""
    entries = books.entries[month]
    own = entries.get(item.pk)
    if own and not own.ran:
        return own
    if item.kind == Kind.UNIT:
        return _with_parts(own, [[entries.get(part.pk) for part in books.parts(item, kind)] for kind in PARTS])
    unit = entries.get(item.parent_id or 0)
    if own and unit and item.parent_id and len(books.parts(books.equipment[item.parent_id], item.kind)) == 1:
        return Entry(own.values, own.output_mwh or unit.output_mwh, own.fuel_tonnes or _fuel_of(unit))
    return own and Entry(own.values, own.output_mwh, _fuel_of(own))


def _with_parts(own: Entry | None, parts: list[list[Entry | None]]) -> Entry | None:
    boilers, turbines = ([entry for entry in kind if entry and entry.ran] for kind in parts)
    if not (own or boilers or turbines):
        return IDLE if any(entry for kind in parts for entry in kind) else None
    own = own or Entry()
    values: dict[str, float] = {}
    for running in (boilers, turbines):
        values |= weighted_mean([(entry.values, entry.output_mwh or entry.fuel_tonnes) for entry in running])
    return Entry(
        values | own.values,
        own.output_mwh or _total([entry.output_mwh for entry in turbines]) or _total([e.output_mwh for e in boilers]),
        _fuel_of(own) or _total([entry.fuel_tonnes for entry in boilers]),
    )


def _fuel_of(entry: Entry) -> float | None:
    """As given, or else from the output and the specific use: MWh × g/kWh is kilograms."""
    use = entry.values.get(FUEL_MEASURE[Kind.UNIT])
    return entry.fuel_tonnes or (entry.output_mwh * use / 1000 if use and entry.output_mwh else None)


def _total(amounts: list[float | None]) -> float | None:
    return sum(filter(None, amounts)) if amounts and all(amounts) else None
