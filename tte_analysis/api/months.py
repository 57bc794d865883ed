"""The catalogue and the months."""

import datetime as dt
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import exceptions, generics
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core import formats
from core.api import PlantApiMixin
from core.plants.access import Action
from tte_analysis.api.serializers import (
    IndicatorMonthSerializer,
    IndicatorSerializer,
    MonthStateSerializer,
    MonthUpdateSerializer,
)
from tte_analysis.indicators import KINDS
from tte_analysis.models import CatalogueItem
from tte_analysis.periods import MONTH_PATTERN, month_code
from tte_analysis.services.documents import entries_in, sheet_document
from tte_analysis.services.history import month_states
from tte_analysis.services.months import Sheet, save_entries, save_sheet

indicators_schema = extend_schema(tags=["indicators"])


@indicators_schema
class Catalogue(PlantApiMixin, generics.ListAPIView):
    """The plant's catalogue of monthly indicators."""

    read_action = Action.VIEW_INDICATORS
    serializer_class = IndicatorSerializer
    queryset = CatalogueItem.objects.none()
    pagination_class = None

    def get_queryset(self) -> QuerySet[CatalogueItem]:
        return self.plant.indicators.order_by("kind", "priority")


@indicators_schema
class Months(PlantApiMixin, APIView):
    """Every month from the first that has indicators to the last, the latest first."""

    read_action = Action.VIEW_INDICATORS

    @extend_schema(operation_id="months_list", responses=MonthStateSerializer(many=True))
    def get(self, request: Request) -> Response:
        return Response([vars(each) | {"month": month_code(each.month)} for each in month_states(self.plant)])


@extend_schema(
    tags=["indicators"],
    parameters=[
        OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=KINDS),
        OpenApiParameter("month", str, OpenApiParameter.PATH, pattern=f"^{MONTH_PATTERN}$"),
    ],
)
class Month(PlantApiMixin, APIView):
    read_action = Action.VIEW_INDICATORS
    write_action = Action.EDIT_MONTHS

    @extend_schema(responses=IndicatorMonthSerializer)
    def get(self, request: Request, kind: str, month: dt.date) -> Response:
        """One month of the boilers, the turbines or the units, with its probable slips."""
        sheet = Sheet(self.plant, kind, month)
        if not sheet.entries:
            raise exceptions.NotFound(_("No indicators for %(months)s") % {"months": formats.month(month)})
        return Response(sheet_document(sheet))

    @extend_schema(request=MonthUpdateSerializer, responses=IndicatorMonthSerializer)
    def put(self, request: Request, kind: str, month: dt.date) -> Response:
        """Store the objects given, all or none. A closed month answers 409."""
        serializer = MonthUpdateSerializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        asked: dict[str, Any] = serializer.validated_data
        sheet = Sheet(self.plant, kind, month)
        typed = entries_in(sheet, asked["objects"])
        if asked.get("dry_run"):
            return Response(sheet_document(sheet, typed))
        options = {name: asked[name] for name in ("version", "reason") if name in asked}
        save_sheet(self.plant, self.user, kind, month, typed, confirm=asked.get("confirm_slips", False), **options)
        return Response(sheet_document(Sheet(self.plant, kind, month)))

    @extend_schema(responses={204: None})
    def delete(self, request: Request, kind: str, month: dt.date) -> Response:
        """Remove the records of this kind and month. Their history is kept."""
        save_entries(self.plant, self.user, {(pk, month): None for pk in Sheet(self.plant, kind, month).entries})
        return Response(status=204)
