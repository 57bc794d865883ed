"""One row of a plant's log: a spell of one machine out of service, or held below its capacity."""

import datetime as dt
from typing import Any

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from simple_history.models import HistoricalRecords

from core import formats
from core.plants.models import Equipment, Plant
from reliability.labels import MEANING_LABELS
from reliability.states import DERATINGS, STATES, Family, State, meaning_of, states_named


class EventQuerySet(models.QuerySet["Event"]):
    def in_states(self, *names: str) -> "EventQuerySet":
        """`names` are families or finer states; `all` stands for every one."""
        if "all" in names:
            return self
        return self.filter(state__in=[state.value for name in names for state in states_named(name)])

    def touching(self, since: dt.datetime | None, until: dt.datetime | None) -> "EventQuerySet":
        """Those with some time in the period. With either bound given, undated events are left out."""
        events = self.filter(Q(end__gt=since) | Q(end=None, start__isnull=False)) if since else self
        return events.filter(start__lt=until) if until else events

    def open_at(self, moment: dt.datetime) -> "EventQuerySet":
        """Those begun and not yet ended."""
        return self.touching(moment, None).filter(start__lte=moment)


class Event(models.Model):
    """Dated, with an end or still open, or undated with only its hours."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="events", db_index=False)
    equipment = models.ForeignKey(Equipment, models.RESTRICT, related_name="events")
    state = models.CharField(max_length=32, default=State.FORCED.value)
    derated = models.BooleanField(default=False)  # its state says so; the megawatts can also make it a derating
    start = models.DateTimeField(null=True, blank=True)
    end = models.DateTimeField(null=True, blank=True)
    hours = models.FloatField(null=True, blank=True)
    mw_available = models.FloatField(null=True, blank=True)
    mw_lost = models.FloatField(null=True, blank=True)
    capacity_mw = models.FloatField(null=True, blank=True)  # as the log gave it; else the equipment's counts
    attributes = models.JSONField(default=dict, blank=True)  # name → text
    external_id = models.TextField(blank=True)
    revision = models.FloatField(null=True, blank=True)

    version = models.PositiveIntegerField(default=1)  # whoever saves over a newer one is told
    # The import that last wrote it, and the row there.
    upload = models.ForeignKey("intake.Upload", models.SET_NULL, null=True, blank=True, related_name="events")
    row = models.PositiveIntegerField(null=True, blank=True)
    # What the file said, once someone has corrected it by hand: the next file is compared with this.
    as_imported = models.JSONField(null=True, blank=True)

    objects = EventQuerySet.as_manager()
    history = HistoricalRecords(no_db_index=["equipment"])

    class Meta:
        indexes = [models.Index(fields=["plant", "start"], name="event_by_start")]
        constraints = [
            models.CheckConstraint(condition=Q(state__in=[state.value for state in STATES]), name="event_state_known"),
            models.CheckConstraint(
                condition=Q(derated=False) | Q(state__in=[state.value for state in DERATINGS.values()]),
                name="event_derating_has_a_family",
            ),
            models.CheckConstraint(
                condition=Q(start=None, end=None, hours__isnull=False)
                | Q(start__isnull=False, end=None, hours=None)
                | Q(start__isnull=False, end__isnull=False, hours__isnull=False),
                name="event_undated_open_or_closed",
            ),
            models.CheckConstraint(condition=Q(end__gt=F("start")) & Q(hours__gt=0), name="event_takes_time"),
            models.CheckConstraint(
                condition=Q(mw_available__gte=0, mw_lost__gte=0, capacity_mw__gt=0), name="event_power_not_negative"
            ),
        ]

    def __str__(self) -> str:
        when = formats.moment(self.start, self.plant.zone) if self.start else formats.hours(self.hours, 2)
        return f"{self.equipment}, {when}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.fill_hours()
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("reliability:event", args=[self.plant.code, self.pk])

    def fill_hours(self) -> "Event":
        """`save` does this itself; call it before `bulk_create`. Times are kept to the second."""
        if self.start:
            self.start = self.start.astimezone(dt.UTC).replace(microsecond=0)
            if self.end is None and self.hours is not None:
                self.end = self.start + dt.timedelta(seconds=round(self.hours * 3600))
            if self.end:
                self.end = self.end.astimezone(dt.UTC).replace(microsecond=0)
                self.hours = (self.end - self.start).total_seconds() / 3600
        return self

    @property
    def family(self) -> Family:
        return State(self.state).family

    @property
    def meaning(self) -> str:
        return meaning_of(self.state, self.derated)

    @property
    def label(self) -> str:
        return str(MEANING_LABELS[self.meaning])

    @property
    def is_open(self) -> bool:
        """An end in the future is only a forecast."""
        return self.start is not None and (self.end is None or self.end > timezone.now())

    @property
    def power_left(self) -> float | None:
        """MW still available, where the figures tell."""
        if self.mw_available is not None:
            return self.mw_available
        capacity = self.capacity_mw or self.equipment.capacity_mw
        return None if capacity is None or self.mw_lost is None else max(capacity - self.mw_lost, 0.0)

    @property
    def is_derating(self) -> bool:
        return self.derated or bool(self.power_left)
