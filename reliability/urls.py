from reliability.routes import collect

app_name = "reliability"
urlpatterns = collect("pages")
