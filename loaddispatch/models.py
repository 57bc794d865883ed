"""Units' limits and curves, the supervisor's overrides, and plans with their intervals."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext as _

from core.plants.models import Equipment, Plant
from core.results import StoredResult, from_json
from loaddispatch.methods.curves import Curve, Points, Quadratic
from loaddispatch.wording import MODE_CHOICES


class UnitSettings(models.Model):
    """A blank maximum is the unit's capacity, a blank ramp rate no limit, and a blank score the ranking's."""

    unit = models.OneToOneField(Equipment, models.CASCADE, related_name="load_settings")
    min_mw = models.FloatField(null=True, blank=True)
    max_mw = models.FloatField(null=True, blank=True)
    ramp_mw_per_min = models.FloatField(null=True, blank=True)
    score = models.FloatField(null=True, blank=True)
    coefficients = models.JSONField(null=True, blank=True)  # [a, b, c]
    points = models.JSONField(null=True, blank=True)  # [[MW, fuel per hour], …]
    scale_curve = models.BooleanField(default=False)
    version = models.PositiveIntegerField(default=0)  # whoever saves over a newer one is told

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(min_mw__gte=0, max_mw__gt=0, max_mw__gte=F("min_mw")), name="unit_limits_in_order"
            ),
            models.CheckConstraint(condition=Q(ramp_mw_per_min__gt=0), name="unit_ramp_positive"),
            models.CheckConstraint(
                condition=Q(coefficients__isnull=True) | Q(points__isnull=True), name="unit_has_one_curve"
            ),
        ]

    def __str__(self) -> str:
        return str(self.unit)

    @property
    def curve(self) -> Curve | None:
        if self.points:
            return Points(tuple((mw, fuel) for mw, fuel in self.points))
        return Quadratic(*self.coefficients) if self.coefficients else None

    @property
    def limits_mw(self) -> tuple[float, float]:
        return self.min_mw or 0, self.max_mw or self.unit.capacity_mw or 0

    @property
    def curve_is_bent(self) -> bool:
        """Not convex within the limits."""
        least, most = self.limits_mw
        return self.curve is not None and least < most and not self.curve.is_convex(least, most)


class Override(models.Model):
    """The supervisor's word on a unit for a time. Where two overlap, the later one counts."""

    unit = models.ForeignKey(Equipment, models.CASCADE, related_name="overrides")
    start = models.DateTimeField()
    end = models.DateTimeField(null=True, blank=True)
    running = models.BooleanField(null=True, blank=True)
    min_mw = models.FloatField(null=True, blank=True)
    max_mw = models.FloatField(null=True, blank=True)
    pinned_mw = models.FloatField(null=True, blank=True)
    reason = models.CharField(max_length=200, blank=True)
    author = models.CharField(max_length=320, blank=True)
    # [id, version] of the events that the log held when this was set. Any other, such as a later trip, outranks it.
    overruled = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(condition=Q(end__gt=F("start")), name="override_takes_time"),
            models.CheckConstraint(
                condition=Q(min_mw__gte=0, max_mw__gt=0, max_mw__gte=F("min_mw"), pinned_mw__gte=0),
                name="override_limits_in_order",
            ),
        ]

    def __str__(self) -> str:
        return str(self.unit)


class Plan(StoredResult):
    """A draft until it has an `approval`, which numbers the plant's approvals. At any time the highest is in force."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="plans")
    mode = models.CharField(max_length=16, choices=MODE_CHOICES)
    valid_from = models.DateTimeField()
    valid_until = models.DateTimeField()
    author = models.CharField(max_length=320, blank=True)
    upload = models.ForeignKey("intake.Upload", models.SET_NULL, null=True, blank=True, related_name="+")
    approval = models.PositiveIntegerField(null=True, blank=True)
    approver = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    approved_by = models.CharField(max_length=320, blank=True)  # the name as it was then
    approved_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["plant", "valid_until"], name="plan_by_end")]
        constraints = [
            models.UniqueConstraint(fields=["plant", "approval"], name="plan_approvals_in_turn"),
            models.CheckConstraint(condition=Q(valid_until__gt=F("valid_from")), name="plan_takes_time"),
            models.CheckConstraint(
                condition=Q(approval=None, approved_at=None, approved_by="")
                | Q(approval__isnull=False, approved_at__isnull=False) & ~Q(approved_by=""),
                name="plan_approval_is_signed",
            ),
        ]

    def __str__(self) -> str:
        return _("Plan %(number)s") % {"number": self.pk}

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A plan never changes: make a new one")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("loaddispatch:plan", args=[self.plant.code, self.pk])


@dataclass(frozen=True)
class Setpoint:
    """A running unit's load, with the limits that it was worked out for."""

    unit_id: int
    unit: str
    mw: float
    min_mw: float
    max_mw: float
    ramp_mw_per_min: float | None


class PlanInterval(models.Model):
    """A stretch of a plan with one load and one set of running units. Fuel is per hour."""

    plan = models.ForeignKey(Plan, models.CASCADE, related_name="intervals", db_index=False)
    start = models.DateTimeField()
    end = models.DateTimeField()
    plant_mw = models.FloatField()
    loads = models.JSONField()
    moved_by_ramps = models.BooleanField(default=False)
    fuel = models.FloatField(null=True, blank=True)
    fuel_equal = models.FloatField(null=True, blank=True)

    class Meta:
        ordering = ["start"]
        constraints = [
            models.UniqueConstraint(fields=["plan", "start"], name="interval_starts_once"),
            models.CheckConstraint(condition=Q(end__gt=F("start"), plant_mw__gte=0), name="interval_takes_time"),
        ]

    def __str__(self) -> str:
        return f"{self.plan}, {self.start}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        raise TypeError("A plan never changes: make a new one")

    @cached_property
    def setpoints(self) -> list[Setpoint]:
        return from_json(list[Setpoint], self.loads)
