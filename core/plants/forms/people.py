from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.utils.translation import gettext_lazy as _

from core.plants.models import Equipment, Kind, Plant, Role


class GrantForm(forms.Form):
    username = forms.CharField(
        label=_("Sign-in name"),
        max_length=150,
        validators=[UnicodeUsernameValidator()],
        help_text=_("A new name makes a new account. A known one gives that person one more role."),
    )
    full_name = forms.CharField(label=_("Full name"), max_length=150, required=False)
    role = forms.ChoiceField(label=_("Role"), choices=[("", "—"), *Role.choices])
    machine = forms.ModelChoiceField(
        Equipment.objects.none(),
        label=_("Own machine"),
        required=False,
        empty_label="—",
        help_text=_("For operators only."),
    )

    def __init__(self, data: Any, plant: Plant) -> None:
        super().__init__(data)
        machines = plant.equipment.filter(kind__in=[Kind.BOILER, Kind.TURBINE]).order_by("kind", "order")
        self.fields["machine"].queryset = machines  # type: ignore[attr-defined]


class TokenForm(forms.Form):
    user = forms.ModelChoiceField(User.objects.none(), label=_("Acts as"), empty_label="—")
    name = forms.CharField(label=_("What it is for"), max_length=100)
    read_only = forms.BooleanField(label=_("Read-only"), required=False, initial=True)

    def __init__(self, data: Any, plant: Plant) -> None:
        super().__init__(data)
        members = User.objects.filter(grants__plant=plant).distinct().order_by("username")
        self.fields["user"].queryset = members  # type: ignore[attr-defined]
