"""Every app's pages and REST resources."""

from django.urls import include, path
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from core import api_schema  # noqa: F401  (registers the token scheme)
from core.discovery import app_modules

handler400 = "core.system.views.bad_request"
handler403 = "core.system.views.forbidden"
handler404 = "core.system.views.not_found"
handler500 = "core.system.views.server_error"

urlpatterns = [
    path("language/", set_language, name="set_language"),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/v1/docs/", SpectacularSwaggerSplitView.as_view(url_name="schema"), name="api-docs"),
    *(path("api/v1/plants/<slug:code>/", include(module)) for module in app_modules("api_urls")),
    *(path("", include(module)) for module in app_modules("urls")),
]
