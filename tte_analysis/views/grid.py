"""One kind's month as a grid."""

import datetime as dt

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from core.errors import UserError
from core.forms import posted
from core.intake.problems import FileError
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from reliability.periods import add_months
from tte_analysis.forms.grid import GridForm, doubts_token
from tte_analysis.indicators import KIND_PLURALS
from tte_analysis.models import Closing
from tte_analysis.periods import FIRST_YEAR
from tte_analysis.services.history import corrections
from tte_analysis.services.months import Overtaken, Sheet, save_sheet
from tte_analysis.services.pasting import read_pasted

MOST_OBJECTS_ACROSS = 10


@plant_view(Action.VIEW_INDICATORS, post=Action.EDIT_MONTHS)
def edit(request: PlantRequest, plant: Plant, kind: str, month: dt.date) -> HttpResponse:
    sheet = Sheet(plant, kind, month)
    form = GridForm(sheet, posted(request))
    if not form.is_bound:
        form.doubts = sheet.doubts()
    elif "fill" in request.POST:
        form = _filled(request, form)
    elif form.is_valid():
        unsaved = _saved(request, form)
        if unsaved is None:
            return redirect(request.get_full_path())
        form = unsaved

    across = request.GET.get("objects", "across" if len(sheet.objects) <= MOST_OBJECTS_ACROSS else "down") == "across"
    headers, rows = form.table(across)
    closings = list(Closing.objects.filter(plant=plant, month=month).select_related("closed_by", "reopened_by"))
    closing = next((each for each in closings if each.reopened_at is None), None)
    begun = month <= plant.now().date()
    context = {
        "form": form,
        "sheet": form.sheet,
        "kinds": KIND_PLURALS,
        "across": across,
        "headers": headers,
        "rows": rows,
        "faults": [cell for _label, cells in rows for cell in cells if cell.error],
        "token": " ".join(sorted(doubts_token(form.doubts))),
        "closing": closing,
        "reopenings": [each for each in closings if each.reopened_at],
        # A month closed under someone's hands still shows what they typed.
        "editable": Action.EDIT_MONTHS in request.allowed and (request.method == "POST" or (begun and not closing)),
        "corrections": corrections(form.sheet),
        "previous": add_months(month, -1) if month > dt.date(FIRST_YEAR, 1, 1) else None,
        "next": add_months(month, 1) if add_months(month, 1) <= plant.now().date() else None,
    }
    return render(request, "tte_analysis/grid.html", context)


def _filled(request: PlantRequest, form: GridForm) -> GridForm:
    try:
        cells, warnings = read_pasted(form.sheet, request.POST.get("pasted", ""))
    except UserError as error:
        messages.error(request, error.reason if isinstance(error, FileError) else str(error))
        return form.redrawn(form.texts)
    messages.info(request, _("The table is in the grid, but not saved yet. Look it over, then save."))
    for warning in warnings:
        messages.warning(request, warning)
    return form.filled_with(cells)


def _saved(request: PlantRequest, form: GridForm) -> GridForm | None:
    """The form to show again, if it could not be saved."""
    sheet, options = form.sheet, {name: form.cleaned_data[name] for name in ("version", "reason")}
    form.doubts = sheet.doubts(form.entries)
    if not doubts_token(form.doubts) <= set(request.POST.get("confirm", "").split()):
        return form
    try:
        changed = save_sheet(sheet.plant, request.user, sheet.kind, sheet.month, form.entries, confirm=True, **options)
    except Overtaken as error:
        advice = _("The grid now shows their values with your changes on top. Look it over, then save again.")
        messages.error(request, f"{error} {advice}")
        return form.merged_into(Sheet(sheet.plant, sheet.kind, sheet.month))
    except UserError as error:
        form.add_error(None, str(error))
        return form
    messages.success(request, _("Saved.") if changed else _("Nothing had changed."))
    return None
