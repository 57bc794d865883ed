from django.urls import path

from loaddispatch.api import plans, setpoints

app_name = "loaddispatch-api"
urlpatterns = [
    path("setpoints/", setpoints.Setpoints.as_view(), name="setpoints"),
    path("day-plan/", setpoints.DayPlan.as_view(), name="day-plan"),
    path("distribute/", setpoints.Distribute.as_view(), name="distribute"),
    path("plans/", plans.PlanList.as_view(), name="plans"),
    path("plans/<int:pk>/", plans.PlanDetail.as_view(), name="plan"),
    path("plans/<int:pk>/approve/", plans.ApprovePlan.as_view(), name="approve-plan"),
]
