from django.urls import path

from tte_analysis.actions import views

app_name = "actions"
urlpatterns = [
    path("plants/<slug:code>/recommendations/", views.recommendations, name="list"),
    path("plants/<slug:code>/recommendations/<int:pk>/", views.detail, name="detail"),
    path("plants/<slug:code>/recommendations/<int:pk>/assign/", views.assign, name="assign"),
    path("plants/<slug:code>/recommendations/<int:pk>/acknowledge/", views.acknowledge, name="acknowledge"),
    path("plants/<slug:code>/recommendations/<int:pk>/close/", views.close, name="close"),
]
