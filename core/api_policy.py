"""The policies that REST_FRAMEWORK names: tokens, their rate limit, paging and errors."""

import re
import threading
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext as _
from rest_framework import authentication, exceptions, pagination, throttling
from rest_framework.request import Request
from rest_framework.response import Response

from core.errors import Conflict, UserError
from core.plants import tokens
from core.plants.models import Token


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, Token]:
        token = tokens.find(key)
        if token is None:
            raise exceptions.AuthenticationFailed(_("This token is unknown or has been revoked."))
        return token.user, token


class TokenRateLimit(throttling.SimpleRateThrottle):
    scope = "token"
    # The count is read and then written, and the server has several threads.
    _counting = threading.Lock()

    def get_cache_key(self, request: Request, view: Any) -> str | None:
        return f"rate:{request.auth.digest}" if isinstance(request.auth, Token) else None

    def allow_request(self, request: Request, view: Any) -> bool:
        with self._counting:
            return super().allow_request(request, view)


class Pages(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000

    def get_page_size(self, request: Request) -> int | None:
        asked = request.query_params.get("page_size", "1")
        if not re.fullmatch(r"[1-9][0-9]{0,99}", asked):
            raise exceptions.ValidationError({"page_size": [_("Give a whole number above zero.")]})
        return super().get_page_size(request)


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """A `UserError` is 400 and a `Conflict` is 409, each with its message as `detail`."""
    # Imported here because `rest_framework.views` loads this module through the settings.
    from rest_framework.views import exception_handler

    if isinstance(error, UserError):
        return Response({"detail": str(error)}, status=409 if isinstance(error, Conflict) else 400)
    return exception_handler(error, context)
