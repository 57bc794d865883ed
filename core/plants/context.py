"""What the frame of every page needs."""

from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

import core
from core.navigation import menu
from core.plants.models import Plant


def frame(request: HttpRequest) -> dict[str, Any]:
    """`may.import_data` and the like tell a template what this user may do in this plant."""
    context: dict[str, Any] = {
        "version": core.__version__,
        "my_plants": SimpleLazyObject(lambda: list(Plant.objects.visible_to(request.user))),
    }
    plant = getattr(request, "plant", None)
    if plant is None:
        return context
    allowed = request.allowed  # type: ignore[attr-defined]
    return context | {
        "plant": plant,
        "may": dict.fromkeys(map(str, allowed), True),
        "menu": SimpleLazyObject(lambda: menu(plant, allowed, request.path)),
    }
