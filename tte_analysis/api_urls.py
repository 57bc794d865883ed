from django.urls import path

from tte_analysis import converters  # noqa: F401  (registers them)
from tte_analysis.api import months, results

app_name = "tte_analysis-api"

urlpatterns = [
    path("indicators/", months.Catalogue.as_view(), name="catalogue"),
    path("months/", months.Months.as_view(), name="months"),
    path("months/<kind:kind>/<month:month>/", months.Month.as_view(), name="month"),
    path("ranking/", results.Ranking.as_view(), name="ranking"),
    path("operation-quality/", results.OperationQuality.as_view(), name="operation"),
    path("works/", results.Works.as_view(), name="works"),
    path("work-quality/", results.WorkQuality.as_view(), name="quality"),
]
