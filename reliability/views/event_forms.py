"""The forms of the event pages."""

import datetime as dt
from contextlib import suppress
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.forms import DateInput, MomentInput, NumberField
from core.names import name_key
from core.plants.models import Kind, Plant
from reliability.labels import meaning_choices, state_choices
from reliability.log import FIRST_YEAR, LAST_YEAR
from reliability.models import Event
from reliability.services.finding import CHECKS, DERATING_CHOICES, ORDERS, EventQuery, Machines
from reliability.services.words import usual_attributes
from reliability.states import STATES, state_of
from reliability.wording import Words

LARGEST_ID = 2**53
_DAY = dt.timedelta(days=1)


class MomentField(forms.DateTimeField):
    """A time on the plant's clock. One left as it was keeps its seconds, and its side of a clock change."""

    widget = MomentInput
    stored: dt.datetime | None = None

    def to_python(self, value: Any) -> dt.datetime | None:
        if self.stored and value == f"{timezone.localtime(self.stored):%Y-%m-%dT%H:%M}":
            return self.stored
        with timezone.override(dt.UTC):
            typed = super().to_python(value)
        if typed is None:
            return None
        _check_year(typed)
        moment = typed.replace(tzinfo=timezone.get_current_timezone())
        if moment.astimezone(dt.UTC).astimezone(moment.tzinfo).time() != moment.time():
            raise forms.ValidationError(_("There was no such time that day: the clocks went forward."))
        return moment


def _check_year(day: dt.date) -> None:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        message = _("The year must be from %(first)s to %(last)s.")
        raise forms.ValidationError(message, params={"first": FIRST_YEAR, "last": LAST_YEAR})


class EventForm(forms.Form):
    equipment = forms.TypedChoiceField(label=_("Equipment"), coerce=int)
    state = forms.ChoiceField(label=_("State"), choices=meaning_choices)
    start = MomentField(label=_("Start"), required=False)
    end = MomentField(label=_("End"), required=False, help_text=_("Leave it empty while the event lasts."))
    hours = NumberField(label=_("Duration, h"), required=False, help_text=_("Only where the end is not known."))
    mw_available = NumberField(
        label=_("Available, MW"), required=False, min_value=0, help_text=_("For a derating: what the unit can carry.")
    )
    mw_lost = NumberField(label=_("Lost, MW"), required=False, min_value=0)
    external_id = forms.CharField(label=_("Request number"), required=False, max_length=200)
    new_name = forms.CharField(label=_("Another attribute"), required=False, max_length=200)
    new_variety = forms.CharField(label=_("Its value"), required=False)
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: Any, plant: Plant, event: Event | None = None, **initial: Any) -> None:
        super().__init__(data, initial=_initial(event) if event else initial)
        self.event, self.machines = event, Machines(plant)
        self.fields["equipment"].choices = [("", "—"), *_equipment_choices(self.machines)]  # type: ignore[attr-defined]
        self.fields["version"].required = event is not None
        for name in ("start", "end"):
            self.fields[name].stored = getattr(event, name, None)  # type: ignore[attr-defined]

        own = event.attributes if event else {}
        offered = {name_key(name): (name, varieties) for name, varieties in usual_attributes(plant).items()}
        offered |= {name_key(name): (name, offered.get(name_key(name), ("", []))[1]) for name in own}
        self.suggestions: dict[str, list[str]] = {}
        for number, (name, varieties) in enumerate(offered.values()):
            # Named after the attribute, not numbered: the list may change while the form is open.
            widget = forms.TextInput(
                {"list": f"varieties-{number}", "id": f"attribute-{number}", "autocomplete": "off"}
            )
            self.fields[f"attribute:{name}"] = forms.CharField(
                label=Words(plant.is_example).attribute(name), required=False, initial=own.get(name), widget=widget
            )
            self.suggestions[f"varieties-{number}"] = varieties

    def attribute_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith("attribute:")]

    def clean(self) -> None:
        typed = self.cleaned_data
        if typed.get("new_variety") and not typed.get("new_name"):
            self.add_error("new_name", _("Each attribute needs a name of its own."))
        if typed.get("start") and typed.get("end") and typed.get("hours") is not None:
            self.add_error("hours", _("Give the end or the duration, not both."))

    def values(self) -> dict[str, Any]:
        typed = self.cleaned_data
        state, derated = state_of(typed["state"])
        attributes = {field.name.partition(":")[2]: typed[field.name] for field in self.attribute_fields()}
        if typed["new_variety"]:
            attributes[typed["new_name"]] = typed["new_variety"]
        return {
            **{name: typed[name] for name in ("start", "end", "hours", "mw_available", "mw_lost", "external_id")},
            "equipment": self.machines.by_id[typed["equipment"]],
            "state": state.value,
            "derated": derated,
            "attributes": attributes,
        }


def _initial(event: Event) -> dict[str, Any]:
    kept = {
        name: getattr(event, name) for name in ("start", "end", "mw_available", "mw_lost", "external_id", "version")
    }
    return kept | {
        "equipment": event.equipment_id,
        "state": event.meaning,
        "hours": None if event.start else event.hours,
    }


def _equipment_choices(machines: Machines, *, by_name: bool = False) -> list[tuple[str, list[tuple[Any, str]]]]:
    groups = {
        str(label): [
            (machines.names[pk] if by_name else pk, str(item))
            for pk, item in machines.by_id.items()
            if item.kind == kind
        ]
        for kind, label in Kind.choices
    }
    return [(label, items) for label, items in groups.items() if items]


class CloseForm(forms.Form):
    end = MomentField(label=_("Back in service at"))
    version = forms.IntegerField(widget=forms.HiddenInput)


class IdsField(forms.CharField):
    def clean(self, value: Any) -> list[int]:
        parts = super().clean(value).replace(",", " ").split()
        if not all(part.isascii() and part.isdigit() and len(part) < 16 for part in parts):
            raise forms.ValidationError(_("Event numbers are whole numbers with commas between them."))
        return [int(part) for part in parts]


class FilterForm(forms.Form):
    """`unit`, `state` and `where` may repeat in a link; the page then shows them as conditions that can be dropped."""

    unit = forms.CharField(label=_("Equipment"), required=False, widget=forms.Select)
    state = forms.CharField(label=_("State"), required=False, widget=forms.Select)
    since = forms.DateField(label=_("From"), required=False, widget=DateInput, validators=[_check_year])
    last = forms.DateField(label=_("To"), required=False, widget=DateInput, validators=[_check_year])
    text = forms.CharField(label=_("Words in attributes"), required=False, widget=forms.SearchInput)
    open = forms.BooleanField(required=False)
    ids = IdsField(required=False)
    check = forms.ChoiceField(required=False, choices=[(check, check) for check in CHECKS])
    derating = forms.ChoiceField(required=False, choices=[(choice, choice) for choice in DERATING_CHOICES])
    upload = forms.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)
    order = forms.ChoiceField(required=False, choices=[(order, order) for order in ORDERS])

    def __init__(self, data: Any, machines: Machines) -> None:
        self.repeated = {name: [value for value in data.getlist(name) if value] for name in ("unit", "state", "where")}
        self.repeated["state"] = [state for state in self.repeated["state"] if state != "all"]
        shown = data.copy()
        for name in ("unit", "state"):
            shown[name] = self.repeated[name][0] if len(self.repeated[name]) == 1 else ""
        if item := machines.find(shown["unit"]):
            shown["unit"] = machines.names[item.pk]
        if until := shown.get("until"):  # links name the day after the last, as REST does
            shown["last"] = until
            with suppress(ValueError, OverflowError):
                shown["last"] = (dt.date.fromisoformat(until) - _DAY).isoformat()
        super().__init__(shown)
        anything = ("", pgettext_lazy("filter", "All"))
        self.fields["unit"].widget.choices = [anything, *_equipment_choices(machines, by_name=True)]
        self.fields["state"].widget.choices = [anything, *state_choices()]

    def clean(self) -> None:
        if not set(self.repeated["state"]) <= set(STATES):
            self.add_error("state", _("There is no such state."))
        since, last = self.cleaned_data.get("since"), self.cleaned_data.get("last")
        if since and last and last < since:
            self.add_error("last", _("The period ends before it begins."))

    def query(self) -> EventQuery:
        asked: dict[str, Any] = {**self.cleaned_data, **self.repeated}
        asked["until"] = (last := asked.pop("last")) and last + _DAY
        return EventQuery(**{name: value for name, value in asked.items() if value})


class WordForm(forms.Form):
    word = forms.CharField(label=_("Word in the log"), max_length=200)
    meaning = forms.ChoiceField(label=_("Meaning"), choices=lambda: [("", "—"), *meaning_choices(skip=True)])
