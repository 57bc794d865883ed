import datetime as dt
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core import formats
from core.forms import DateInput, page_of
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import AuditEntry, Plant
from core.reports import Column
from core.reports.responses import table_response, wants_download

Line = tuple[dt.datetime, str, str, str, list[str]]


class AuditFilter(forms.Form):
    who = forms.CharField(label=_("Who"), required=False)
    since = forms.DateField(label=_("From"), required=False, widget=DateInput)
    until = forms.DateField(label=_("To"), required=False, widget=DateInput)

    def apply(self, entries: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
        if not self.is_valid():
            return entries.none()
        lookups = {"who": "username__icontains", "since": "at__date__gte", "until": "at__date__lte"}
        return entries.filter(**{lookups[name]: value for name, value in self.cleaned_data.items() if value})


def _value(value: Any) -> str:
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, float):
        return formats.number(value, 6, trim=True)
    return formats.UNDEFINED if value in (None, "") else str(value)


def _line(entry: AuditEntry) -> Line:
    changes = [
        f"{gettext(name)}: {_value(new)}" if old is None else f"{gettext(name)}: {_value(old)} → {_value(new)}"
        for name, (old, new) in entry.changes.items()
    ]
    return entry.at, entry.username or gettext("The system"), gettext(entry.action), entry.subject, changes


@plant_view(Action.VIEW_AUDIT)
def trail(request: PlantRequest, plant: Plant) -> HttpResponseBase:
    """The plant's entries; the installation's administrator also sees those that belong to no plant."""
    scope = Q(plant=plant) | Q(plant=None) if request.user.is_superuser else Q(plant=plant)
    form = AuditFilter(request.GET)
    entries = form.apply(AuditEntry.objects.filter(scope))
    headers = [gettext("When"), gettext("Who"), gettext("Did what"), gettext("With what"), gettext("Changes")]
    if wants_download(request):
        rows = ((*line[:4], "; ".join(line[4])) for line in map(_line, entries.iterator()))
        columns = [Column(headers[0], "datetime"), *map(Column, headers[1:])]
        return table_response(request, gettext("Audit trail"), columns, rows)
    page = page_of(request, entries)
    context = {"form": form, "page": page, "headers": headers, "lines": [_line(entry) for entry in page]}
    return render(request, "plants/audit.html", context)
