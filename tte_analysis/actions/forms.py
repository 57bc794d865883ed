from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db.models import Prefetch
from django.utils.translation import gettext_lazy as _

from core.plants.models import Equipment, Plant
from core.plants.templatetags.zveno import person
from tte_analysis.actions.models import CLOSED, Recommendation
from tte_analysis.actions.services.steps import assignable
from tte_analysis.indicators import KINDS

NOTE_LENGTH = 1000


class FilterForm(forms.Form):
    equipment = forms.ModelChoiceField(
        Equipment.objects.none(), required=False, label=_("Equipment"), empty_label=_("All equipment")
    )

    def __init__(self, plant: Plant, data: Any) -> None:
        super().__init__(data)
        self.fields["equipment"].queryset = plant.equipment.filter(kind__in=KINDS)  # type: ignore[attr-defined]


class StepForm(forms.Form):
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)


class PersonField(forms.ModelChoiceField):
    def label_from_instance(self, obj: User) -> str:
        return f"{person(obj)} ({', '.join(str(grant) for grant in obj.grants_here)})"  # type: ignore[attr-defined]


class AssignForm(StepForm):
    assignee = PersonField(None, label=_("Who is to see to it"))
    note = forms.CharField(
        label=_("Instruction"), required=False, max_length=NOTE_LENGTH, widget=forms.Textarea({"rows": 2})
    )

    def __init__(self, recommendation: Recommendation, data: Any) -> None:
        initial = {"assignee": recommendation.assignee_id, "note": recommendation.note}
        super().__init__(data, initial=initial, auto_id="assign_%s")
        grants = recommendation.plant.grants.select_related("equipment")
        people = assignable(recommendation).prefetch_related(Prefetch("grants", grants, "grants_here"))
        self.fields["assignee"].queryset = people  # type: ignore[attr-defined]


class CloseForm(StepForm):
    state = forms.ChoiceField(choices=[(state.value, state.label) for state in CLOSED])
    note = forms.CharField(
        label=_("What was done, or why not"), required=False, max_length=NOTE_LENGTH, widget=forms.Textarea({"rows": 2})
    )
