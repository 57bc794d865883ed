"""The results on hours and counts as JSON, for REST and for the commands alike."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from drf_spectacular.utils import extend_schema_serializer
from rest_framework import serializers as shapes

from reliability.methods.indices import Hours
from reliability.reports.indices import INDICES
from reliability.services.availability import Counted
from reliability.services.patterns import Patterns


def _number(source: str | None = None, help_text: str | None = None) -> shapes.FloatField:
    """Null where it is undefined, also when there is no such part of the result."""
    return shapes.FloatField(source=source, allow_null=True, help_text=help_text)


@extend_schema_serializer(component_name="Coverage")
class CoverageShape(shapes.Serializer):
    since = shapes.DateField(
        allow_null=True, help_text="The first day counted; null if the log does not reach the period."
    )
    until = shapes.DateField(allow_null=True, help_text="The day after the last one counted.")
    narrowed = shapes.BooleanField(help_text="Part of the period asked for lies outside the log and was left out.")
    undated = shapes.IntegerField(help_text="Events with no date.")
    open = shapes.IntegerField(help_text="Events counted up to now.")
    unsized_deratings = shapes.ListField(
        child=shapes.IntegerField(), help_text="Deratings of unknown depth; they add no hours."
    )
    maybe_deratings = shapes.IntegerField(help_text="Rows with MW lost and no capacity, counted as outages.")


@extend_schema_serializer(component_name="Indices")
class IndicesShape(shapes.Serializer):
    """Hours, counts, and indices from 0 to 1. An index whose denominator is zero is null."""

    def get_fields(self) -> dict[str, shapes.Field]:
        sums = ["ph", "ah", *(field.name for field in fields(Hours))]
        return {
            **super().get_fields(),
            **{name: shapes.FloatField() for name in sums},
            **{key: _number(help_text=index.formula) for key, index in INDICES.items()},
        }

    def to_representation(self, instance: Counted) -> dict[str, Any]:
        return super().to_representation({**vars(instance), **instance.figures()})


@extend_schema_serializer(component_name="MonthIndices")
class MonthShape(IndicesShape):
    month = shapes.DateField(help_text="Its first day.")


@extend_schema_serializer(component_name="FailureTrend")
class TrendShape(shapes.Serializer):
    verdict = shapes.CharField(help_text="`worsening`, `improving`, `steady` or `too_few`.")
    failures = shapes.IntegerField()
    u = _number(help_text="Laplace's statistic.")
    risk = _number()
    rests_on_one = shapes.BooleanField()
    u_without_gap = _number(help_text="Without the longest gap between failures.")


@extend_schema_serializer(component_name="UnitIndices")
class UnitShape(IndicesShape):
    unit = shapes.CharField(source="name")
    equipment = shapes.IntegerField(source="equipment_id", allow_null=True)
    trend = TrendShape()
    trend_family_risk = _number()
    trend_confirmed = shapes.BooleanField()


@extend_schema_serializer(component_name="Availability")
class AvailabilityShape(shapes.Serializer):
    coverage = CoverageShape()
    units = UnitShape(many=True)
    plant = IndicesShape()
    weighted = IndicesShape(allow_null=True, help_text="By capacity; null unless every unit's is known.")
    months = MonthShape(many=True)


@extend_schema_serializer(component_name="PatternVariety")
class VarietyShape(shapes.Serializer):
    variety = shapes.CharField()
    count = shapes.IntegerField()
    expected = shapes.FloatField()
    exposure_hours = _number()
    risk = _number()
    behind = shapes.BooleanField(help_text="One of those that make the pattern.")
    confirmed = shapes.BooleanField(help_text="It stands out by itself, also allowing for the number of varieties.")


@extend_schema_serializer(component_name="Pattern")
class PatternShape(shapes.Serializer):
    counts = shapes.DictField(child=shapes.IntegerField())
    statistic = _number("pattern.statistic")
    risk = _number("pattern.risk")
    miss_risk = _number("pattern.miss_risk")
    verdict = shapes.CharField(source="pattern.verdict", help_text="`pattern`, `chance` or `too_few`.")
    critical = _number("pattern.critical")
    least_risk_threshold = _number("pattern.least_risk_threshold")
    noticeable_ratio = _number("pattern.noticeable_ratio")
    ordered = shapes.BooleanField()
    exposure = shapes.CharField(source="basis", help_text="`service`, `calendar` or `equal`.")
    risk_by_service_hours = _number(help_text="Given where counting hours in service would change the verdict.")
    events = shapes.IntegerField()
    blank = shapes.IntegerField(help_text="Events with the attribute left empty.")
    varieties = VarietyShape(many=True)
    coverage = CoverageShape()

    def to_representation(self, instance: Patterns) -> dict[str, Any]:
        hours: Sequence[float | None] = instance.hours or [None] * len(instance.varieties)
        varieties = [
            {"variety": " + ".join(members), "exposure_hours": exposure, **vars(count)}
            for members, exposure, count in zip(instance.varieties, hours, instance.pattern.varieties, strict=True)
        ]
        return super().to_representation({**vars(instance), "counts": instance.counts, "varieties": varieties})


@extend_schema_serializer(component_name="DurationTest")
class TestShape(shapes.Serializer):
    n = shapes.IntegerField()
    mean_hours = shapes.FloatField()
    verdict = shapes.CharField(help_text="`longer`, `shorter`, `typical` or `too_few`.")
    risk = _number()
    miss_risk = _number()
    family_risk = _number()
    confirmed = shapes.BooleanField()
    rests_on_one = shapes.BooleanField()


@extend_schema_serializer(component_name="UnitTimeShare")
class UnitShareShape(shapes.Serializer):
    unit = shapes.CharField(source="name")
    observed_hours = shapes.FloatField()
    family_hours = shapes.DictField(child=shapes.FloatField())
    hours = shapes.FloatField(help_text="In the chosen state.")
    share = shapes.FloatField()
    lower = _number()
    upper = _number()
    test = TestShape(allow_null=True)


@extend_schema_serializer(component_name="JointState")
class JointShape(shapes.Serializer):
    unit = shapes.CharField()
    families = shapes.ListField(child=shapes.CharField())
    start = shapes.DateTimeField()
    hours = shapes.FloatField()
    start_ups_saved = shapes.IntegerField()
    events = shapes.ListField(source="event_ids", child=shapes.IntegerField())


@extend_schema_serializer(component_name="UnitsDown")
class OverlapShape(shapes.Serializer):
    units = shapes.IntegerField()
    hours = shapes.FloatField()
    longest_start = shapes.DateTimeField()
    longest_end = shapes.DateTimeField()


@extend_schema_serializer(component_name="TimeShares")
class TimeSharesShape(shapes.Serializer):
    coverage = CoverageShape()
    share = _number(help_text="The plant's.")
    units = UnitShareShape(many=True)
    counts = PatternShape(help_text="Whether the number of a unit's events is unusual.")
    joint_states = JointShape(many=True)
    down_together = shapes.DictField(
        child=OverlapShape(many=True), help_text="For `forced`, `unavailable` and `stopped`."
    )


@extend_schema_serializer(component_name="UnitReliability")
class UnitProfileShape(shapes.Serializer):
    coverage = CoverageShape()
    unit = UnitShape()
    plant = IndicesShape()
    months = MonthShape(many=True)
    failure_hours = shapes.ListField(child=shapes.FloatField(), help_text="Hours of service run before each failure.")
    counts = PatternShape()
    durations = TestShape(source="repairs.group", allow_null=True)
    expected_hours = _number("repairs.estimate.mean_hours", "The mean duration to expect of its forced outages.")
    expected_lower = _number("repairs.estimate.lower")
    expected_upper = _number("repairs.estimate.upper")
