"""What clients pull: approved setpoints, and calculations that store nothing."""

import datetime as dt
from typing import Any, NamedTuple

from django.core.cache import cache
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core import formats
from core.api import PlantApiMixin
from core.plants.access import Action
from loaddispatch.api.fields import (
    CONDITIONAL,
    NOT_MODIFIED,
    Megawatts,
    ModeField,
    Moment,
    check_year,
    conditional,
    etag_of,
)
from loaddispatch.methods.sharing import Mode
from loaddispatch.services import calculation
from loaddispatch.services.in_force import day_in_force, in_force, last_change

_KEPT_FOR = dt.timedelta(seconds=1)


class SetpointSerializer(serializers.Serializer):
    unit = serializers.CharField()
    mw = serializers.FloatField()


class ApprovedIntervalSerializer(serializers.Serializer):
    plant_mw = serializers.FloatField(source="slot.interval.plant_mw")
    mode = ModeField(source="slot.interval.plan.mode")
    valid_from = serializers.DateTimeField(source="slot.start", help_text="When these setpoints begin to hold.")
    valid_until = serializers.DateTimeField(source="slot.end", help_text="When they end. Never use them after it.")
    plan = serializers.IntegerField(source="slot.interval.plan_id")
    approved_by = serializers.CharField(source="slot.interval.plan.approved_by")
    approved_at = serializers.DateTimeField(source="slot.interval.plan.approved_at")
    stale = serializers.BooleanField(help_text="A unit has started or stopped, or a limit has changed, since approval.")
    stale_reason = serializers.SerializerMethodField()
    setpoints = SetpointSerializer(many=True, source="slot.interval.setpoints")

    def get_stale_reason(self, approved: Any) -> str | None:
        return approved.stale_reason or None


class SetpointsSerializer(ApprovedIntervalSerializer):
    plant = serializers.CharField(source="plan.plant.code")


class AtSerializer(serializers.Serializer):
    at = Moment(required=False, help_text="Now, unless given. A time with no offset is on the plant's clock.")


class _Answer(NamedTuple):
    document: dict[str, Any]
    etag: str
    made_at: dt.datetime
    valid_from: dt.datetime
    valid_until: dt.datetime


class Setpoints(PlantApiMixin, APIView):
    """The approved plan's setpoints for now, or for a time. With no approved plan for that time, 404."""

    read_action = Action.READ_SETPOINTS

    @extend_schema(parameters=[AtSerializer, *CONDITIONAL], responses={200: SetpointsSerializer, 304: NOT_MODIFIED})
    def get(self, request: Request) -> Response:
        moment = _valid(AtSerializer(data=request.query_params.dict())).get("at") if request.query_params else None
        answer = self._answer(moment) if moment else self._answer_for_now()
        return conditional(request, answer.document, answer.etag)

    def _answer_for_now(self) -> _Answer:
        """Clients poll many times a second, and checking a plan against the plant takes several queries.

        So the answer is kept, until the audit trail shows any change in the plant, or for a second.
        """
        key, now = f"setpoints:{self.plant.pk}:{get_language()}", timezone.now()
        change = last_change(self.plant)
        seen, kept = cache.get(key, (None, None))
        if kept and seen == change and kept.valid_from <= now < kept.valid_until:
            # Of the polls that find it a second old, one renews it; the others would only slow that one down.
            is_fresh = abs(now - kept.made_at) < _KEPT_FOR
            if is_fresh or not cache.add(f"{key}:renewing:{kept.made_at.timestamp()}", True, timeout=1):
                return kept
        answer = self._answer(now)
        cache.set(key, (change, answer))
        return answer

    def _answer(self, moment: dt.datetime) -> _Answer:
        approved = in_force(self.plant, moment, ahead=dt.timedelta())
        if approved is None:
            when = formats.moment(moment, self.plant.zone)
            raise exceptions.NotFound(_("There is no approved plan for %(time)s.") % {"time": when})
        document = dict(SetpointsSerializer(approved).data)
        return _Answer(document, etag_of(document), moment, approved.slot.start, approved.slot.end)


class DateSerializer(serializers.Serializer):
    date = serializers.DateField(required=False, validators=[check_year], help_text="The plant's today, unless given.")


class DayPlanSerializer(serializers.Serializer):
    plant = serializers.CharField()
    date = serializers.DateField()
    intervals = ApprovedIntervalSerializer(many=True)


class DayPlan(PlantApiMixin, APIView):
    """All that is approved for one day, interval by interval. With nothing approved for that day, 404."""

    read_action = Action.READ_SETPOINTS

    @extend_schema(parameters=[DateSerializer, *CONDITIONAL], responses={200: DayPlanSerializer, 304: NOT_MODIFIED})
    def get(self, request: Request) -> Response:
        day = _valid(DateSerializer(data=request.query_params.dict())).get("date") or self.plant.now().date()
        intervals = day_in_force(self.plant, day)
        if not intervals:
            raise exceptions.NotFound(_("There is no approved plan for %(time)s.") % {"time": formats.date(day)})
        document = DayPlanSerializer({"plant": self.plant.code, "date": day, "intervals": intervals}).data
        return conditional(request, document, etag_of(document))


class DistributeSerializer(AtSerializer):
    plant_mw = Megawatts()
    mode = ModeField(default=Mode.CONDITION.value)


class DistributionSerializer(serializers.Serializer):
    plant = serializers.CharField()
    plant_mw = serializers.FloatField(help_text="Rounded to 0.1 MW.")
    mode = ModeField()
    setpoints = SetpointSerializer(many=True)
    fuel = serializers.FloatField(allow_null=True, help_text="Per hour; null unless every running unit has a curve.")
    fuel_equal = serializers.FloatField(allow_null=True)
    scores_month = serializers.DateField(allow_null=True)
    notes = serializers.ListField(child=serializers.CharField())


class Distribute(PlantApiMixin, APIView):
    """Shares a load among the running units and stores nothing, so a read-only token may call it."""

    read_action = Action.READ_SETPOINTS

    @extend_schema(request=DistributeSerializer, responses=DistributionSerializer)
    def post(self, request: Request) -> Response:
        asked = _valid(DistributeSerializer(data=request.data))
        basis = calculation.basis_at(self.plant, asked.get("at"))
        sharing, equal = (
            calculation.distribute(basis.running, asked["plant_mw"], mode, basis.standby)
            for mode in (Mode(asked["mode"]), Mode.EQUAL)
        )
        answer = {
            "plant": self.plant.code,
            "plant_mw": sharing.plant_mw,
            "mode": asked["mode"],
            "setpoints": [
                {"unit": unit.name, "mw": mw} for unit, mw in zip(basis.running, sharing.setpoints_mw, strict=True)
            ],
            "fuel": sharing.fuel,
            "fuel_equal": equal.fuel,
            "scores_month": basis.scores_month,
            "notes": calculation.caveats([basis]).sentences(),
        }
        return Response(DistributionSerializer(answer).data)


def _valid(serializer: serializers.Serializer) -> dict[str, Any]:
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data
