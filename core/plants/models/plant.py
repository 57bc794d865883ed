"""Plants and their equipment."""

import datetime as dt
import re
from typing import Any
from zoneinfo import ZoneInfo

from django.db import models
from django.utils import timezone as clock
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from core.names import name_key, tidy


class Origin(models.TextChoices):
    OWN = "own", _("The plant's own data")
    MADE = "made", _("Made data: not a real plant")
    PUBLISHED = "published", _("Figures published by Farhadzadeh, Muradaliyev and Farzaliyev")


class PlantQuerySet(models.QuerySet["Plant"]):
    def visible_to(self, user: Any) -> "PlantQuerySet":
        """No grant, no plant: that holds for the installation's administrator too."""
        if not user.is_authenticated:
            return self.none()
        return self.filter(grants__user=user).distinct()


class Plant(models.Model):
    code = models.SlugField(_("Code"), max_length=40, unique=True)
    name = models.CharField(_("Name"), max_length=200)
    timezone = models.CharField(_("Time zone"), max_length=64, default="UTC")
    origin = models.CharField(max_length=16, choices=Origin, default=Origin.OWN)

    objects = PlantQuerySet.as_manager()

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        """The example plants' names are ours, so they follow the reader's language."""
        return gettext(self.name) if self.is_example else self.name

    @property
    def is_example(self) -> bool:
        return self.origin != Origin.OWN

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    def now(self) -> dt.datetime:
        return clock.now().astimezone(self.zone)


class Kind(models.TextChoices):
    UNIT = "unit", pgettext_lazy("equipment", "Unit")
    BOILER = "boiler", pgettext_lazy("equipment", "Boiler")
    TURBINE = "turbine", pgettext_lazy("equipment", "Turbine")
    OTHER = "other", pgettext_lazy("equipment", "Other equipment")


NUMBERED = {
    Kind.UNIT: pgettext_lazy("equipment", "Unit %(number)s"),
    Kind.BOILER: pgettext_lazy("equipment", "Boiler %(number)s"),
    Kind.TURBINE: pgettext_lazy("equipment", "Turbine %(number)s"),
}


def equipment_label(kind: str, name: str) -> str:
    """A bare number reads as "Boiler 3"; any other name stands as it is."""
    return NUMBERED[Kind(kind)] % {"number": name} if kind in NUMBERED and name[:1].isdigit() else name


def natural_order(name: str) -> str:
    """A sort key that puts 2 before 10."""
    return re.sub(r"\d+", lambda digits: digits.group().zfill(8), name.casefold())


class Equipment(models.Model):
    """A unit, its boiler or turbine, or anything else with a log of its own. Names are unique within a kind."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="equipment")
    kind = models.CharField(_("Kind"), max_length=16, choices=Kind, default=Kind.UNIT)
    name = models.CharField(_("Name"), max_length=200)
    key = models.TextField(editable=False)
    order = models.TextField(editable=False)
    parent = models.ForeignKey(
        "self", models.RESTRICT, null=True, blank=True, related_name="parts", verbose_name=_("Part of unit")
    )
    capacity_mw = models.FloatField(_("Capacity, MW"), null=True, blank=True)
    in_service_from = models.DateField(_("In service from"), null=True, blank=True)
    retired_on = models.DateField(_("Retired on"), null=True, blank=True)
    attributes = models.JSONField(_("Nameplate"), default=dict, blank=True)  # name → text

    class Meta:
        ordering = ["order", "id"]
        constraints = [
            models.UniqueConstraint(fields=["plant", "kind", "key"], name="equipment_named_once"),
            models.CheckConstraint(
                condition=models.Q(capacity_mw__gt=0),
                name="equipment_capacity_positive",
                violation_error_message=_("The capacity must be above zero."),
            ),
            models.CheckConstraint(
                condition=models.Q(retired_on__gt=models.F("in_service_from")),
                name="equipment_retired_after_start",
                violation_error_message=_("Equipment is retired after it enters service, not before."),
            ),
            models.CheckConstraint(
                condition=~models.Q(kind="unit") | models.Q(parent=None),
                name="equipment_unit_has_no_parent",
                violation_error_message=_("A unit cannot be part of another unit."),
            ),
        ]

    def __str__(self) -> str:
        return equipment_label(self.kind, self.name)

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.fill_keys()
        super().save(*args, **kwargs)

    def fill_keys(self) -> "Equipment":
        """`save` does this itself; call it before `bulk_create`."""
        self.name = tidy(self.name)
        self.key = name_key(self.name)
        self.order = natural_order(self.name)
        return self

    @property
    def nameplate(self) -> dict[str, str]:
        """Its own attributes, over those of the unit that it is part of."""
        return {**(self.parent.attributes if self.parent else {}), **self.attributes}

    @property
    def nameplate_shown(self) -> list[tuple[str, str]]:
        """Its own attributes; those of an example plant are our words, and so are translated."""
        show = gettext if self.plant.is_example else str
        return [(show(name), show(value)) for name, value in sorted(self.attributes.items())]


class Alias(models.Model):
    """Another spelling of a name, joined to it once by the user."""

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="aliases")
    spelling = models.CharField(max_length=200)

    class Meta:
        ordering = ["spelling"]
        constraints = [models.UniqueConstraint(fields=["equipment", "spelling"], name="alias_spelled_once")]

    def __str__(self) -> str:
        return self.spelling
