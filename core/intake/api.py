"""Imports by REST: send a file, read its preview, correct it, confirm."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, status
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import PlantApiMixin
from core.intake import serializers, services
from core.intake.choices import Choices
from core.intake.importing import importers
from core.intake.models import Upload
from core.intake.services import downloads, uploads
from core.jobs.api import JobSerializer
from core.plants.access import Action
from core.reports.responses import CONTENT_TYPES, download
from core.reports.workbook import table_workbook

_WORKBOOK = {(200, CONTENT_TYPES["xlsx"]): OpenApiTypes.BINARY}


class ImportView(PlantApiMixin, generics.GenericAPIView[Upload]):
    read_action = write_action = Action.VIEW_PLANT
    serializer_class: Any = serializers.ImportDetailSerializer
    queryset = Upload.objects.none()

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        self.kinds = [kind for kind, importer in importers().items() if importer.action in self.allowed]
        if not self.kinds:
            self.require(Action.IMPORT_DATA)

    def get_object(self) -> Upload:
        upload = get_object_or_404(uploads.uploads_of(self.plant), pk=self.kwargs["pk"])
        self.require(upload.importer.action)
        return upload


class UploadList(ImportView, mixins.ListModelMixin):
    serializer_class = serializers.ImportSerializer
    parser_classes = [MultiPartParser]

    def get_queryset(self) -> QuerySet[Upload]:
        return uploads.uploads_of(self.plant).filter(kind__in=self.kinds).defer("preview")

    def get(self, request: Request) -> Response:
        """Uploaded files, newest first."""
        return self.list(request)

    @extend_schema(request=serializers.ImportFileSerializer, responses={201: serializers.ImportDetailSerializer})
    def post(self, request: Request) -> Response:
        """Send a file. Nothing is imported until it is confirmed. A big file's preview comes when its `job` is done."""
        sent = serializers.ImportFileSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        self.require(importers()[sent.validated_data["kind"]].action)
        upload = services.receive(self.plant, self.user, sent.validated_data["kind"], sent.validated_data["file"])
        services.refresh(upload, self.user)
        return Response(serializers.ImportDetailSerializer(upload).data, status.HTTP_201_CREATED)


class UploadDetail(ImportView):
    def get(self, request: Request, pk: int) -> Response:
        """One upload, with its preview."""
        upload = self.get_object()
        uploads.current_preview(upload, self.user)
        return Response(self.get_serializer(upload).data)

    @extend_schema(request=serializers.ImportChoicesSerializer)
    def patch(self, request: Request, pk: int) -> Response:
        """Correct how the file is read, or answer its questions. The preview is worked out again."""
        upload = self.get_object()
        sent = serializers.ImportChoicesSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        services.correct(upload, self.user, Choices.load(upload.choices | sent.validated_data))
        return Response(self.get_serializer(upload).data)

    def delete(self, request: Request, pk: int) -> Response:
        """Discard a file that has not been imported."""
        services.discard(self.get_object())
        return Response(status=status.HTTP_204_NO_CONTENT)


class Confirm(ImportView):
    @extend_schema(request=serializers.ImportConfirmSerializer, responses={202: JobSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Import the file as previewed: all of it or none."""
        upload = self.get_object()
        sent = serializers.ImportConfirmSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        services.confirm(upload, self.user, **sent.validated_data)
        return Response(JobSerializer(upload.job).data, status.HTTP_202_ACCEPTED)


class Undo(ImportView):
    @extend_schema(request=None, responses={202: JobSerializer})
    def post(self, request: Request, pk: int) -> Response:
        """Take a whole import back."""
        upload = self.get_object()
        services.request_undo(upload, self.user)
        return Response(JobSerializer(upload.job).data, status.HTTP_202_ACCEPTED)


class Original(ImportView):
    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The file as it was sent."""
        upload = self.get_object()
        response = download(upload.content(), upload.name)
        response["Content-Type"] = "application/octet-stream"
        return response


class BadRows(ImportView):
    @extend_schema(responses=_WORKBOOK)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """The bad rows with their reasons, as a workbook."""
        return _workbook(downloads.left_out(self.get_object(), "bad"))


class Template(ImportView):
    @extend_schema(responses=_WORKBOOK)
    def get(self, request: Request, kind: str) -> HttpResponse:
        """A workbook to fill in."""
        if kind not in importers():
            raise Http404
        self.require(importers()[kind].action)
        return _workbook(downloads.template(importers()[kind], self.plant))


def _workbook(table: downloads.Download) -> HttpResponse:
    return download(table_workbook(*table), f"{table[0]}.xlsx")
