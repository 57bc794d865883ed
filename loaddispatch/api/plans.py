"""Plans, drafts among them, for the staff's own scripts."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import PlantApiMixin
from core.plants.access import Action
from loaddispatch.api.fields import Megawatts, ModeField, Moment
from loaddispatch.api.setpoints import SetpointSerializer
from loaddispatch.methods.sharing import Mode
from loaddispatch.models import Plan, PlanInterval
from loaddispatch.schedule import MOST_PERIODS, Period
from loaddispatch.services import plans


class PlanIntervalSerializer(serializers.ModelSerializer):
    setpoints = SetpointSerializer(many=True, read_only=True)

    class Meta:
        model = PlanInterval
        fields = ["start", "end", "plant_mw", "setpoints", "moved_by_ramps", "fuel", "fuel_equal"]


class PlanSerializer(serializers.ModelSerializer):
    mode = ModeField()

    class Meta:
        model = Plan
        fields = [
            "id",
            "mode",
            "valid_from",
            "valid_until",
            "author",
            "created_at",
            "approval",
            "approved_by",
            "approved_at",
        ]


class WholePlanSerializer(PlanSerializer):
    intervals = PlanIntervalSerializer(many=True, read_only=True)

    class Meta(PlanSerializer.Meta):
        fields = [*PlanSerializer.Meta.fields, "intervals"]


class SchedulePeriodSerializer(serializers.Serializer):
    start = Moment()
    end = Moment()
    plant_mw = Megawatts()


class NewPlanSerializer(serializers.Serializer):
    mode = ModeField(default=Mode.CONDITION.value)
    schedule: Any = serializers.ListField(child=SchedulePeriodSerializer(), min_length=1, max_length=MOST_PERIODS)


class ApprovalSerializer(serializers.Serializer):
    last_approval = serializers.IntegerField(
        required=False,
        min_value=0,
        help_text="The highest `approval` that you have seen. A later one for this plan's time gives 409.",
    )


class PlanView(PlantApiMixin, generics.GenericAPIView):
    read_action = Action.VIEW_PLANS
    write_action = Action.DRAFT_PLANS
    serializer_class: Any = WholePlanSerializer
    queryset = Plan.objects.none()

    def get_queryset(self) -> QuerySet[Plan]:
        return Plan.objects.filter(plant=getattr(self, "plant", None))


@extend_schema_view(post=extend_schema(request=NewPlanSerializer, responses={201: WholePlanSerializer}))
class PlanList(PlanView, generics.ListAPIView):
    """Plans, the newest first. A posted schedule, whose intervals must follow each other, becomes a draft."""

    serializer_class = PlanSerializer

    def post(self, request: Request) -> Response:
        asked = NewPlanSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        schedule = [Period(**period) for period in asked.validated_data["schedule"]]
        plan = plans.draft(self.plant, self.user, schedule, Mode(asked.validated_data["mode"]))
        return Response(WholePlanSerializer(plan).data, status=201)


class PlanDetail(PlanView, generics.RetrieveDestroyAPIView):
    """One plan with its intervals. Only a draft can be deleted."""

    def perform_destroy(self, instance: Plan) -> None:
        plans.discard(instance, self.user)


class ApprovePlan(PlanView):
    """Puts a draft in force. It supersedes earlier plans for the time that it covers."""

    write_action = Action.APPROVE_PLANS

    @extend_schema(request=ApprovalSerializer, responses=WholePlanSerializer)
    def post(self, request: Request, pk: int) -> Response:
        draft = self.get_object()
        asked = ApprovalSerializer(data=request.data)
        asked.is_valid(raise_exception=True)
        plan = plans.approve(draft, self.user, asked.validated_data.get("last_approval"))
        return Response(WholePlanSerializer(plan).data)
