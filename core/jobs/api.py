from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import PlantApiMixin
from core.jobs import services
from core.jobs.models import Job
from core.plants.access import Action


class JobSerializer(serializers.ModelSerializer[Job]):
    title = serializers.CharField(read_only=True)
    user = serializers.CharField(source="user.username", read_only=True, allow_null=True)

    class Meta:
        model = Job
        fields = read_only_fields = (
            "id", "kind", "title", "user", "state", "progress", "note", "cancel_requested", "attempts",
            "result", "url", "error", "created_at", "started_at", "finished_at",
        )  # fmt: skip
        extra_kwargs = {
            "progress": {"help_text": "From 0 to 1."},
            "result": {"help_text": "What the job gave, once `state` is `done`."},
            "url": {"help_text": "The result's page, if it has one."},
            "error": {"help_text": "Why the job failed, in words."},
        }

    def to_representation(self, instance: Job) -> dict[str, Any]:
        data = super().to_representation(services.with_progress(instance))
        view = self.context.get("view")
        if isinstance(view, JobView) and not services.may_read_result(instance, view.user, view.allowed):
            data["result"] = None
        return data


class JobView(PlantApiMixin, generics.GenericAPIView[Job]):
    read_action = write_action = Action.VIEW_PLANT
    serializer_class = JobSerializer
    queryset = Job.objects.none()

    def get_object(self) -> Job:
        return services.get_job(self.plant, self.user, self.allowed, self.kwargs["pk"])


class JobList(JobView, generics.ListAPIView[Job]):
    """Background jobs, newest first."""

    def get_queryset(self) -> QuerySet[Job]:
        return services.visible_jobs(self.plant, self.user, self.allowed)


class JobDetail(JobView, generics.RetrieveAPIView[Job]):
    """One job. Ask again until `state` is `done`, `failed` or `cancelled`."""


class JobCancel(JobView):
    @extend_schema(request=None)
    def post(self, request: Request, **kwargs: Any) -> Response:
        """Ask a job to stop. A cancelled job stores nothing; one that has already ended is left as it is."""
        return Response(JobSerializer(services.cancel(self.get_object())).data)
