"""The product's routes, and the sign-in without a password that exists under `demo` alone."""

from django.urls import path

from config import urls
from config.urls import handler400, handler403, handler404, handler500  # noqa: F401
from core.accounts.views import demo_sign_in

urlpatterns = [path("demo/sign-in/", demo_sign_in, name="demo-sign-in"), *urls.urlpatterns]
