from django.urls import path

from desks.views import desk, fleet, home, review
from tte_analysis import converters  # noqa: F401  (registers <month:…>)

app_name = "desks"
urlpatterns = [
    path("", home.home, name="home"),
    path("fleet/", fleet.fleet, name="fleet"),
    path("plants/<slug:code>/", desk.desk, name="desk"),
    path("plants/<slug:code>/wall/<int:pk>/", desk.wall, name="wall"),
    path("plants/<slug:code>/review/", review.latest, name="latest-review"),
    path("plants/<slug:code>/review/<month:month>/", review.review, name="review"),
    path("plants/<slug:code>/review/<month:month>/close/", review.close, name="close-month"),
    path("plants/<slug:code>/review/<month:month>/reopen/", review.reopen, name="reopen-month"),
]
