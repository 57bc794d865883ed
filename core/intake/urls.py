from django.urls import path

from core.intake import views

app_name = "intake"
_ROOT = "plants/<slug:code>/imports/"
urlpatterns = [
    path(_ROOT, views.imports, name="list"),
    path(_ROOT + "new/<slug:kind>/", views.start, name="start"),
    path(_ROOT + "templates/<slug:kind>/", views.template, name="template"),
    path(_ROOT + "<int:pk>/", views.upload_page, name="upload"),
    path(_ROOT + "<int:pk>/discard/", views.discard, name="discard"),
    path(_ROOT + "<int:pk>/undo/", views.undo, name="undo"),
    path(_ROOT + "<int:pk>/original/", views.original, name="original"),
    path(_ROOT + "<int:pk>/bad-rows/", views.left_out, {"which": "bad"}, name="bad-rows"),
    path(_ROOT + "<int:pk>/skipped-rows/", views.left_out, {"which": "skipped"}, name="skipped-rows"),
    path("plants/<slug:code>/equipment/export/", views.equipment_export, name="equipment-export"),
]
