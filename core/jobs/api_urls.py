from django.urls import path

from core.jobs import api

app_name = "jobs-api"
urlpatterns = [
    path("jobs/", api.JobList.as_view(), name="list"),
    path("jobs/<int:pk>/", api.JobDetail.as_view(), name="detail"),
    path("jobs/<int:pk>/cancel/", api.JobCancel.as_view(), name="cancel"),
]
