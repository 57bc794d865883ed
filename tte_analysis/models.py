"""What is kept of the monthly indicators."""

from dataclasses import asdict, fields
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from simple_history.models import HistoricalRecords

from core import formats
from core.plants.models import Equipment, Kind, Plant
from core.results import StoredResult
from tte_analysis.indicators import KINDS, Entry, Indicator, shipped

ENTRY_FIELDS = tuple(field.name for field in fields(Entry))


class CatalogueItem(models.Model):
    """One indicator of a plant's catalogue. Its code names its values in every month, and so never changes."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="indicators")
    code = models.SlugField(_("Code"), max_length=60)
    kind = models.CharField(_("Kind of equipment"), max_length=16, choices=[(kind, Kind(kind).label) for kind in KINDS])
    name_ru = models.CharField(_("Name in Russian"), max_length=120, blank=True)
    name_en = models.CharField(_("Name in English"), max_length=120, blank=True)
    unit = models.CharField(_("Unit of measure"), max_length=30, blank=True)
    higher_is_better = models.BooleanField(_("Which way is better"))
    priority = models.PositiveSmallIntegerField(pgettext_lazy("of an indicator", "Priority"))
    set_by_load = models.BooleanField(_("Set by the load"), default=False)
    low = models.FloatField(_("Least possible value"), null=True, blank=True)
    high = models.FloatField(_("Greatest possible value"), null=True, blank=True)
    precision = models.FloatField(_("Measuring precision"), default=0)
    digits = models.PositiveSmallIntegerField(_("Decimal places shown"), default=2)
    nominal = models.FloatField(_("Nominal value"), null=True, blank=True)
    own_nominals = models.JSONField(default=dict, blank=True)  # id of the equipment → value
    advice_ru = models.TextField(_("What to check, in Russian"), max_length=500, blank=True)
    advice_en = models.TextField(_("What to check, in English"), max_length=500, blank=True)
    in_use = models.BooleanField(pgettext_lazy("of an indicator", "In use"), default=True)

    class Meta:
        ordering = ["priority", "id"]
        constraints = [
            models.UniqueConstraint(fields=["plant", "code"], name="indicator_coded_once"),
            models.CheckConstraint(condition=Q(kind__in=KINDS), name="indicator_kind_known"),
            models.CheckConstraint(
                condition=~Q(name_ru="", name_en=""),
                name="indicator_named",
                violation_error_message=_("Give the indicator a name in at least one language."),
            ),
            models.CheckConstraint(
                condition=Q(high__gt=F("low")),
                name="indicator_range_in_order",
                violation_error_message=_("The greatest possible value must be above the least."),
            ),
            models.CheckConstraint(condition=Q(precision__gte=0, digits__lte=6), name="indicator_precision_sound"),
        ]

    def __str__(self) -> str:
        return self.indicator.name

    @property
    def indicator(self) -> Indicator:
        return Indicator(**{field.name: getattr(self, field.name) for field in fields(Indicator)})


@receiver(post_save, sender=Plant)
def stock_new_plant(instance: Plant, created: bool, raw: bool, **_others: Any) -> None:
    """A restored plant (`raw`) brings its own catalogue."""
    if created and not raw:
        CatalogueItem.objects.bulk_create(
            CatalogueItem(plant=instance, priority=priority, **asdict(indicator))
            for kind in KINDS
            for priority, indicator in enumerate((each for each in shipped() if each.kind == kind), start=1)
        )


class MonthRecord(models.Model):
    """One object's month."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="month_records", db_index=False)
    equipment = models.ForeignKey(Equipment, models.RESTRICT, related_name="month_records", db_index=False)
    month = models.DateField()
    ran = models.BooleanField(default=True)
    values = models.JSONField(default=dict, blank=True)  # code → number
    output_mwh = models.FloatField(null=True, blank=True)
    fuel_tonnes = models.FloatField(null=True, blank=True)  # of standard fuel
    confirmed = models.JSONField(default=dict, blank=True)  # code → the value that was checked

    history = HistoricalRecords(history_change_reason_field=models.TextField(null=True))

    class Meta:
        indexes = [models.Index(fields=["plant", "month"], name="record_by_month")]
        constraints = [
            models.UniqueConstraint(fields=["equipment", "month"], name="record_once_a_month"),
            models.CheckConstraint(condition=Q(month__day=1), name="record_month_is_first_day"),
            models.CheckConstraint(condition=Q(output_mwh__gt=0, fuel_tonnes__gte=0), name="record_amounts_positive"),
            models.CheckConstraint(condition=Q(ran=True) | Q(output_mwh=None), name="record_idle_has_no_output"),
        ]

    def __str__(self) -> str:
        return f"{self.equipment}, {formats.month(self.month)}"

    @property
    def entry(self) -> Entry:
        return Entry(**{name: getattr(self, name) for name in ENTRY_FIELDS})


class Closing(StoredResult):
    """A month was closed. `settings` holds the catalogue and the forced time shares as they then stood."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="closings")
    month = models.DateField()
    closed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    reopened_at = models.DateTimeField(null=True, blank=True)
    reopened_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["plant", "month"], condition=Q(reopened_at=None), name="month_closed_once"),
            models.CheckConstraint(condition=Q(reopened_at=None) | ~Q(reason=""), name="reopening_has_a_reason"),
        ]

    def __str__(self) -> str:
        return formats.month(self.month)


class FrozenForm(models.Model):
    """A form as it read, in one language, when its month was closed."""

    closing = models.ForeignKey(Closing, models.CASCADE, related_name="forms", db_index=False)
    key = models.CharField(max_length=100)
    language = models.CharField(max_length=8)
    report = models.JSONField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["closing", "language", "key"], name="form_frozen_once")]

    def __str__(self) -> str:
        return self.key


class Work(models.TextChoices):
    REPAIR = "repair", pgettext_lazy("kind of work", "Repair")
    CONSERVATION = "conservation", pgettext_lazy("kind of work", "Conservation")


class Comment(models.Model):
    """A remark on the form that compares these two months of an object."""

    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="form_comments")
    work = models.CharField(max_length=16, choices=Work)
    before = models.DateField()
    after = models.DateField()
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    text = models.TextField(_("Comment"), max_length=2000)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.CheckConstraint(condition=Q(after__gt=F("before")), name="comment_months_in_order")]

    def __str__(self) -> str:
        return self.text
