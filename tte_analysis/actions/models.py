"""A recommendation, and the steps that people have taken on it."""

from functools import cached_property

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from core import formats
from core.plants.models import Equipment, Plant
from tte_analysis.indicators import Indicator
from tte_analysis.models import CatalogueItem


class State(models.TextChoices):
    NEW = "new", pgettext_lazy("recommendation", "New")
    ASSIGNED = "assigned", pgettext_lazy("recommendation", "Assigned")
    ACKNOWLEDGED = "acknowledged", pgettext_lazy("recommendation", "Acknowledged")
    DONE = "done", pgettext_lazy("recommendation", "Done")
    DECLINED = "declined", pgettext_lazy("recommendation", "Declined")
    LAPSED = "lapsed", pgettext_lazy("recommendation", "No longer needed")


class Outcome(models.TextChoices):
    IMPROVED = "improved", pgettext_lazy("indicator", "Improved")
    UNCHANGED = "unchanged", pgettext_lazy("indicator", "Unchanged")
    WORSENED = "worsened", pgettext_lazy("indicator", "Worsened")


OPEN = [State.NEW, State.ASSIGNED, State.ACKNOWLEDGED]
CLOSED = [State.DONE, State.DECLINED]
STATE_TONES = {"new": "warn", "assigned": "info", "acknowledged": "info", "done": "good"}
OUTCOME_TONES = {"improved": "good", "unchanged": "warn", "worsened": "bad"}


def _shown(plant: Plant, note: str) -> str:
    """The notes that come with an example plant are our words, and so are translated."""
    return _(note) if note and plant.is_example else note


class RecommendationQuerySet(models.QuerySet["Recommendation"]):
    def open(self) -> "RecommendationQuerySet":
        """The furthest from the plant's mean first."""
        return self.filter(state__in=OPEN).order_by(F("deviation").asc(nulls_last=True), "pk")

    def closed(self) -> "RecommendationQuerySet":
        return self.filter(state__in=CLOSED).order_by("-closed_at", "-pk")

    def with_names(self) -> "RecommendationQuerySet":
        return self.select_related("plant", "equipment", "catalogue_item", "assignee")


class Recommendation(models.Model):
    """One indicator of one object. While it is open its figures follow the latest month; closing fixes them."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="recommendations", db_index=False)
    equipment = models.ForeignKey(Equipment, models.CASCADE, related_name="recommendations")
    catalogue_item = models.ForeignKey(CatalogueItem, models.CASCADE, related_name="+")
    since = models.DateField()
    month = models.DateField()
    actual = models.FloatField()
    target = models.FloatField()
    deviation = models.FloatField(null=True, blank=True)  # None once it is no worse than the plant's mean
    doubtful = models.BooleanField(default=False)  # the value may be a slip of the pen

    state = models.CharField(max_length=16, choices=State, default=State.NEW)
    assignee = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    note = models.TextField(blank=True)  # the instruction while open; then what was done, or why not
    closed_at = models.DateTimeField(null=True, blank=True)
    version = models.PositiveIntegerField(default=0)  # counts people's steps, so that whoever comes second is told

    outcome = models.CharField(max_length=16, choices=Outcome, blank=True)
    outcome_month = models.DateField(null=True, blank=True)
    outcome_actual = models.FloatField(null=True, blank=True)
    outcome_target = models.FloatField(null=True, blank=True)

    objects = RecommendationQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["plant", "state"], name="recommendation_by_state")]
        constraints = [
            models.UniqueConstraint(
                fields=["equipment", "catalogue_item"], condition=Q(state__in=OPEN), name="recommended_once"
            ),
            models.CheckConstraint(condition=~Q(state="declined", note=""), name="declined_with_a_reason"),
            models.CheckConstraint(
                condition=Q(state__in=OPEN, closed_at=None) | ~Q(state__in=OPEN) & Q(closed_at__isnull=False),
                name="recommendation_closed_has_time",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.equipment}: {self.indicator.name}"

    def get_absolute_url(self) -> str:
        return reverse("actions:detail", args=[self.plant.code, self.pk])

    @cached_property
    def indicator(self) -> Indicator:
        return self.catalogue_item.indicator

    @property
    def shown_note(self) -> str:
        return _shown(self.plant, self.note)

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def awaits_acknowledgement(self) -> bool:
        return self.state in (State.NEW, State.ASSIGNED)

    @property
    def tone(self) -> str:
        return STATE_TONES.get(self.state, "muted")

    @property
    def outcome_tone(self) -> str:
        return OUTCOME_TONES.get(self.outcome, "muted")

    @property
    def outcome_text(self) -> str:
        if not self.outcome:
            return _("The next month's indicators will show the result.") if self.state in CLOSED else ""
        return _("%(before)s in %(first)s, then %(after)s in %(second)s, when the plant's mean was %(mean)s.") % {
            "before": self.indicator.show(self.actual),
            "first": formats.month(self.month),
            "after": self.indicator.show(self.outcome_actual),
            "second": formats.month(self.outcome_month),
            "mean": self.indicator.show(self.outcome_target),
        }


class Step(models.Model):
    """Names are kept as they were then."""

    recommendation = models.ForeignKey(Recommendation, models.CASCADE, related_name="steps")
    at = models.DateTimeField(default=timezone.now)
    author = models.CharField(max_length=320)
    state = models.CharField(max_length=16, choices=State)
    assignee = models.CharField(max_length=320, blank=True)
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.author}: {self.get_state_display()}"

    @property
    def shown_note(self) -> str:
        return _shown(self.recommendation.plant, self.note)
