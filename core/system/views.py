"""Error pages. They touch no database, since it may be the very thing that failed."""

import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from core.system.faults import Outage, outage_behind
from core.system.wording import OUTAGES

RETRY_SECONDS = 10


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = _("It was too large or malformed, or was sent to an address that this server does not answer to.")
    return _error(request, 400, _("The request was refused"), advice)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = _("Your role does not allow this. If your work needs it, ask the plant's administrator.")
    return _error(request, 403, _("This is not open to you"), advice)


def form_expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = _("Nothing was saved. Go back, reload the page and send it again. The browser must accept cookies.")
    return _error(request, 403, _("The form has expired"), advice)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = _("The address is wrong, or what it led to has been removed, or it belongs to another plant.")
    return _error(request, 404, _("There is no such page"), advice)


def server_error(request: HttpRequest) -> HttpResponse:
    outage = outage_behind(sys.exception())
    if outage is None:
        advice = _("The fault is Zveno's, not yours. The administrator will find the details in the server's log.")
        return _error(request, 500, _("Something went wrong"), advice)
    response = _error(request, 503, _("Zveno is unavailable for the moment"), str(OUTAGES[outage]))
    response["Retry-After"] = str(RETRY_SECONDS)
    if request.method == "GET" and outage is not Outage.DISK_FULL:
        response["Refresh"] = str(RETRY_SECONDS)  # a wall screen has nobody to reload it
    return response


def _error(request: HttpRequest, status: int, title: str, advice: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": advice}, status=status)
    context = {"status": status, "title": title, "advice": advice, "LANGUAGE_CODE": get_language(), "csrf_token": "-"}
    return HttpResponse(render_to_string("system/error.html", context), status=status)
