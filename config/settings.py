"""Django's settings, from the environment."""

import os
import secrets
from importlib.metadata import distribution
from pathlib import Path

import dj_database_url
import platformdirs

import core
from core.translations import compile_catalogues

ASSETS = Path(__file__).resolve().parent.parent
ZVENO_HOME = Path(os.environ.get("ZVENO_HOME") or platformdirs.user_data_dir("zveno", appauthor=False))

DEBUG = False
SECRET_KEY = secrets.token_urlsafe(50)
ALLOWED_HOSTS = ["*"]
ROOT_URLCONF = "config.urls"

# In import order, lowest first. A package that is not an app yet has no __init__.py.
INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
    *(
        app
        for app in [
            "core.plants",
            "core.accounts",
            "core.jobs",
            "core.reports",
            "core.intake",
            "core.backup",
            "reliability",
            "tte_analysis",
            "tte_analysis.actions",
            "loaddispatch",
            "desks",
        ]
        if ASSETS.joinpath(*app.split("."), "__init__.py").exists()
    ),
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "core.plants.context.frame",
            ],
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "core.plants.templatetags.zveno"],
        },
    }
]
FORM_RENDERER = "core.forms.Renderer"

DATABASES = {"default": dj_database_url.config(default=f"sqlite:///{ZVENO_HOME / 'zveno.sqlite3'}")}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LANGUAGE_CODE = "ru"
LANGUAGES = [("ru", "Русский"), ("en", "English")]
LOCALE_PATHS = [ASSETS / "locale"]
compile_catalogues(ASSETS / "locale")
TIME_ZONE = "UTC"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("plotly", str(distribution("plotly").locate_file("plotly/package_data")))]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = ZVENO_HOME / "uploads"

LOGIN_URL = "/sign-in/"
LOGIN_REDIRECT_URL = "/"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["core.api_policy.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_THROTTLE_CLASSES": ["core.api_policy.TokenRateLimit"],
    "DEFAULT_THROTTLE_RATES": {"token": f"{os.environ.get('ZVENO_RATE_LIMIT', 1200)}/minute"},
    "DEFAULT_PAGINATION_CLASS": "core.api_policy.Pages",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "core.api_policy.handle_exception",
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Zveno",
    "VERSION": core.__version__,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": f"{STATIC_URL}zveno.svg",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": r"/api/v1(/plants/\{code\})?",
    "POSTPROCESSING_HOOKS": ["core.api_schema.add_refusals"],
}
