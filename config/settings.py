"""Django's settings. Reading them writes nothing to the data folder."""

import secrets
from contextlib import suppress
from datetime import timedelta
from importlib.metadata import distribution
from pathlib import Path

import core
from config.environment import Environment
from core.translations import compile_catalogues

_environment = Environment()

# A wheel carries templates, static files and translations inside this package.
_here = Path(__file__).resolve().parent
ASSETS = _here / "assets" if (_here / "assets").is_dir() else _here.parent
ZVENO_HOME = _environment.home()
DEMO = False

DEBUG = False
SECRET_KEY_IS_TEMPORARY = not _environment.secret_key()
SECRET_KEY = _environment.secret_key() or secrets.token_urlsafe(50)
ROOT_URLCONF = "config.urls"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
    # Ours, in import order: the demonstration is filled in this order too.
    "core.plants",
    "core.accounts",
    "core.jobs",
    "core.system",
    "core.reports",
    "core.intake",
    "core.backup",
    "reliability",
    "tte_analysis",
    "tte_analysis.actions",
    "loaddispatch",
    "desks",
]

MIDDLEWARE = [
    "core.system.middleware.answer_health_checks",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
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

DATABASES = {"default": _environment.database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LANGUAGE_CODE = _environment.language()
LANGUAGES = [("ru", "Русский"), ("en", "English")]
LOCALE_PATHS = [ASSETS / "locale"]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
with suppress(OSError):  # a read-only checkout keeps the translations that it has
    compile_catalogues(ASSETS / "locale")
TIME_ZONE = "UTC"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("plotly", str(distribution("plotly").locate_file("plotly/package_data")))]
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = ZVENO_HOME / "uploads"
STORAGES = {
    "default": {"BACKEND": "core.system.storage.WholeFileStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # a month's grid: every indicator of every machine
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20  # a table pasted into a form

LOGIN_URL = "accounts:sign-in"
LOGIN_REDIRECT_URL = "/"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
# By name and address together: a control room shares one PC, and nobody can lock the shift out from elsewhere.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=10)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "core.accounts.views.locked_out"
AXES_USERNAME_CALLABLE = "core.accounts.services.attempted_name"
AXES_DISABLE_ACCESS_LOG = True
AXES_VERBOSE = False
SESSION_COOKIE_AGE = 90 * 24 * 3600  # a wall screen is not to be signed in every fortnight

PUBLIC_URL = _environment.public_url()
ALLOWED_HOSTS = _environment.allowed_hosts()
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
CSRF_FAILURE_VIEW = "core.system.views.form_expired"
TRUSTED_PROXY = _environment.trusted_proxy()
if PUBLIC_URL.startswith("https://"):
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_SSL_HOST = PUBLIC_URL.removeprefix("https://")
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "script-src": ["'self'"],
        "style-src": ["'self'", "'unsafe-inline'"],  # plotly writes its own style sheet into the page
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

REDIS_URL = _environment.redis_url()
JOBS_CELERY_APP = "config.celery.app"
JOBS_AT_ONCE = False
JOB_LEASE_SECONDS = _environment.count("ZVENO_JOB_LEASE", 60)
JOB_MAX_ATTEMPTS = 3
SERVER_THREADS = _environment.count("ZVENO_THREADS", 12)

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "filters": {"brief": {"()": "core.system.faults.BriefOutages"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["brief"]}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["core.api_policy.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_THROTTLE_CLASSES": ["core.api_policy.TokenRateLimit"],
    "DEFAULT_THROTTLE_RATES": {"token": f"{_environment.count('ZVENO_RATE_LIMIT', 1200)}/minute"},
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

# Reported, with hints, by `core.system.checks`.
WRONG_VARIABLES = _environment.wrong
