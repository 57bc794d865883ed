from django.urls import path

from core.jobs import views

app_name = "jobs"
urlpatterns = [
    path("plants/<slug:code>/jobs/", views.job_list, name="list"),
    path("plants/<slug:code>/jobs/<int:pk>/", views.job_detail, name="detail"),
    path("plants/<slug:code>/jobs/<int:pk>/cancel/", views.cancel_job, name="cancel"),
]
