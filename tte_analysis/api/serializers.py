"""The shapes of what REST takes and gives."""

import math
from typing import Any

from rest_framework import serializers as s

from tte_analysis.indicators import KINDS, LARGEST_VALUE
from tte_analysis.methods.slips import CAUSES
from tte_analysis.models import CatalogueItem, Work
from tte_analysis.periods import MONTH_PATTERN, PERIOD_PATTERN


class Number(s.FloatField):
    """A finite JSON number: neither a string nor true."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"min_value": -LARGEST_VALUE, "max_value": LARGEST_VALUE, **options})

    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not isinstance(data, int | float):
            self.fail("invalid")
        if isinstance(data, float) and not math.isfinite(data):
            self.fail("invalid")
        return super().to_internal_value(data)


def _month(**options: Any) -> s.RegexField:
    return s.RegexField(f"^{MONTH_PATTERN}$", **options)


def _codes(help_text: str) -> s.ListField:
    return s.ListField(child=s.CharField(), help_text=help_text)


class IndicatorSerializer(s.ModelSerializer):
    own_nominals = s.DictField(child=s.FloatField(), help_text="By the id of the equipment.")

    class Meta:
        model = CatalogueItem
        fields = [
            *("code", "kind", "name_en", "name_ru", "unit", "higher_is_better", "priority", "set_by_load", "in_use"),
            *("low", "high", "precision", "nominal", "own_nominals", "advice_en", "advice_ru"),
        ]


class MonthStateSerializer(s.Serializer):
    month = _month()
    records = s.DictField(child=s.IntegerField(), help_text="How many boilers, turbines and units have a record.")
    closed = s.BooleanField()


class ObjectMonthSerializer(s.Serializer):
    unit = s.CharField(max_length=200, help_text="The name of the boiler, turbine or unit, in any known spelling.")
    ran = s.BooleanField(required=False, help_text="Left out, it follows from the values: zero output is no running.")
    values = s.DictField(
        child=Number(allow_null=True), required=False, help_text="By the indicator's code. Null or absent is not known."
    )
    output_mwh = Number(min_value=0, required=False, allow_null=True)
    fuel_tonnes = Number(min_value=0, required=False, allow_null=True, help_text="Of standard fuel.")


class MonthUpdateSerializer(s.Serializer):
    objects = ObjectMonthSerializer(many=True, help_text="Each replaces that object's month. Others are left alone.")
    version = s.CharField(required=False, help_text="As last read: if the month has changed since, the answer is 409.")
    reason = s.CharField(required=False, allow_blank=True, max_length=300, help_text="Kept in the month's history.")
    dry_run = s.BooleanField(required=False, help_text="Give the month and its slips as they would be; store nothing.")
    confirm_slips = s.BooleanField(required=False, help_text="The values that look like slips are checked and right.")


class SlipSerializer(s.Serializer):
    unit = s.CharField()
    indicator = s.CharField()
    value = s.FloatField()
    cause = s.ChoiceField(CAUSES)
    reference = s.FloatField(help_text="The limit that was passed, the gross efficiency, or the usual value.")
    reason = s.CharField()


class IndicatorMonthSerializer(s.Serializer):
    kind = s.ChoiceField(KINDS)
    month = _month()
    closed = s.BooleanField()
    version = s.CharField()
    objects = ObjectMonthSerializer(many=True)
    slips = SlipSerializer(many=True)


class KindQuery(s.Serializer):
    kind = s.ChoiceField(KINDS, default=KINDS[0])


class RankingQuery(KindQuery):
    period = s.RegexField(
        f"^{PERIOD_PATTERN}$", required=False, help_text="2024-03, 2024-Q1 or 2024. Default: the latest month."
    )
    all_indicators = s.BooleanField(default=False, help_text="Count the dependent indicators too.")


class OperationQuery(KindQuery):
    month = _month(required=False, help_text="Default: the latest.")


class QualityQuery(KindQuery):
    unit = s.CharField(max_length=200)
    before = _month()
    after = _month()


class WeakLinkSerializer(s.Serializer):
    indicator = s.CharField()
    deviation = s.FloatField(help_text="From the plant's mean, in standard deviations.")
    actual = s.FloatField()
    recommended = s.FloatField()


class DependenceSerializer(s.Serializer):
    indicator = s.CharField()
    on = s.CharField()
    correlation = s.FloatField()
    critical = s.FloatField()


class StandingSerializer(s.Serializer):
    unit = s.CharField()
    score = s.FloatField()
    place = s.IntegerField()
    place_span = s.ListField(child=s.IntegerField(), min_length=2, max_length=2, help_text="Without any one indicator.")
    risk = s.FloatField(allow_null=True, help_text="The chance of a score so far out if the objects were alike.")
    missing = _codes("Kept indicators that it has no value of.")
    months = s.IntegerField(help_text="How many months its values rest on.")
    fuel_lost_tonnes = s.FloatField(allow_null=True)
    weak_links = WeakLinkSerializer(many=True)


class DriftSerializer(s.Serializer):
    unit = s.CharField()
    indicator = s.CharField()
    months = s.IntegerField()
    first_gap = s.FloatField(help_text="The object's value less the plant's median.")
    last_gap = s.FloatField()
    size = s.FloatField(help_text="The fall, in standard deviations over the objects.")


class RankingSerializer(s.Serializer):
    kind = s.ChoiceField(KINDS)
    period = s.CharField()
    indicators = _codes("Those that the scores are made of.")
    dependent = DependenceSerializer(many=True)
    flat = _codes("Those whose range is within their measuring precision.")
    main_causes = _codes("By the sum of the bad group's shortfalls, largest first.")
    units = StandingSerializer(many=True, help_text="Best first.")
    drifts = DriftSerializer(many=True, help_text="Indicators that have fallen steadily behind over the last year.")


class MarkSerializer(s.Serializer):
    unit = s.CharField()
    mark = s.FloatField(min_value=1, max_value=5)
    place = s.IntegerField()
    grades = s.DictField(child=s.IntegerField())
    worsened = _codes("Since the month before.")
    condition_score = s.FloatField(allow_null=True, help_text="The mean score of the last twelve months.")
    condition_place = s.IntegerField(allow_null=True)


class MovementSerializer(s.Serializer):
    indicator = s.CharField()
    improved = s.IntegerField()
    worsened = s.IntegerField()
    unchanged = s.IntegerField()


class OperationQualitySerializer(s.Serializer):
    kind = s.ChoiceField(KINDS)
    month = _month()
    units = MarkSerializer(many=True, help_text="Best first.")
    movements = MovementSerializer(many=True)


class GradeSerializer(s.Serializer):
    indicator = s.CharField()
    before = s.FloatField()
    plant_mean_before = s.FloatField()
    plant_best_before = s.FloatField(allow_null=True)
    after = s.FloatField()
    change = s.IntegerField(min_value=-1, max_value=1, help_text="1 improved, -1 worsened.")
    grade = s.IntegerField(min_value=2, max_value=5)


class WorkQualitySerializer(s.Serializer):
    meets = s.BooleanField()
    improved = s.IntegerField()
    worsened = s.IntegerField()
    grades = GradeSerializer(many=True)
    ungraded = _codes("Known on one side only.")


class WorkSerializer(s.Serializer):
    kind = s.ChoiceField(KINDS)
    unit = s.CharField()
    work = s.ChoiceField(Work.values)
    start = s.DateField()
    end = s.DateField(allow_null=True, help_text="Null while it lasts.")
    before = _month()
    after = _month(allow_null=True)
    missing = s.ListField(child=_month(), help_text="Those of the two months that have no indicators.")
    meets = s.BooleanField(allow_null=True, help_text="Null until both months are there.")
