"""The menu. Each app lists its `ENTRIES` in a module called `navigation`."""

from dataclasses import dataclass
from functools import cache

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.discovery import app_modules
from core.plants.access import Action
from core.plants.models import Plant
from core.text import Text


class Section(models.TextChoices):
    TOP = "top", ""
    RELIABILITY = "reliability", _("Reliability")
    INDICATORS = "indicators", _("Indicators")
    LOAD = "load", _("Load")
    DATA = "data", _("Data")
    ADMINISTRATION = "administration", _("Administration")


@dataclass(frozen=True)
class Entry:
    section: Section
    label: Text
    route: str  # takes the plant's `code` alone
    action: Action
    order: int = 50


@dataclass
class Link:
    label: Text
    url: str
    current: bool = False


@cache
def _entries() -> list[Entry]:
    return sorted((entry for module in app_modules("navigation") for entry in module.ENTRIES), key=lambda e: e.order)


def menu(plant: Plant, allowed: frozenset[Action], path: str) -> list[tuple[Text, list[Link]]]:
    """The sections that these rights open, with the link nearest to `path` marked."""
    sections: dict[Section, list[Link]] = {section: [] for section in Section}
    for entry in _entries():
        if entry.action in allowed:
            sections[entry.section].append(Link(entry.label, reverse(entry.route, args=[plant.code])))
    above = [link for links in sections.values() for link in links if path.startswith(link.url)]
    if above:
        max(above, key=lambda link: len(link.url)).current = True
    return [(section.label, links) for section, links in sections.items() if links]
