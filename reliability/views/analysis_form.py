"""The settings of a stored analysis. The fields follow the plant's own log."""

import datetime as dt
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core import formats
from core.forms import DateInput, NumberField
from core.plants.models import Plant
from reliability.kinds import Kind
from reliability.labels import family_choices
from reliability.methods.rules import Engine, Rule
from reliability.reports.analysis import words_for
from reliability.reports.sentences import ENGINES
from reliability.services.choices import MANY_VARIETIES, Attribute, Choices
from reliability.services.study import Settings
from reliability.states import FAMILIES, states_named

MOST_LISTED = 60
NO_BANDS = "-"
RULE_CHOICES = [
    (Rule.FIDUCIAL, _("Fiducial: flags what is worth a look, and says which of that is confirmed")),
    (Rule.STRICT, _("Strict: flags only what is confirmed. Best for many groups")),
    (Rule.SHORTCUT, _("Shortcut: the hand formula, to reproduce older reports. It raises many false alarms")),
]


class AttributeBoxes(forms.CheckboxSelectMultiple):
    """Marks the attributes for which the page's script switches to the strict rule."""

    many: frozenset[str] = frozenset()

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        option["attrs"]["data-many"] = value in self.many
        return option


class EdgesField(forms.CharField):
    """None leaves the bands to the program, and no edges keeps each value apart."""

    def clean(self, value: Any) -> tuple[float, ...] | None:
        text = super().clean(value)
        if text in ("", NO_BANDS):
            return () if text else None
        try:
            edges = [float(word.strip(",").replace(",", ".")) for word in text.replace(";", " ").split()]
        except ValueError:
            edges = []
        if not edges or not all(map(math.isfinite, edges)):
            raise forms.ValidationError(gettext("Give numbers with spaces between them, such as 10 20 30."))
        return tuple(edges)


class AnalysisForm(forms.Form):
    since = forms.DateField(label=_("First day"), required=False, widget=DateInput)
    last = forms.DateField(label=_("Last day"), required=False, widget=DateInput)
    states = forms.MultipleChoiceField(label=_("States"), choices=family_choices, widget=forms.CheckboxSelectMultiple)
    rule = forms.ChoiceField(label=_("Rule"), choices=RULE_CHOICES, widget=forms.RadioSelect)
    alpha = NumberField(label=_("Accepted risk α"), help_text=_("0.05 accepts one false alarm in 20."))
    engine = forms.ChoiceField(
        label=_("Calculation"),
        choices=list(ENGINES.items()),
        help_text=_("Simulation is slower, and serves as a cross-check."),
    )
    join_minutes = NumberField(
        label=_("Join gaps up to, min"), required=False, help_text=_("Rows that overlap or touch are always joined.")
    )
    deratings = forms.BooleanField(label=_("Count deratings as outages too"), required=False)
    capacity_from_mw = NumberField(label=_("Capacity from, MW"), required=False, min_value=0)
    capacity_to_mw = NumberField(label=_("Capacity up to, MW"), required=False, min_value=0)
    each_plant = forms.BooleanField(label=_("Also analyse each plant on its own"), required=False)

    def __init__(self, data: Any, kind: Kind, plants: Sequence[Plant], choices: Choices, start: Settings) -> None:
        super().__init__(data, initial=self._initial(start))
        self.kind, self.plants, self.choices = kind, plants, choices
        self.words = words_for(plants, choices.kinds)
        self.described: dict[str, Attribute] = {}
        self.banded: dict[str, Attribute] = {}
        listed = [
            item for item in choices.attributes if 2 <= len(item.varieties) <= MOST_LISTED and item.name != "state"
        ]

        self.fields["only"] = self._variety_boxes(gettext("Take only these varieties"), listed)
        if kind.name == "individual":
            self._add_description(start)
        else:
            self._add_attributes()
        if kind.name == "unions":
            named = [item for item in listed if not item.numeric and len(item.varieties) > 2]
            self.fields["union"] = self._variety_boxes(gettext("Varieties to take together"), named)
        if not kind.takes_rule:
            del self.fields["rule"], self.fields["engine"]
        if len(plants) < 2 or kind.name == "individual":
            del self.fields["each_plant"]
        self._add_bands(start)

    def description_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.described]

    def band_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.banded]

    def settings(self) -> Settings:
        data = self.cleaned_data
        varieties = _by_attribute(data.get("union", ())) or self._description()
        attributes = (*data.get("attributes", ()), *(varieties if self.kind.name == "unions" else ()))
        last = data["last"]
        return Settings(
            attributes=attributes,
            since=data["since"],
            until=min(last, dt.date(9000, 1, 1)) + dt.timedelta(days=1) if last else None,
            states=("all",) if len(set(data["states"])) == len(FAMILIES) else tuple(data["states"]),
            rule=Rule(data.get("rule", Rule.FIDUCIAL)),
            engine=Engine(data.get("engine", Engine.EXACT)),
            alpha=data["alpha"],
            join_minutes=data["join_minutes"] or 0.0,
            deratings=data["deratings"],
            bands={item.name: data[name] for name, item in self.banded.items() if data[name] is not None},
            only=_by_attribute(data["only"]),
            capacity_from_mw=data["capacity_from_mw"],
            capacity_to_mw=data["capacity_to_mw"],
            plants=tuple(plant.code for plant in self.plants[1:]),
            each_plant=data.get("each_plant", False),
            varieties=varieties,
        )

    def clean(self) -> None:
        if self.kind.name == "individual" and not any(self.cleaned_data.get(name) for name in self.described):
            raise forms.ValidationError(gettext("Pick a unit, or at least one other variety."))

    @staticmethod
    def _initial(start: Settings) -> dict[str, Any]:
        finer = [name for name in start.states if name != "all" and name not in FAMILIES]
        return {
            **vars(start),
            "join_minutes": start.join_minutes or None,
            "last": start.until - dt.timedelta(days=1) if start.until else None,
            "states": sorted({state.family.value for name in start.states for state in states_named(name)}),
            "only": _pairs({**({"finer_state": finer} if finer else {}), **start.only}),
            "union": _pairs(start.varieties),
        }

    def _add_attributes(self) -> None:
        boxes = AttributeBoxes()
        boxes.many = frozenset(item.name for item in self.choices.attributes if item.groups > MANY_VARIETIES)
        options = [
            (item.name, f"{self.words.attribute(item.name)} ({formats.number(item.groups)})")
            for item in self.choices.attributes
            if item.groups > 1 or item.name == "unit"
        ]
        self.fields["attributes"] = forms.MultipleChoiceField(
            label=gettext("Compare by"),
            choices=options,
            widget=boxes,
            required=self.kind.name != "unions",
            help_text=gettext("In brackets: how many varieties the attribute has."),
        )

    def _add_description(self, start: Settings) -> None:
        for item in self.choices.attributes:
            if item.name != "unit" and (item.groups < 2 or item.name in ("state", "year")):
                continue
            name, label = _field_name("object", item), self.words.attribute(item.name)
            initial = next(iter(start.varieties.get(item.name, ())), "")
            if item.name != "unit" and (item.numeric or len(item.varieties) > 5 * MOST_LISTED):
                self.fields[name] = forms.CharField(label=label, required=False, initial=initial)
            else:
                options = [("", "—"), *((v, self.words.variety(item.name, v)) for v in item.varieties)]
                self.fields[name] = forms.ChoiceField(label=label, choices=options, required=False, initial=initial)
            self.described[name] = item

    def _add_bands(self, start: Settings) -> None:
        for item in self.choices.attributes:
            if item.numeric and len(item.varieties) > 2:
                edges = start.bands.get(item.name)
                name = _field_name("bands", item)
                self.fields[name] = EdgesField(
                    label=gettext("Band edges for “%(name)s”") % {"name": self.words.attribute(item.name)},
                    required=False,
                    initial="" if edges is None else " ".join(f"{edge:.10g}" for edge in edges) or NO_BANDS,
                    help_text=gettext("Such as 10 20 30. Empty gives equal bands, and a dash keeps each value apart."),
                )
                self.banded[name] = item

    def _variety_boxes(self, label: str, attributes: Iterable[Attribute]) -> forms.Field:
        options = [
            (
                self.words.attribute(item.name),
                [(_pair(item.name, variety), self.words.variety(item.name, variety)) for variety in item.varieties],
            )
            for item in attributes
        ]
        widget = forms.CheckboxSelectMultiple({"class": "variety-boxes"})
        return forms.MultipleChoiceField(label=label, choices=options, widget=widget, required=False)

    def _description(self) -> dict[str, tuple[str, ...]]:
        """A unit brings its nameplate, unless the user says otherwise."""
        given = {item.name: self.cleaned_data[name] for name, item in self.described.items() if self.cleaned_data[name]}
        plate = self.choices.nameplate(given["unit"]) if "unit" in given else {}
        return {name: (variety,) for name, variety in {**given, **plate, **given}.items()}


def _field_name(purpose: str, item: Attribute) -> str:
    """An attribute's name may hold any character, and a field's may not."""
    return f"{purpose}_{item.name if item.name.isascii() and item.name.isalnum() else '_' + item.name.encode().hex()}"


def _pair(attribute: str, variety: str) -> str:
    return json.dumps([attribute, variety], ensure_ascii=False)


def _pairs(conditions: Mapping[str, Sequence[str]]) -> list[str]:
    return [_pair(attribute, variety) for attribute, varieties in conditions.items() for variety in varieties]


def _by_attribute(pairs: Iterable[str]) -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for attribute, variety in map(json.loads, pairs):
        found[attribute] = (*found.get(attribute, ()), variety)
    return found
