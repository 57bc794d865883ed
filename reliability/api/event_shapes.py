"""Events, their filters and their history as JSON."""

import datetime as dt
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_serializer
from rest_framework import serializers as shapes

from core.api import Finite
from core.plants.models import Equipment
from reliability.log import FIRST_YEAR, LAST_YEAR, MOST_HOURS
from reliability.services.events import BY_HAND, BY_IMPORT, BY_UNDO
from reliability.services.finding import CHECKS, DERATING_CHOICES, ORDERS
from reliability.services.history import KINDS
from reliability.states import FAMILIES, STATES

MOST_MW = 100_000
LARGEST_ID = 2**53
STATE_NAMES = [state.value for state in STATES]


class Number(Finite):
    def __init__(self, *, min_value: float = 0, max_value: float = MOST_MW, **options: Any) -> None:
        super().__init__(required=False, allow_null=True, min_value=min_value, max_value=max_value, **options)


class UnitName(shapes.CharField):
    def to_internal_value(self, data: Any) -> Any:
        name = super().to_internal_value(data)
        if item := self.context["view"].machines.find(name):
            return item
        raise shapes.ValidationError(_("This plant has no such equipment."))

    def to_representation(self, value: Any) -> str:
        item: Equipment = value
        return self.context["view"].machines.names[item.pk]


def _in_years(day: dt.date) -> None:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        message = _("The year must be from %(first)s to %(last)s.")
        raise shapes.ValidationError(message % {"first": FIRST_YEAR, "last": LAST_YEAR})


@extend_schema_serializer(component_name="Event")
class EventShape(shapes.Serializer):
    id = shapes.IntegerField(read_only=True)
    unit = UnitName(source="equipment", help_text="Any spelling of its name. Boiler 1 of unit 1 is `1 (boiler)`.")
    equipment = shapes.IntegerField(source="equipment_id", read_only=True)
    state = shapes.ChoiceField(STATE_NAMES, help_text="A family, or a finer state.")
    family = shapes.ChoiceField([family.value for family in FAMILIES], read_only=True)
    start = shapes.DateTimeField(required=False, allow_null=True, help_text="With no offset, on the plant's clock.")
    end = shapes.DateTimeField(required=False, allow_null=True, help_text="One in the future is a forecast.")
    hours = Number(max_value=MOST_HOURS, help_text="Start and end outrank it.")
    open = shapes.BooleanField(source="is_open", read_only=True)
    derated = shapes.BooleanField(required=False, help_text="Declares a derating, whatever the megawatts say.")
    derating = shapes.BooleanField(source="is_derating", read_only=True, help_text="Declared, or by the megawatts.")
    mw_available = Number()
    mw_lost = Number()
    capacity_mw = Number(help_text="Only where it differs from the equipment's.")
    attributes = shapes.DictField(
        child=shapes.CharField(allow_blank=True), required=False, help_text="The event's own; they are replaced whole."
    )
    external_id = shapes.CharField(
        required=False, allow_blank=True, help_text="The request's number in another system."
    )
    revision = Number(max_value=LARGEST_ID)
    version = shapes.IntegerField(
        required=False, min_value=1, max_value=LARGEST_ID, help_text="Grows with each change."
    )

    def validate_attributes(self, attributes: dict[str, str]) -> dict[str, str]:
        return {shapes.CharField().run_validation(name): text for name, text in attributes.items()}


class FilterShape(shapes.Serializer):
    unit = shapes.ListField(child=shapes.CharField(), required=False)
    state = shapes.ListField(child=shapes.ChoiceField(["all", *STATE_NAMES]), required=False)
    since = shapes.DateField(required=False, validators=[_in_years], help_text="Events with any time on or after it.")
    until = shapes.DateField(required=False, validators=[_in_years], help_text="Events that start before it.")
    where = shapes.ListField(child=shapes.CharField(), required=False, help_text="`ATTRIBUTE=VARIETY`")
    ids = shapes.ListField(child=shapes.IntegerField(min_value=1, max_value=LARGEST_ID), required=False)
    open = shapes.BooleanField(required=False, help_text="Only those begun and not ended.")
    check = shapes.ChoiceField(CHECKS, required=False)
    derating = shapes.ChoiceField(DERATING_CHOICES, required=False)
    text = shapes.CharField(required=False, help_text="Words to find in the attributes.")
    upload = shapes.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)
    order = shapes.ChoiceField(list(ORDERS), required=False)


class SeenVersionShape(shapes.Serializer):
    version = shapes.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)


@extend_schema_serializer(component_name="EventChange")
class ChangeShape(shapes.Serializer):
    name = shapes.CharField()
    is_attribute = shapes.BooleanField()
    before = shapes.JSONField(allow_null=True)
    after = shapes.JSONField(allow_null=True)


@extend_schema_serializer(component_name="EventVersion")
class VersionShape(shapes.Serializer):
    kind = shapes.ChoiceField(list(KINDS.values()))
    by = shapes.ChoiceField([BY_HAND, BY_IMPORT, BY_UNDO], source="source")
    at = shapes.DateTimeField(allow_null=True)
    user = shapes.CharField(allow_null=True)
    file = shapes.CharField(allow_blank=True)
    changes = ChangeShape(many=True)
