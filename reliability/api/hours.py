"""Availability, time shares, patterns and a unit's reliability by REST."""

import datetime as dt
from collections.abc import Callable
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers as shapes
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api import PlantApiMixin
from core.errors import UserError
from core.jobs.api import JobSerializer
from core.plants.access import Action
from reliability.api.event_shapes import LARGEST_ID, STATE_NAMES, Number
from reliability.api.hours_shapes import AvailabilityShape, PatternShape, TimeSharesShape, UnitProfileShape
from reliability.methods.rules import Rule, no_progress
from reliability.services import calculations
from reliability.services.operation import FIRST_DAY, LAST_DAY, counted_for
from reliability.services.patterns import pattern_choices
from reliability.services.shares import FEWEST_OBSERVED_HOURS, MOST_OBSERVED_HOURS
from reliability.services.study import GREATEST_ALPHA, LEAST_ALPHA, LONGEST_JOIN_MINUTES


class PeriodQuery(shapes.Serializer):
    since = shapes.DateField(required=False, help_text="By default, the month of the log's first entry.")
    until = shapes.DateField(required=False, help_text="Not included. By default, to the month of its last entry.")
    complete = shapes.BooleanField(
        required=False, help_text="The log covers the whole period, also where it is silent."
    )
    join_minutes = Number(max_value=LONGEST_JOIN_MINUTES, help_text="The gap to bridge between rows of one outage.")
    alpha = Number(min_value=LEAST_ALPHA, max_value=GREATEST_ALPHA, help_text="0.05 by default.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        since, until = attrs.get("since", FIRST_DAY), attrs.get("until", LAST_DAY + dt.timedelta(days=1))
        if not FIRST_DAY <= min(since, until) <= max(since, until) <= LAST_DAY + dt.timedelta(days=1):
            raise UserError(_("The period must lie between the years 1900 and 2200."))
        if until <= since:
            raise UserError(_("The period ends before it begins."))
        return {name: value for name, value in attrs.items() if value not in (None, "")}


class SharesQuery(PeriodQuery):
    state = shapes.ChoiceField(["all", *STATE_NAMES], required=False, help_text="`forced` by default.")
    rule = shapes.ChoiceField([rule.value for rule in Rule], required=False)
    observed_hours = Number(
        min_value=FEWEST_OBSERVED_HOURS, max_value=MOST_OBSERVED_HOURS, help_text="For a log with no dates."
    )

    def validate_rule(self, rule: str) -> Rule:
        return Rule(rule)


class PatternsQuery(PeriodQuery):
    by = shapes.CharField(required=False, help_text="An attribute; `unit` by default.")
    state = shapes.ChoiceField(["all", *STATE_NAMES], required=False, help_text="`forced` by default.")
    unit = shapes.CharField(required=False, help_text="Count only this unit's events.")
    ordered = shapes.BooleanField(
        required=False, allow_null=True, help_text="By default, months, years and numbers are."
    )
    exposure = shapes.ChoiceField(["auto", "service", "calendar", "equal"], required=False)
    merge = shapes.ListField(child=shapes.CharField(), required=False, help_text="Varieties to count as one: `a|b|c`.")
    leave_out = shapes.ListField(child=shapes.CharField(), required=False)
    deratings = shapes.BooleanField(required=False)

    def validate_by(self, name: str) -> str:
        known = pattern_choices(self.context["plant"])[0]
        if name not in known:
            message = _("The log has no attribute “%(name)s”. It has: %(known)s.")
            raise shapes.ValidationError(message % {"name": name, "known": ", ".join(known)})
        return name

    def validate_merge(self, groups: list[str]) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(group.split("|")) for group in groups)

    def validate_leave_out(self, varieties: list[str]) -> tuple[str, ...]:
        return tuple(varieties)


class JobQuery(shapes.Serializer):
    job = shapes.IntegerField(
        required=False, min_value=1, max_value=LARGEST_ID, help_text="Give this finished job's result."
    )


class Calculated(PlantApiMixin, APIView):
    read_action = write_action = Action.VIEW_RELIABILITY

    calculation: calculations.Calculation
    query: type[shapes.Serializer] = PeriodQuery
    shape: type[shapes.Serializer]

    def get(self, request: Request, **path: Any) -> Response:
        asked = JobQuery(data=request.query_params)
        asked.is_valid(raise_exception=True)
        settings = self.chosen(**path)
        if job := asked.validated_data.get("job"):
            result = calculations.finished(self.plant, self.user, self.allowed, self.calculation, job)
        else:
            result = self.calculation.compute(self.plant, settings, no_progress)
        return Response(self.shape(result).data)

    def post(self, request: Request, **path: Any) -> Response:
        page = reverse(f"reliability:{self.calculation.name}", kwargs={"code": self.plant.code, **path})
        job = calculations.start(self.plant, self.user, self.calculation, self.chosen(**path), page)
        return Response(JobSerializer(job).data, status=202)

    def chosen(self, **fixed: Any) -> Any:
        asked = self.query(data=self.request.query_params, context={"plant": self.plant})
        asked.is_valid(raise_exception=True)
        return self.calculation.settings(**asked.validated_data, **fixed)


def described(view: type[Calculated]) -> type[Calculated]:
    as_job = "The same as a background job, for a large log. Once it is done, GET with `job` gives the result."
    decorate: Callable = extend_schema_view(
        get=extend_schema(parameters=[view.query, JobQuery], responses=view.shape),
        post=extend_schema(parameters=[view.query], request=None, responses={202: JobSerializer}, description=as_job),
    )
    return decorate(view)


@described
class AvailabilityResource(Calculated):
    """The standard indices of each unit and of the plant, by month too, and each unit's trend of failures."""

    calculation, shape = calculations.AVAILABILITY, AvailabilityShape


@described
class TimeSharesResource(Calculated):
    """Each unit's time share in a state with its bounds, joint states, and hours with several units down."""

    calculation, query, shape = calculations.TIME_SHARES, SharesQuery, TimeSharesShape


@described
class PatternsResource(Calculated):
    """Whether the number of events really depends on an attribute."""

    calculation, query, shape = calculations.PATTERNS, PatternsQuery, PatternShape


@described
class UnitResource(Calculated):
    """One unit's indices, trend, count of failures and length of repairs. A boiler or turbine gives its unit's."""

    calculation, shape = calculations.UNIT, UnitProfileShape

    def chosen(self, **fixed: Any) -> Any:
        item = get_object_or_404(self.plant.equipment.select_related("parent"), pk=fixed["pk"])
        return super().chosen(equipment_id=counted_for(item).pk)
