from django.urls import path

from tte_analysis.actions import api

app_name = "actions-api"
urlpatterns = [
    path("recommendations/", api.RecommendationList.as_view(), name="list"),
    path("recommendations/<int:pk>/", api.RecommendationDetail.as_view(), name="detail"),
    path("recommendations/<int:pk>/assign/", api.Assign.as_view(), name="assign"),
    path("recommendations/<int:pk>/acknowledge/", api.Acknowledge.as_view(), name="acknowledge"),
    path("recommendations/<int:pk>/close/", api.Close.as_view(), name="close"),
]
