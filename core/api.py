"""What every REST resource of a plant stands on."""

import math
from typing import TYPE_CHECKING, Any
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from core.plants import tokens
from core.plants.access import Action, actions_of
from core.plants.models import Grant, Plant, Token

if TYPE_CHECKING:
    from rest_framework.views import APIView as _Base
else:
    _Base = object


class Finite(serializers.FloatField):
    """Refuses true, NaN and infinity, which `FloatField` would take for numbers."""

    def to_internal_value(self, data: Any) -> float:
        number = super().to_internal_value(data)
        if isinstance(data, bool) or not math.isfinite(number):
            self.fail("invalid")
        return number


class PlantApiMixin(_Base):
    """Put it first among the bases of a view whose route has `<slug:code>`.

    No token is 401, another plant's token 404, and the wrong role or a write with a read-only token 403. Handlers
    are not passed `code`: they find `self.plant`, `self.user`, `self.grants` and `self.allowed`, and run on the
    plant's clock.
    """

    read_action: Action
    write_action: Action | None = None  # None: no method of this view stores anything

    plant: Plant
    user: User
    grants: list[Grant]
    allowed: frozenset[Action]

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        self._code = kwargs.pop("code")
        with timezone.override(ZoneInfo("UTC")):
            return super().dispatch(request, *args, **kwargs)

    def check_permissions(self, request: Request) -> None:
        token = request.auth
        if not isinstance(token, Token):
            raise exceptions.NotAuthenticated
        self.plant, self.user = token.plant, token.user
        self.grants = tokens.grants_of(token)
        if self.plant.code != self._code or not self.grants:
            raise exceptions.NotFound(_("This token has no access to such a plant."))
        self.allowed = actions_of(self.grants)
        self.require(self.read_action)
        if self.write_action and request.method not in SAFE_METHODS:
            if token.read_only:
                raise exceptions.PermissionDenied(_("This token is read-only."))
            self.require(self.write_action)
        timezone.activate(self.plant.zone)

    def require(self, action: Action) -> None:
        if action not in self.allowed:
            raise exceptions.PermissionDenied(_("Your role in this plant does not allow this."))
