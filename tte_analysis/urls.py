from django.urls import include, path

from tte_analysis import converters  # noqa: F401  (registers them)
from tte_analysis.views import catalogue, comparisons, grid, months, works

app_name = "tte_analysis"

_pages = [
    path("ranking/", comparisons.ranking, name="ranking"),
    path("weak-links/", comparisons.weak_links, name="weak-links"),
    path("operation/", comparisons.operation, name="operation"),
    path("objects/<int:pk>/", comparisons.trends, name="object"),
    path("works/", works.listing, name="works"),
    path("works/<work:work>/<int:pk>/<month:before>/<month:after>/", works.quality, name="quality"),
    path("months/", months.listing, name="months"),
    path("months/slips/", months.slips, name="slips"),
    path("months/catalogue/", catalogue.listing, name="catalogue"),
    path("months/catalogue/add/<kind:kind>/", catalogue.edit, name="indicator-add"),
    path("months/catalogue/<int:pk>/", catalogue.edit, name="indicator-edit"),
    path("months/catalogue/<int:pk>/remove/", catalogue.remove, name="indicator-remove"),
    path("months/<kind:kind>/export/", months.export, name="export"),
    path("months/<kind:kind>/<month:month>/", grid.edit, name="grid"),
]

urlpatterns = [path("plants/<slug:code>/indicators/", include(_pages))]
