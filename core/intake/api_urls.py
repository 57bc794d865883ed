from django.urls import path

from core.intake import api

app_name = "intake-api"
urlpatterns = [
    path("imports/", api.UploadList.as_view(), name="list"),
    path("imports/templates/<slug:kind>/", api.Template.as_view(), name="template"),
    path("imports/<int:pk>/", api.UploadDetail.as_view(), name="detail"),
    path("imports/<int:pk>/confirm/", api.Confirm.as_view(), name="confirm"),
    path("imports/<int:pk>/undo/", api.Undo.as_view(), name="undo"),
    path("imports/<int:pk>/original/", api.Original.as_view(), name="original"),
    path("imports/<int:pk>/bad-rows/", api.BadRows.as_view(), name="bad-rows"),
]
