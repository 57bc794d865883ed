"""The filters above the pages on hours and counts. They travel in the address, so any result can be linked to."""

import datetime as dt
import json
import re
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.forms import DateInput, NumberField
from core.plants.models import Plant
from reliability.labels import state_choices
from reliability.methods.rules import Rule
from reliability.periods import add_months
from reliability.reports.indices import INDICES
from reliability.reports.sentences import RULES
from reliability.services.operation import FIRST_DAY, LAST_DAY, log_extent
from reliability.services.patterns import pattern_choices
from reliability.services.shares import FEWEST_OBSERVED_HOURS, MOST_OBSERVED_HOURS, YEAR_HOURS
from reliability.services.study import GREATEST_ALPHA, LEAST_ALPHA, LONGEST_JOIN_MINUTES
from reliability.wording import Words

USUAL_MONTHS = 61  # five years, and the month under way
MOST_YEARS_OFFERED = 6
_DAY = dt.timedelta(days=1)
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def _within_reason(day: dt.date) -> None:
    if not FIRST_DAY <= day <= LAST_DAY:
        raise forms.ValidationError(_("The period must lie between the years 1900 and 2200."))


def _states() -> list[Any]:
    return [*state_choices(), ("all", _("All states"))]


class PeriodForm(forms.Form):
    """Always bound: what the address leaves out takes its usual value."""

    main: tuple[str, ...] = ("since", "last")

    since = forms.DateField(label=_("From"), required=False, widget=DateInput, validators=[_within_reason])
    last = forms.DateField(label=_("To"), required=False, widget=DateInput, validators=[_within_reason])
    alpha = NumberField(
        label=_("Accepted risk α"), required=False, initial=0.05, min_value=LEAST_ALPHA, max_value=GREATEST_ALPHA
    )
    join_minutes = NumberField(
        label=_("Join gaps up to, min"), required=False, initial=0.0, min_value=0, max_value=LONGEST_JOIN_MINUTES
    )
    complete = forms.BooleanField(
        label=_("The log covers the whole period, also where it has no entries"), required=False
    )

    def __init__(self, query: QueryDict, plant: Plant) -> None:
        self.query = query.copy()
        self.span, self.undated = log_extent(plant)
        if self.span and "since" not in query and "last" not in query:
            since = add_months(self.span[1], -USUAL_MONTHS)
            self.query["since"] = since.isoformat() if since > self.span[0] else ""
        super().__init__(self.query)
        for name, field in self.fields.items():
            if field.initial is not None and not query.get(name):
                self.query[name] = str(field.prepare_value(field.initial))
        if self.span is None:
            for name in ("since", "last", "join_minutes", "complete"):
                del self.fields[name]

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.main if name in self.fields]

    def more_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.main]

    def more_in_use(self) -> bool:
        chosen = getattr(self, "cleaned_data", {})
        return any(
            field.errors or (chosen.get(field.name) or None) != (field.field.initial or None)
            for field in self.more_fields()
        )

    def periods(self) -> list[tuple[Any, str, bool]]:
        """Ready-made periods: label, query, and whether it is the chosen one."""
        if self.span is None:
            return []
        first, last = self.span[0], self.span[1] - _DAY
        years = range(last.year, first.year - 1, -1)[:MOST_YEARS_OFFERED]
        offered = [
            (_("Whole log"), "", ""),
            (_("Last 12 months"), str(add_months(last, -11)), str(last)),
            *((str(year), f"{year}-01-01", f"{year}-12-31") for year in years),
        ]
        chosen = self.query.get("since", ""), self.query.get("last", "")
        return [
            (label, self.address(since=since, last=until), (since, until) == chosen) for label, since, until in offered
        ]

    def address(self, **changes: str | list[str]) -> str:
        """The query of this page with some values changed, and nothing that belongs to one showing of it."""
        query = self.query.copy()
        for name in ("job", "format", "table", "pick", "do"):
            query.pop(name, None)
        for name, value in changes.items():
            query.setlist(name, value if isinstance(value, list) else [value])
        return f"?{query.urlencode()}"

    def clean(self) -> None:
        since, last = self.cleaned_data.get("since"), self.cleaned_data.get("last")
        if since and last and last < since:
            self.add_error("last", _("The period ends before it begins."))

    def values(self) -> dict[str, Any]:
        values = {name: value for name, value in self.cleaned_data.items() if value not in ("", None)}
        return {"until": values.pop("last") + _DAY, **values} if "last" in values else values


class AvailabilityForm(PeriodForm):
    main = ("since", "last", "index")

    index = forms.ChoiceField(
        label=_("Index to draw"), initial="af", choices=[(key, index.name) for key, index in INDICES.items()]
    )


class SharesForm(PeriodForm):
    main = ("state", "since", "last", "observed_hours")

    state = forms.ChoiceField(label=_("State"), initial="forced", choices=_states)
    observed_hours = NumberField(
        label=_("Hours observed"), initial=YEAR_HOURS, min_value=FEWEST_OBSERVED_HOURS, max_value=MOST_OBSERVED_HOURS
    )
    rule = forms.TypedChoiceField(
        label=_("Rule"), required=False, coerce=Rule, choices=[("", _("Automatic")), *RULES.items()]
    )

    def __init__(self, query: QueryDict, plant: Plant) -> None:
        super().__init__(query, plant)
        if self.span or not self.undated:
            del self.fields["observed_hours"]


class PatternsForm(PeriodForm):
    """`merge` and `leave_out` are JSON lists that begin with their attribute, so that they lapse when it is changed."""

    main = ("by", "state", "since", "last")

    by = forms.ChoiceField(label=_("Attribute"), initial="unit")
    state = forms.ChoiceField(label=_("State"), initial="forced", choices=_states)
    unit = forms.ChoiceField(label=_("Equipment"), required=False)
    ordered = forms.ChoiceField(
        label=_("Varieties are"),
        required=False,
        choices=[("", _("Automatic")), ("yes", _("ordered, like months")), ("no", _("named, like causes"))],
    )
    exposure = forms.ChoiceField(
        label=_("Events are expected"),
        initial="auto",
        choices=[
            ("auto", _("Automatic")),
            ("service", _("by hours in service")),
            ("calendar", _("by calendar time")),
            ("equal", _("equally")),
        ],
    )
    deratings = forms.BooleanField(label=_("Count deratings too"), required=False)

    field_order = ("unit", "ordered", "exposure", "alpha", "join_minutes", "deratings")

    def __init__(self, query: QueryDict, plant: Plant) -> None:
        super().__init__(query, plant)
        attributes, machines = pattern_choices(plant)
        words = Words(plant.is_example)
        self.fields["by"].choices = [(name, words.attribute(name)) for name in attributes]  # type: ignore[attr-defined]
        self.fields["unit"].choices = [("", pgettext_lazy("filter", "All")), *machines.items()]  # type: ignore[attr-defined]

    def groups(self, name: str) -> list[tuple[str, ...]]:
        found = []
        for text in self.query.getlist(name):
            try:
                group = json.loads(text)
            except (ValueError, RecursionError):
                continue
            if (
                isinstance(group, list)
                and group[:1] == [self.query["by"]]
                and all(isinstance(item, str) and not _UNSTORABLE.search(item) for item in group)
            ):
                found.append(tuple(group[1:]))
        return found

    def written(self, members: tuple[str, ...]) -> str:
        return json.dumps([self.query["by"], *members], ensure_ascii=False, separators=(",", ":"))

    def carried(self) -> list[tuple[str, str]]:
        return [(name, self.written(group)) for name in ("merge", "leave_out") for group in self.groups(name)]

    def with_picked(self, name: str) -> str:
        """The query once the ticked varieties are merged, or left out."""
        groups = [*self.groups(name), sum(self.groups("pick"), ())]
        return self.address(**{name: [self.written(group) for group in groups if group]})

    def values(self) -> dict[str, Any]:
        return super().values() | {
            "ordered": {"yes": True, "no": False}.get(self.cleaned_data["ordered"]),
            "merge": tuple(self.groups("merge")),
            "leave_out": sum(self.groups("leave_out"), ()),
        }
