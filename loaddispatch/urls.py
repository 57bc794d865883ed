from django.urls import include, path

from loaddispatch.views import plans, sharing, units

app_name = "loaddispatch"
pages = [
    path("", sharing.share, name="share"),
    path("form/", sharing.wall_form, name="wall-form"),
    path("plans/", plans.history, name="plans"),
    path("plans/new/", plans.new_plan, name="new-plan"),
    path("plans/<int:pk>/", plans.plan, name="plan"),
    path("plans/<int:pk>/approve/", plans.approve, name="approve-plan"),
    path("plans/<int:pk>/discard/", plans.discard, name="discard-plan"),
    path("units/", units.units, name="units"),
    path("units/<int:pk>/", units.unit_settings, name="unit-settings"),
    path("units/<int:pk>/override/", units.override, name="override"),
    path("overrides/<int:pk>/lift/", units.lift_override, name="lift-override"),
]
urlpatterns = [path("plants/<slug:code>/load/", include(pages))]
