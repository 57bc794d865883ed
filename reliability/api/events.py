"""Events by REST."""

from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import PlantApiMixin
from core.plants.access import Action
from reliability.api.event_shapes import EventShape, FilterShape, SeenVersionShape, VersionShape
from reliability.models import Event
from reliability.services import events as editing
from reliability.services.finding import EventQuery, Machines, find_events
from reliability.services.history import versions


class EventResource(PlantApiMixin, GenericAPIView):
    read_action = Action.VIEW_RELIABILITY
    write_action = Action.RECORD_EVENTS
    serializer_class = EventShape
    filter_backends = ()

    @cached_property
    def machines(self) -> Machines:
        return Machines(self.plant)

    def event(self, pk: int) -> Event:
        return get_object_or_404(Event.objects.select_related("plant", "equipment"), plant=self.plant, pk=pk)

    def sent(self, **options: Any) -> dict[str, Any]:
        shape = self.get_serializer(data=self.request.data, **options)
        shape.is_valid(raise_exception=True)
        return dict(shape.validated_data)

    def handle_exception(self, error: Exception) -> Response:
        if isinstance(error, editing.BadEvent):
            return Response({"detail": str(error), error.field: [str(error)]}, status=400)
        return super().handle_exception(error)


class Events(EventResource):
    @extend_schema(operation_id="events_list", parameters=[FilterShape], responses=EventShape(many=True))
    def get(self, request: Request) -> Response:
        """The log's rows as they are stored, not joined into outages; the latest first."""
        asked = FilterShape(data=request.query_params)
        asked.is_valid(raise_exception=True)
        page = self.paginate_queryset(find_events(self.plant, EventQuery(**asked.validated_data)))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    @extend_schema(responses={201: EventShape})
    def post(self, request: Request) -> Response:
        """Record an event: `start` with `end`, with `hours` or alone (still open), or only `hours` (undated)."""
        values = self.sent()
        values.pop("version", None)
        return Response(self.get_serializer(editing.add_event(self.plant, self.user, values)).data, status=201)


class OneEvent(EventResource):
    def get(self, request: Request, pk: int) -> Response:
        return Response(self.get_serializer(self.event(pk)).data)

    def patch(self, request: Request, pk: int) -> Response:
        """Correct an event, or close it by sending its `end`. Send the `version` you read to be told if it changed."""
        event, values = self.event(pk), self.sent(partial=True)
        version = values.pop("version", None)
        return Response(self.get_serializer(editing.correct_event(event, self.user, values, version)).data)

    @extend_schema(parameters=[SeenVersionShape], responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        seen = SeenVersionShape(data=request.query_params)
        seen.is_valid(raise_exception=True)
        editing.delete_event(self.event(pk), self.user, seen.validated_data.get("version"))
        return Response(status=204)


class EventHistory(EventResource):
    pagination_class = None

    @extend_schema(responses=VersionShape(many=True))
    def get(self, request: Request, pk: int) -> Response:
        """Who changed the event and how, the latest first."""
        return Response(VersionShape(versions(self.event(pk)), many=True).data)
