from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.forms import DateInput, NumberField
from core.names import name_key, tidy
from core.plants.models import Equipment, Kind
from core.plants.services.equipment import INTERCHANGEABLE, version_of

USUAL_NAMEPLATE = (_("Maker"), _("Year in service"), _("Fuel"), _("Voltage"))
SPARE_LINES = 2


class EquipmentForm(forms.ModelForm):
    """Besides the fixed fields: one for each nameplate attribute that the plant keeps, and spare lines for more."""

    capacity_mw = NumberField(
        label=_("Capacity, MW"), required=False, help_text=_("Needed to tell a derating from an outage.")
    )
    with_parts = forms.BooleanField(label=_("For a unit, add its boiler and turbine too"), required=False, initial=True)
    spellings = forms.CharField(
        label=_("Other spellings"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("One on each line: other names that it goes by in your files."),
    )
    version = forms.CharField(required=False, widget=forms.HiddenInput)

    class Meta:
        model = Equipment
        fields = ["name", "kind", "parent", "capacity_mw", "in_service_from", "retired_on"]
        widgets = {"in_service_from": DateInput, "retired_on": DateInput}

    def __init__(self, data: Any, item: Equipment) -> None:
        super().__init__(data, instance=item)
        equipment = item.plant.equipment
        self.fields["parent"].queryset = equipment.filter(kind=Kind.UNIT).exclude(pk=item.pk)  # type: ignore[attr-defined]
        self.fields["parent"].empty_label = "—"  # type: ignore[attr-defined]
        if item.pk:
            del self.fields["with_parts"]
            self.fields["kind"].disabled = item.kind not in INTERCHANGEABLE
            self.initial["spellings"] = "\n".join(alias.spelling for alias in item.aliases.all())
            self.initial["version"] = version_of(item)
        kept = sorted({name for attributes in equipment.values_list("attributes", flat=True) for name in attributes})
        lines = [*(kept or map(str, USUAL_NAMEPLATE)), *[""] * SPARE_LINES]
        self.lines = range(len(lines))
        for line, name in enumerate(lines):
            self.fields[f"attribute{line}"] = self._text(_("Attribute"), name)
            self.fields[f"value{line}"] = self._text(_("Value"), item.attributes.get(name, ""))

    @staticmethod
    def _text(label: Any, initial: str) -> forms.CharField:
        widget = forms.TextInput({"aria-label": label})
        return forms.CharField(label=label, initial=initial, required=False, max_length=200, widget=widget)

    def nameplate_lines(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"attribute{line}"], self[f"value{line}"]) for line in self.lines]

    def clean_spellings(self) -> list[str]:
        spellings = [tidy(line) for line in self.cleaned_data["spellings"].splitlines() if name_key(line)]
        if any(len(spelling) > 200 for spelling in spellings):
            raise forms.ValidationError(_("A spelling may have at most 200 characters."))
        return spellings

    def clean(self) -> dict[str, Any]:
        attributes: dict[str, str] = {}
        for line in self.lines:
            name, value = (tidy(self.cleaned_data.get(f"{part}{line}", "")) for part in ("attribute", "value"))
            if value and not name:
                self.add_error(f"attribute{line}", _("Name this attribute."))
            elif value and name_key(name) in map(name_key, attributes):
                self.add_error(f"attribute{line}", _("This attribute is given twice."))
            elif value:
                attributes[name] = value
        self.instance.attributes = attributes
        return self.cleaned_data
