"""The results. Too little data is 404, with the reason."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api import PlantApiMixin
from core.plants.access import Action
from core.plants.equipment import Directory
from tte_analysis.api import serializers as shapes
from tte_analysis.api.months import indicators_schema
from tte_analysis.models import Work
from tte_analysis.periods import Period, parse_month
from tte_analysis.services import documents
from tte_analysis.services.books import Books, latest_month
from tte_analysis.services.comparison import PlantComparison, TooLittleData, compare
from tte_analysis.services.works import Subject, judge_work, outcomes


class ResultView(PlantApiMixin, APIView):
    read_action = Action.VIEW_INDICATORS

    def handle_exception(self, exc: Exception) -> Response:
        return super().handle_exception(exceptions.NotFound(str(exc)) if isinstance(exc, TooLittleData) else exc)

    def asked(self, shape: type[serializers.Serializer]) -> dict[str, Any]:
        query = shape(data=self.request.query_params.dict())
        query.is_valid(raise_exception=True)
        return query.validated_data

    def comparison(self, kind: str, code: str | None, all_indicators: bool = False) -> PlantComparison:
        today = self.plant.now().date()
        period = Period.parse(code) if code else Period(latest_month(self.plant, kind) or today.replace(day=1))
        return compare(Books.up_to(self.plant, period), kind, period, all_indicators=all_indicators)


@indicators_schema
class Ranking(ResultView):
    """The ranking of a month, a quarter or a year, with each object's weak links."""

    read_action = Action.VIEW_RANKING

    @extend_schema(parameters=[shapes.RankingQuery], responses=shapes.RankingSerializer)
    def get(self, request: Request) -> Response:
        asked = self.asked(shapes.RankingQuery)
        comparison = self.comparison(asked["kind"], asked.get("period"), asked["all_indicators"])
        return Response(documents.plant_ranking_document(comparison))


@indicators_schema
class OperationQuality(ResultView):
    """How well each crew ran its object in a month."""

    @extend_schema(parameters=[shapes.OperationQuery], responses=shapes.OperationQualitySerializer)
    def get(self, request: Request) -> Response:
        asked = self.asked(shapes.OperationQuery)
        return Response(documents.operation_document(self.comparison(asked["kind"], asked.get("month"))))


@indicators_schema
class WorkQuality(ResultView):
    """The grades of a repair or a spell in conservation, by any two months of an object."""

    @extend_schema(parameters=[shapes.QualityQuery], responses=shapes.WorkQualitySerializer)
    def get(self, request: Request) -> Response:
        asked = self.asked(shapes.QualityQuery)
        item = Directory(self.plant).find(asked["unit"], [asked["kind"]])
        if item is None:
            raise exceptions.NotFound(_("The plant has no such object: “%(name)s”.") % {"name": asked["unit"]})
        subject = Subject(item, Work.REPAIR, parse_month(asked["before"]), parse_month(asked["after"]))
        return Response(
            documents.quality_document(judge_work(Books(self.plant, subject.before, subject.after), subject))
        )


@indicators_schema
class Works(PlantApiMixin, generics.GenericAPIView):
    """The repairs and long idle spells in the event log, the latest first, each with its months and its verdict."""

    read_action = Action.VIEW_INDICATORS
    serializer_class = shapes.WorkSerializer
    filter_backends = ()

    @extend_schema(operation_id="works_list", responses=shapes.WorkSerializer(many=True))
    def get(self, request: Request) -> Response:
        page = self.paginate_queryset(outcomes(Books.whole(self.plant)))
        return self.get_paginated_response([documents.work_document(each) for each in page or ()])
