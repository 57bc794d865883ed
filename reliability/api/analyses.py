"""Stored analyses. A token belongs to one plant, so pooled ones are neither started nor shown here."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_serializer
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import Finite, PlantApiMixin
from core.jobs.api import JobSerializer
from core.plants.access import Action
from core.results import from_json, to_json
from reliability.kinds import all_kinds
from reliability.methods.rules import Engine, Rule
from reliability.models import Analysis
from reliability.services import analyses
from reliability.services.study import GREATEST_ALPHA, LEAST_ALPHA, LONGEST_JOIN_MINUTES, Settings
from reliability.states import STATES

MOST_ITEMS = 100


def _storable_names(given: dict[str, Any]) -> None:
    for name in given:
        serializers.CharField().run_validation(name)


def _lists_by_attribute(child: serializers.Field, help_text: str) -> serializers.DictField:
    lists = serializers.ListField(child=child, max_length=MOST_ITEMS)
    return serializers.DictField(child=lists, required=False, validators=[_storable_names], help_text=help_text)


@extend_schema_serializer(component_name="AnalysisSettings")
class AnalysisOrder(serializers.Serializer):
    kind = serializers.ChoiceField(list(all_kinds()), default="outages")
    attributes = serializers.ListField(
        child=serializers.CharField(), required=False, max_length=MOST_ITEMS, help_text="By default, `unit`."
    )
    since = serializers.DateField(required=False, allow_null=True, help_text="Outages that began on this day or later.")
    until = serializers.DateField(required=False, allow_null=True, help_text="Not included.")
    states = serializers.ListField(
        child=serializers.ChoiceField(["all", *(state.value for state in STATES)]),
        required=False,
        min_length=1,
        help_text="Families or finer states. By default, `forced`.",
    )
    rule = serializers.ChoiceField([rule.value for rule in Rule], required=False)
    engine = serializers.ChoiceField([engine.value for engine in Engine], required=False)
    alpha = Finite(required=False, min_value=LEAST_ALPHA, max_value=GREATEST_ALPHA)
    join_minutes = Finite(required=False, min_value=0, max_value=LONGEST_JOIN_MINUTES)
    deratings = serializers.BooleanField(required=False, help_text="Count deratings as outages too.")
    bands = _lists_by_attribute(Finite(), "Inner edges for a numeric attribute. An empty list keeps each value apart.")
    only = _lists_by_attribute(serializers.CharField(), "Take only the events with one of these varieties.")
    capacity_from_mw = Finite(required=False, allow_null=True, min_value=0)
    capacity_to_mw = Finite(required=False, allow_null=True, min_value=0)
    varieties = _lists_by_attribute(
        serializers.CharField(), "For `individual`, the object's variety of each attribute; for `unions`, one to test."
    )


@extend_schema_serializer(component_name="AnalysisInBrief")
class Brief(serializers.ModelSerializer[Analysis]):
    outdated = serializers.SerializerMethodField(help_text="Its data have changed since.")

    class Meta:
        model = Analysis
        fields: tuple[str, ...] = ("id", "kind", "created_at", "settings", "summary", "outdated")
        read_only_fields = fields

    @extend_schema_field(bool)
    def get_outdated(self, analysis: Analysis) -> bool:
        return analysis.pk in self.context["outdated"]


@extend_schema_serializer(component_name="Analysis")
class Whole(Brief):
    result = serializers.DictField(
        read_only=True, help_text="`sample` describes the pool, and `parts` holds the answer for each attribute."
    )

    class Meta(Brief.Meta):
        fields = read_only_fields = (*Brief.Meta.fields, "seed", "version", "fingerprint", "result")


class AnalysisView(PlantApiMixin, generics.GenericAPIView[Analysis]):
    read_action, write_action = Action.VIEW_RELIABILITY, Action.ANALYSE
    queryset = Analysis.objects.none()

    def get_queryset(self) -> QuerySet[Analysis]:
        if getattr(self, "swagger_fake_view", False):
            return Analysis.objects.none()
        return analyses.unpooled(self.plant).prefetch_related("pooled")


class Analyses(AnalysisView):
    serializer_class = Brief

    @extend_schema(operation_id="analyses_list", responses=Brief(many=True))
    def get(self, request: Request) -> Response:
        """Stored analyses, newest first."""
        page = self.paginate_queryset(self.get_queryset().defer("result")) or []
        return self.get_paginated_response(Brief(page, many=True, context={"outdated": analyses.outdated(page)}).data)

    @extend_schema(request=AnalysisOrder, responses={202: JobSerializer})
    def post(self, request: Request) -> Response:
        """Start an analysis. Ask for the job until it is done: its `result` then holds the analysis's id."""
        order = AnalysisOrder(data=request.data)
        order.is_valid(raise_exception=True)
        given = dict(order.validated_data)
        method = all_kinds()[given.pop("kind")].method
        if given.get("varieties"):
            given.setdefault("attributes", list(given["varieties"]) if method.per_attribute else [])
        job = analyses.start(self.plant, self.user, method, from_json(Settings, to_json(given)))
        return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED)


class OneAnalysis(AnalysisView):
    serializer_class = Whole

    def get(self, request: Request, pk: int) -> Response:
        """One analysis with its whole result."""
        analysis = self.get_object()
        return Response(Whole(analysis, context={"outdated": analyses.outdated([analysis])}).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        analyses.remove(self.get_object(), self.user)
        return Response(status=status.HTTP_204_NO_CONTENT)
