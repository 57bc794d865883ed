"""What attributes and varieties are called in a result: "Unit 4", "Device: turbine"."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from core.plants.models.plant import Kind
from reliability.labels import attribute_label, machine_label, variety_label

# The example plants' logs are written in our own words. A real plant's words are never translated.
_EXAMPLE_ATTRIBUTES = {
    "device": pgettext_lazy("example attribute", "Device"),
    "cause": pgettext_lazy("example attribute", "Cause"),
    "fuel": pgettext_lazy("example attribute", "Fuel"),
    "year in service": pgettext_lazy("example attribute", "Commissioning year"),
}
_EXAMPLE_VARIETIES = {
    "auxiliaries": pgettext_lazy("example variety", "auxiliaries"),
    "boiler": pgettext_lazy("example variety", "boiler"),
    "generator": pgettext_lazy("example variety", "generator"),
    "transformer": pgettext_lazy("example variety", "transformer"),
    "turbine": pgettext_lazy("example variety", "turbine"),
    "control fault": pgettext_lazy("example variety", "control fault"),
    "corrosion": pgettext_lazy("example variety", "corrosion"),
    "operator error": pgettext_lazy("example variety", "operator error"),
    "repair defect": pgettext_lazy("example variety", "repair defect"),
    "wear": pgettext_lazy("example variety", "wear"),
    "gas": pgettext_lazy("example variety", "gas"),
    "oil": pgettext_lazy("example variety", "oil"),
}
_SELF_EXPLAINING = ("unit", "month", "state", "finer_state")
_LONGEST = 80


@dataclass(frozen=True)
class Words:
    example: bool = False
    kinds: Mapping[str, str] = field(default_factory=dict)  # of the machines in the log that are not whole units
    plants: Mapping[str, str] = field(default_factory=dict)  # names by code, where several are pooled

    def attribute(self, name: str) -> str:
        return str(_EXAMPLE_ATTRIBUTES[name]) if self.example and name in _EXAMPLE_ATTRIBUTES else attribute_label(name)

    def variety(self, attribute: str, variety: str) -> str:
        """As it stands in a table or on an axis under its attribute's name."""
        if attribute == "unit":
            return self._machine(variety)
        if attribute == "plant" and variety in self.plants:
            return self.plants[variety]
        if self.example and variety in _EXAMPLE_VARIETIES:
            return str(_EXAMPLE_VARIETIES[variety])
        text = " ".join(variety_label(attribute, variety).split())
        return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"

    def varieties(self, attribute: str, varieties: Sequence[str]) -> str:
        return ", ".join(self.variety(attribute, variety) for variety in varieties)

    def subject(self, attribute: str, *varieties: str) -> str:
        """As it stands alone, at the head of a sentence."""
        names = self.varieties(attribute, varieties)
        if attribute in _SELF_EXPLAINING:
            return names
        return _("%(attribute)s “%(variety)s”") % {"attribute": capfirst(self.attribute(attribute)), "variety": names}

    def where(self, conditions: Mapping[str, Sequence[str]]) -> str:
        """Several conditions at once. Each has one variety, or a sequence of them."""
        listed = {name: [found] if isinstance(found, str) else found for name, found in conditions.items()}
        return " + ".join(self.subject(name, *varieties) for name, varieties in listed.items())

    def _machine(self, name: str) -> str:
        kind = self.kinds.get(name, Kind.UNIT)
        code, slash, own = name.partition("/")
        if slash and code in self.plants:
            return f"{machine_label(kind, own)} ({code})"
        return machine_label(kind, name)
