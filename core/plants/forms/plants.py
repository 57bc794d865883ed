from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext_lazy as _

from core.plants.models import Plant


@cache
def _zones() -> list[tuple[str, str]]:
    names = sorted(name for name in available_timezones() if "/" in name and not name.startswith("Etc/"))
    return [("", "—"), *((name, name.replace("_", " ")) for name in [*names, "UTC"])]


class PlantSettingsForm(forms.ModelForm):
    timezone = forms.ChoiceField(
        label=_("Time zone"),
        choices=_zones,
        help_text=_("Times in files and on pages are on this clock. Changing it does not move events already stored."),
    )

    class Meta:
        model = Plant
        fields = ["name", "timezone"]


class NewPlantForm(PlantSettingsForm):
    class Meta:
        model = Plant
        fields = ["name", "code", "timezone"]
        help_texts = {
            "code": _("Latin letters, digits and dashes, such as tpp-2. It stands in addresses and never changes.")
        }
        error_messages = {"code": {"unique": _("Another plant has this code.")}}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["timezone"] = ""
