from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.forms import NumberField
from tte_analysis.models import CatalogueItem


class IndicatorForm(forms.ModelForm):
    higher_is_better = forms.TypedChoiceField(
        label=_("Which way is better"),
        choices=[(True, _("Higher is better")), (False, _("Lower is better"))],
        coerce=lambda text: text == "True",
        widget=forms.RadioSelect,
    )

    class Meta:
        model = CatalogueItem
        fields = [
            *("name_ru", "name_en", "unit", "digits", "higher_is_better", "priority", "set_by_load", "in_use"),
            *("low", "high", "precision", "nominal", "advice_ru", "advice_en"),
        ]
        field_classes = dict.fromkeys(("low", "high", "precision", "nominal"), NumberField)
        widgets = {name: forms.Textarea({"rows": 3}) for name in ("advice_ru", "advice_en")}
        help_texts = {
            "unit": _("Changing it does not convert the values already stored."),
            "priority": _("1 is the most important. Of two indicators that move together, the later is not counted."),
            "set_by_load": _("Such as steam output: it is never a weak link, and does not steer the sharing of load."),
            "in_use": _("Out of use, it keeps its values but is left out of the forms, the grid and imports."),
            "low": _("A value outside these two is pointed out as a slip."),
            "precision": _("Objects that differ by no more than this count as equal."),
        }

    def __init__(self, data: Any, item: CatalogueItem) -> None:
        super().__init__(data, instance=item)
        self.fields["precision"] = NumberField(
            label=self.fields["precision"].label, help_text=self.fields["precision"].help_text, min_value=0
        )
        self.fields["digits"] = forms.IntegerField(label=self.fields["digits"].label, min_value=0, max_value=6)
        self._objects = {f"nominal_{each.pk}": each for each in item.plant.equipment.filter(kind=item.kind)}
        for name, each in self._objects.items():
            self.fields[name] = NumberField(
                label=str(each), required=False, initial=item.own_nominals.get(str(each.pk))
            )

    @property
    def own_nominals(self) -> list[forms.BoundField]:
        return [self[name] for name in self._objects]

    def clean(self) -> None:
        given = {str(each.pk): self.cleaned_data.get(name) for name, each in self._objects.items()}
        self.instance.own_nominals = {pk: value for pk, value in given.items() if value is not None}
