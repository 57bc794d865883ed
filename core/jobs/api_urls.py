from django.urls import path

from core.jobs import api

app_name = "jobs-api"
urlpatterns = [
    path("jobs/", api.JobList.as_view(), name="list"),
    path("jobs/<int:id>/", api.JobDetail.as_view(), name="detail"),
    path("jobs/<int:id>/cancel/", api.JobCancel.as_view(), name="cancel"),
]
