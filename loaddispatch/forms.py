"""The forms of the load pages."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from core.errors import UserError
from core.forms import DateInput, MomentInput, NumberField
from core.text import Text
from loaddispatch.methods.sharing import Mode
from loaddispatch.models import UnitSettings
from loaddispatch.reading.units import LARGEST_NUMBER, read_points, write_points
from loaddispatch.schedule import MOST_MW, YEARS
from loaddispatch.services.fleet import UnitState
from loaddispatch.services.settings import values_of
from loaddispatch.wording import MODE_CHOICES

_TERMS = ("fuel_a", "fuel_b", "fuel_c")


def _load(label: Text, least: float = 0, **options: Any) -> NumberField:
    return NumberField(label=label, min_value=least, max_value=MOST_MW, **{"required": False} | options)


def _figure(label: Text, **options: Any) -> NumberField:
    return NumberField(label=label, min_value=-LARGEST_NUMBER, max_value=LARGEST_NUMBER, required=False, **options)


def _in_years(value: Any) -> None:
    if value.year not in YEARS:
        text = gettext("The year must be from %(first)s to %(last)s.")
        raise forms.ValidationError(text % {"first": YEARS[0], "last": YEARS[-1]})


class ModeForm(forms.Form):
    mode = forms.ChoiceField(label=_("Mode"), choices=MODE_CHOICES, required=False, initial=Mode.CONDITION.value)

    def clean_mode(self) -> Mode:
        return Mode(self.cleaned_data["mode"] or Mode.CONDITION)


class ShareForm(ModeForm):
    load = _load(_("Plant load, MW"), required=True)
    field_order = ["load", "mode"]


class WallForm(ModeForm):
    first = _load(_("From, MW"))
    last = _load(_("To, MW"))
    step = _load(_("Step, MW"), 0.1)
    units = forms.TypedMultipleChoiceField(label=_("Running units"), coerce=int, widget=forms.CheckboxSelectMultiple)

    def __init__(self, data: Any, states: Sequence[UnitState]) -> None:
        data = data.copy()
        data.setdefault("mode", Mode.CONDITION.value)
        data.setlistdefault("units", [str(state.unit.pk) for state in states if state.running])
        super().__init__(data)
        units = self.fields["units"]
        assert isinstance(units, forms.ChoiceField)
        units.choices = [(str(state.unit.pk), state.unit.name) for state in states if state.max_mw]
        units.required = False


class PlanForm(ModeForm):
    date = forms.DateField(label=_("Date"), widget=DateInput(), validators=[_in_years])
    schedule = forms.CharField(
        label=_("The dispatcher's schedule"),
        max_length=100_000,
        strip=False,
        widget=forms.Textarea(
            {"rows": 13, "spellcheck": "false", "placeholder": "00:00\t1250\n01:00\t1180\n02:00\t1150\n…"}
        ),
        help_text=_(
            "Paste it from Excel: times with loads in MW, or the day's 24 or 48 loads alone. "
            "Dates in the schedule outrank the one above."
        ),
    )


class UnitForm(forms.Form):
    version = forms.IntegerField(widget=forms.HiddenInput)
    min_mw = _load(_("Minimum load, MW"), help_text=_("The lowest load at which it runs steadily."))
    max_mw = _load(_("Maximum load, MW"), 0.1, help_text=_("Blank: the unit's capacity."))
    ramp_mw_per_min = _load(_("Ramp rate, MW/min"), 0.001, help_text=_("Blank: no limit."))
    score = _figure(_("Own score"), help_text=_("Blank: from the latest ranking."))
    fuel_a = _figure("a")
    fuel_b = _figure("b")
    fuel_c = _figure("c")
    points = forms.CharField(
        label=_("Or measured points"),
        required=False,
        widget=forms.Textarea({"rows": 5, "placeholder": "120: 43\n200: 66\n300: 97"}),
        help_text=_("On each line a load in MW and the fuel per hour at it. Two columns can be pasted from Excel."),
    )
    scale_curve = forms.BooleanField(
        label=_("Scale the curve by actual over nominal specific fuel use"),
        required=False,
        help_text=_("For a unit that no longer follows its test curve. Both figures come from the monthly indicators."),
    )

    def __init__(self, data: Any, settings: UnitSettings) -> None:
        initial = values_of(settings) | dict(zip(_TERMS, settings.coefficients or (), strict=False))
        initial |= {"version": settings.version, "points": write_points(settings.points or (), "\n")}
        super().__init__(data, initial=initial)

    def clean_points(self) -> list[list[float]] | None:
        try:
            return read_points(text) if (text := self.cleaned_data["points"]) else None
        except UserError as error:
            raise forms.ValidationError(str(error)) from None

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        a, b, c = (values.pop(name, None) for name in _TERMS)
        if b is None and (a, c) != (None, None) and "fuel_b" not in self.errors:
            self.add_error("fuel_b", gettext("A curve needs this coefficient."))
        if b is not None and values.get("points"):
            self.add_error("points", gettext("Give the curve by coefficients or by points, not both."))
        return values | {"coefficients": None if b is None else [a or 0.0, b, c or 0.0]}


class OverrideForm(forms.Form):
    running = forms.TypedChoiceField(
        label=_("State"),
        choices=[
            ("", _("As the event log has it")),
            ("yes", pgettext_lazy("unit", "Running")),
            ("no", pgettext_lazy("unit", "Stopped")),
        ],
        coerce=lambda answer: answer == "yes",
        empty_value=None,
        required=False,
    )
    min_mw = _load(_("Minimum load, MW"))
    max_mw = _load(_("Maximum load, MW"), 0.1)
    pinned_mw = _load(_("Pinned load, MW"))
    start = forms.DateTimeField(
        label=_("From"), required=False, widget=MomentInput(), validators=[_in_years], help_text=_("Blank: from now.")
    )
    end = forms.DateTimeField(
        label=_("Until"),
        required=False,
        widget=MomentInput(),
        validators=[_in_years],
        help_text=_("Blank: until lifted."),
    )
    reason = forms.CharField(label=_("Reason"), max_length=200, required=False)
