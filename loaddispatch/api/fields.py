"""Inputs of the load resources, and their conditional answers."""

import datetime as dt
import re
from typing import Any

from django.utils.cache import get_conditional_response, patch_cache_control
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import Finite
from core.results import fingerprint
from loaddispatch.methods.sharing import Mode
from loaddispatch.schedule import MOST_MW, YEARS

CONDITIONAL = [
    OpenApiParameter("If-None-Match", str, OpenApiParameter.HEADER, description="The `ETag` of the last answer."),
    OpenApiParameter("ETag", str, OpenApiParameter.HEADER, response=[200, 304]),
]
NOT_MODIFIED = OpenApiResponse(description="Nothing has changed since the answer with that `ETag`.")


class Megawatts(Finite):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_value=0, max_value=MOST_MW, **kwargs)


class ModeField(serializers.ChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__([mode.value for mode in Mode], **kwargs)


class Moment(serializers.DateTimeField):
    """With no offset, on the plant's clock."""

    def to_internal_value(self, value: Any) -> dt.datetime:
        if isinstance(value, str):
            # A plus sign left unescaped in an address arrives as a space.
            value = re.sub(r"(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$", r"\1+\2", value)
        moment = super().to_internal_value(value)
        check_year(moment)
        return moment.astimezone(dt.UTC)


def check_year(day: dt.date) -> None:
    if day.year not in YEARS:
        text = _("The year must be from %(first)s to %(last)s.")
        raise serializers.ValidationError(text % {"first": YEARS[0], "last": YEARS[-1]})


def etag_of(document: Any) -> str:
    return f'"{fingerprint(document)[:32]}"'


def conditional(request: Request, document: Any, etag: str) -> Response:
    unchanged = get_conditional_response(request, etag=etag)
    is_same = unchanged is not None and unchanged.status_code == 304
    response = Response(None if is_same else document, status=304 if is_same else 200, headers={"ETag": etag})
    patch_cache_control(response, private=True, no_cache=True)
    return response
