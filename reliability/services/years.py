"""A plant's last years in brief, from one reading of the log: what the desks show."""

import datetime as dt
from functools import cached_property

import numpy as np

from core.plants.models import Plant
from reliability.log import HOUR
from reliability.methods.indices import count_hours, total
from reliability.methods.timeline import Floats
from reliability.periods import add_months
from reliability.services.availability import AvailabilitySettings, Counted, Month, monthly, unit_trend
from reliability.services.operation import load_operation


class RecentYears:
    """The years that end with `last_month`. Each figure is worked out when it is first asked for."""

    def __init__(self, plant: Plant, last_month: dt.date, years: int) -> None:
        self._until = add_months(last_month, 1)
        self._settings = AvailabilitySettings(since=add_months(self._until, -12 * years), until=self._until)
        self._operation = load_operation(plant, self._settings)

    @cached_property
    def _two_years(self) -> dict[str, Floats]:
        """For each unit, a row for the year before last and one for the last."""
        operation = self._operation
        edges = np.array([operation.log.seconds(add_months(self._until, -back)) for back in (24, 12, 0)])
        edges = np.clip(edges, *operation.window) / HOUR
        return {name: count_hours(operation.timelines[name], edges) for name in operation.plant_units}

    @cached_property
    def last_year(self) -> Counted:
        return Counted(total([rows[1] for rows in self._two_years.values()]))

    @cached_property
    def year_before(self) -> Counted | None:
        """None unless the log covers each of its months."""
        if add_months(self._until, -24) not in self._operation.months:
            return None
        return Counted(total([rows[0] for rows in self._two_years.values()]))

    @cached_property
    def units(self) -> dict[int | None, Counted]:
        """The last year of each unit that the log covers, by its id."""
        register = self._operation.log.units
        counted = {register[name].equipment_id: Counted(total(rows[1])) for name, rows in self._two_years.items()}
        return {unit: year for unit, year in counted.items() if year.hours.ph}

    @property
    def last_year_months(self) -> list[dt.date]:
        return [month for month in self._operation.months if month >= add_months(self._until, -12)]

    @cached_property
    def months(self) -> list[Month]:
        return monthly(self._operation, self._operation.plant_units)

    @cached_property
    def worsening(self) -> list[int]:
        """The ids of the equipment whose failures are confirmed to come more and more often, the surest first."""
        operation, alpha = self._operation, self._settings.alpha
        trends = {
            operation.log.units[name].equipment_id: unit_trend(operation, name, alpha) for name in operation.names
        }
        tested = sum(trend.u is not None for trend in trends.values())
        risks = {
            pk: trend.family_risk(tested) or 0 for pk, trend in trends.items() if pk and trend.verdict == "worsening"
        }
        return sorted((pk for pk in risks if risks[pk] <= alpha), key=risks.__getitem__)
