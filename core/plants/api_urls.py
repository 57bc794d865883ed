from django.urls import path

from core.plants import api

app_name = "plants-api"
urlpatterns = [
    path("", api.PlantDetail.as_view(), name="plant"),
    path("equipment/", api.EquipmentList.as_view(), name="equipment"),
    path("equipment/<int:pk>/", api.EquipmentDetail.as_view(), name="equipment-detail"),
]
