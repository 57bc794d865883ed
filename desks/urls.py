from django.urls import path

from desks.views import desk, home

app_name = "desks"
urlpatterns = [
    path("", home.home, name="home"),
    path("plants/<slug:code>/", desk.desk, name="desk"),
]
