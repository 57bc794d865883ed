"""Recommendations by REST."""

from typing import Any

import django_filters
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import PlantApiMixin
from core.errors import UserError
from core.plants.access import Action
from tte_analysis.actions.forms import NOTE_LENGTH
from tte_analysis.actions.models import CLOSED, Recommendation, State
from tte_analysis.actions.services import steps


class RecommendationSerializer(serializers.ModelSerializer):
    kind = serializers.CharField(source="equipment.kind")
    name = serializers.CharField(source="equipment.name")
    indicator = serializers.CharField(source="indicator.code")
    advice = serializers.CharField(source="indicator.advice", allow_blank=True)
    state = serializers.CharField(help_text=", ".join(State.values))
    assignee = serializers.CharField(source="assignee.username", allow_null=True)
    outcome = serializers.CharField(allow_blank=True, help_text="improved, unchanged, worsened, or empty")

    class Meta:
        model = Recommendation
        fields = [
            "id", "equipment", "kind", "name", "indicator", "advice", "since", "month", "actual", "target", "deviation",
            "doubtful", "state", "assignee", "note", "closed_at", "version",
            "outcome", "outcome_month", "outcome_actual", "outcome_target",
        ]  # fmt: skip


class AcknowledgementSerializer(serializers.Serializer):
    version = serializers.IntegerField(required=False, help_text="As last read; 409 if it has changed since.")


class AssignmentSerializer(AcknowledgementSerializer):
    assignee = serializers.CharField(max_length=150, help_text="A username.")
    note = serializers.CharField(required=False, allow_blank=True, max_length=NOTE_LENGTH)


class DecisionSerializer(AcknowledgementSerializer):
    decision = serializers.ChoiceField([state.value for state in CLOSED], source="state")
    note = serializers.CharField(required=False, allow_blank=True, max_length=NOTE_LENGTH)


class RecommendationFilter(django_filters.FilterSet):
    state = django_filters.MultipleChoiceFilter(choices=[(value, value) for value in State.values])
    kind = django_filters.CharFilter("equipment__kind")
    name = django_filters.CharFilter("equipment__name")


class RecommendationView(PlantApiMixin, generics.GenericAPIView):
    read_action = Action.VIEW_RANKING
    serializer_class: type[serializers.BaseSerializer] = RecommendationSerializer

    def get_queryset(self) -> QuerySet[Recommendation]:
        if getattr(self, "swagger_fake_view", False):
            return Recommendation.objects.none()
        return steps.visible(self.plant, self.grants)


class RecommendationList(RecommendationView, generics.ListAPIView):
    """Weak links to mend, the newest first. An operator sees those of their own machine."""

    filterset_class = RecommendationFilter


class RecommendationDetail(RecommendationView, generics.RetrieveAPIView):
    """One recommendation, with its outcome once a later month is in."""


class StepView(RecommendationView):
    write_action = Action.ASSIGN_ACTIONS

    @extend_schema(responses=RecommendationSerializer)
    def post(self, request: Request, pk: int) -> Response:
        found, given = self.get_object(), self.get_serializer(data=request.data)
        given.is_valid(raise_exception=True)
        self.take_step(found, **given.validated_data)
        return Response(RecommendationSerializer(found).data)

    def take_step(self, found: Recommendation, **given: Any) -> None:
        raise NotImplementedError


class Assign(StepView):
    """Give a recommendation to one of the staff, or to the machine's operator."""

    serializer_class = AssignmentSerializer

    def take_step(self, found: Recommendation, **given: Any) -> None:
        assignee = User.objects.filter(username=given.pop("assignee")).first()
        if assignee is None:
            raise UserError(_("This person does not work on this machine."))
        steps.assign(found, self.user, assignee, **given)


class Acknowledge(StepView):
    """For the machine's operator, the person it is assigned to, or the head of the shop."""

    write_action = Action.VIEW_RANKING
    serializer_class = AcknowledgementSerializer

    def check_object_permissions(self, request: Request, obj: Recommendation) -> None:
        if not steps.may_acknowledge(obj, self.grants):
            raise PermissionDenied(_("Your role in this plant does not allow this."))

    def take_step(self, found: Recommendation, **given: Any) -> None:
        steps.acknowledge(found, self.user, **given)


class Close(StepView):
    """Mark a recommendation as done, or decline it with the reason in `note`."""

    serializer_class = DecisionSerializer

    def take_step(self, found: Recommendation, **given: Any) -> None:
        steps.close(found, self.user, **given)
