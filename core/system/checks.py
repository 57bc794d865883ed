"""Wrong settings stop the start, each with a hint."""

from typing import Any

from django.conf import settings
from django.core.checks import CheckMessage, Error
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

TAG = "zveno"

A_COUNT = gettext_lazy("Give a whole number above zero, or leave it unset.")
HINTS = {
    "DATABASE_URL": gettext_lazy(
        "Write it as postgres://USER:PASSWORD@HOST:5432/NAME, with any special characters of the password "
        "percent-encoded, or leave it unset for SQLite."
    ),
    "REDIS_URL": gettext_lazy("Write it as redis://HOST:6379/0, or leave it unset to run jobs inside the server."),
    "ZVENO_URL": gettext_lazy("Give the address that people type, with no path, such as https://zveno.example.org."),
    "ZVENO_PROXY": gettext_lazy("Give the proxy's IP address, or * if nothing else can reach the server."),
    "ZVENO_SECRET_KEY": gettext_lazy("Give at least 50 random characters, or leave it unset to have a key made."),
    "ZVENO_LANGUAGE": gettext_lazy("Give ru or en."),
}


def check_variables(**kwargs: Any) -> list[CheckMessage]:
    # The value is never quoted: it may hold a password.
    return [
        Error(_("%(name)s has a wrong value.") % {"name": name}, hint=str(HINTS.get(name, A_COUNT)), id="zveno.E001")
        for name in sorted(settings.WRONG_VARIABLES)
    ]
