"""The small forms that choose what a page shows."""

import datetime as dt
from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core import formats
from core.errors import UserError
from core.plants.models import Equipment
from core.text import Text
from tte_analysis.indicators import KIND_PLURALS, Indicator
from tte_analysis.models import Comment, Work
from tte_analysis.periods import MONTH_PATTERN, Period, month_code, parse_month
from tte_analysis.services.works import check_order

ALL_INDICATORS = "*"


def choice(label: Text, choices: Iterable[Any]) -> forms.ChoiceField:
    """A list that shows its page at once when another entry is picked."""
    return forms.ChoiceField(
        label=label, choices=list(choices), required=False, widget=forms.Select({"data-autosubmit": ""})
    )


class ComparisonFilter(forms.Form):
    def __init__(self, kind: str, period: Period, months: list[dt.date], lengths: Iterable[int]) -> None:
        super().__init__(initial={"kind": kind, "period": period.code}, label_suffix="")
        groups = {1: _("Months"), 3: _("Quarters"), 12: _("Years")}
        latest_first = sorted({*months, period.last}, reverse=True)
        periods = {length: dict.fromkeys(Period.around(month, length) for month in latest_first) for length in lengths}
        self.fields["kind"] = choice(_("Compare"), KIND_PLURALS.items())
        self.fields["period"] = choice(
            _("Period"),
            ((groups[length], [(p.code, capfirst(str(p))) for p in found]) for length, found in periods.items()),
        )

    def offer_indicators(self, indicators: Iterable[Indicator], chosen: str) -> None:
        singles = (_("A single indicator"), [(each.code, each.name) for each in indicators])
        choices = [("", _("Independent indicators")), (ALL_INDICATORS, _("All indicators")), singles]
        self.fields["by"], self.initial["by"] = choice(_("Rank by"), choices), chosen


class MonthField(forms.RegexField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.TextInput({"type": "month", "placeholder": "2024-03"})
        messages = {"invalid": _("Write the month as YYYY-MM, such as 2024-03.")}
        super().__init__(rf"\A{MONTH_PATTERN}\Z", strip=True, widget=widget, error_messages=messages, **kwargs)

    def clean(self, value: Any) -> dt.date:
        return parse_month(super().clean(value))


class MonthChoice(forms.Form):
    kind = forms.ChoiceField(label=_("Kind of equipment"), choices=KIND_PLURALS.items())
    month = MonthField(label=_("Month"))


class WorkChoice(forms.Form):
    def __init__(self, data: Any, objects: list[Equipment], months: list[dt.date]) -> None:
        super().__init__(data)
        dates = [(month_code(month), capfirst(formats.month(month))) for month in reversed(months)]
        self.fields["work"] = forms.ChoiceField(label=pgettext_lazy("repair or conservation", "Work"), choices=Work)
        self.fields["object"] = forms.TypedChoiceField(
            label=pgettext_lazy("equipment compared", "Object"), choices=[(o.pk, str(o)) for o in objects], coerce=int
        )
        for name, label, start in (("before", _("Last month before"), 1), ("after", _("First month after"), 0)):
            initial = dates[start][0] if len(dates) > 1 else None
            self.fields[name] = forms.TypedChoiceField(label=label, choices=dates, coerce=parse_month, initial=initial)

    def clean(self) -> None:
        if not self.errors:
            try:
                check_order(self.cleaned_data["before"], self.cleaned_data["after"])
            except UserError as error:
                raise forms.ValidationError(str(error)) from None


class SlipConfirmation(forms.Form):
    equipment = forms.IntegerField(min_value=1, max_value=2**31)
    month = MonthField()
    indicator = forms.CharField()
    value = forms.FloatField()


class CommentForm(forms.ModelForm):
    class Meta:
        model = Comment
        fields = ["text"]
        widgets = {"text": forms.Textarea({"rows": 3})}
