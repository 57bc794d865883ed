from reliability.routes import collect

app_name = "reliability-api"
urlpatterns = collect("api")
