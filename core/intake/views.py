"""The pages of an upload: choose a file, check it, import it, undo it."""

from contextlib import suppress
from itertools import groupby
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from core.errors import UserError
from core.forms import errors_into, page_of, posted
from core.intake import forms, limits, services
from core.intake.choices import Choices
from core.intake.equipment.export import equipment_table
from core.intake.importing import Importer, importers
from core.intake.models import Upload, UploadState
from core.intake.preview import Preview
from core.intake.services import confirming, downloads, uploads
from core.plants.access import Action, PlantRequest, plant_view, require
from core.plants.models import Plant
from core.reports.responses import download, table_response, wants_download


def _importer(request: PlantRequest, kind: str) -> Importer:
    if kind not in importers():
        raise Http404
    require(request, importers()[kind].action)
    return importers()[kind]


def _upload(request: PlantRequest, pk: int) -> Upload:
    upload = get_object_or_404(uploads.uploads_of(request.plant), pk=pk)
    _importer(request, upload.kind)
    return upload


def _onward(request: PlantRequest, upload: Upload) -> HttpResponse:
    """To the job that is working on the upload, if any, and otherwise to the upload."""
    url = upload.job.get_absolute_url() if upload.job and uploads.is_busy(upload) else upload.get_absolute_url()
    return HttpResponseClientRedirect(url) if request.htmx else redirect(url)


def _to_job(upload: Upload) -> HttpResponse:
    assert upload.job is not None
    return redirect(upload.job.url or upload.job.get_absolute_url())


@plant_view(Action.IMPORT_DATA)
@require_safe
def imports(request: PlantRequest, plant: Plant) -> HttpResponse:
    kinds = [importer for importer in importers().values() if importer.action in request.allowed]
    listed = uploads.uploads_of(plant).filter(kind__in=[importer.kind for importer in kinds]).defer("preview")
    if wants_download(request):
        return table_response(request, *downloads.upload_list(listed))
    context = {"importers": kinds, "page": page_of(request, listed, 25), "max_bytes": limits.MAX_BYTES}
    return render(request, "intake/list.html", context)


@plant_view(Action.VIEW_PLANT)
def start(request: PlantRequest, plant: Plant, kind: str) -> HttpResponse:
    importer = _importer(request, kind)
    form = forms.UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_into(form):
            upload = services.receive(plant, request.user, kind, form.cleaned_data["file"])
            services.refresh(upload, request.user)
            return _onward(request, upload)
    return render(request, "intake/start.html", {"importer": importer, "form": form, "max_bytes": limits.MAX_BYTES})


@plant_view(Action.VIEW_PLANT)
def upload_page(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    if request.method == "POST":
        try:
            return _act(request, upload)
        except UserError as error:
            messages.error(request, str(error))
            return _onward(request, upload)
    if uploads.is_busy(upload):
        return _onward(request, upload)
    if upload.state == UploadState.DRAFT:
        return _draft_page(request, upload, uploads.current_preview(upload, request.user))
    importer = upload.importer
    context: dict[str, Any] = {"upload": upload, "importer": importer, "preview": Preview.load(upload.preview)}
    if upload.state == UploadState.IMPORTED:
        context["steps"] = [*importer.next_steps(upload), (_("See the data"), importer.result_url(upload))]
        context["blocking"] = confirming.blocking_import(upload)
    return render(request, "intake/done.html", context)


def _act(request: PlantRequest, upload: Upload) -> HttpResponse:
    """Confirming also sends every control: if one has changed, the user sees the new preview first."""
    before = Choices.load(upload.choices)
    choices = forms.corrected(request.POST, Preview.load(upload.preview) or Preview(), before)
    if choices == before and "confirm" in request.POST:
        seen = -1
        with suppress(ValueError):
            seen = int(request.POST.get("revision", ""))
        services.confirm(upload, request.user, skip_bad=request.POST["confirm"] == "skip-bad", revision=seen)
        return _to_job(upload)
    services.correct(upload, request.user, choices)
    if "confirm" in request.POST:
        messages.info(request, _("Your changes are applied. Check the result, then confirm."))
    if request.htmx and not uploads.is_busy(upload):
        return _draft_page(request, upload, uploads.preview_of(upload))
    return _onward(request, upload)


def _draft_page(request: PlantRequest, upload: Upload, preview: Preview | None) -> HttpResponse:
    importer, choices = upload.importer, Choices.load(upload.choices)
    context: dict[str, Any] = {"upload": upload, "importer": importer, "preview": preview}
    if preview:
        controls = forms.reading_controls(preview, choices, upload.plant)
        asked = [control for control in controls if control.name == preview.error_option]
        context |= {
            "quick": uploads.is_quick(upload),
            "asked": asked,
            "controls": [control for control in controls if control not in asked],
            "columns": forms.column_rows(preview, choices),
            "roles": forms.role_options(preview, importer),
            "absent": [field.label for field in preview.fields if field.missing],
            "groups": [
                (group, list(items)) for group, items in groupby(preview.questions, lambda question: question.group)
            ],
            "names": forms.name_controls(preview, importer, upload.plant),
            "more_names": max(0, len(preview.new_names) - forms.NAMES_SHOWN),
            "recalled_from": choices.recalled_from if choices.recalled_from != forms.IGNORED else "",
            "twin": uploads.imported_twin(upload),
            "result_url": importer.result_url(upload) if preview.ready and not preview.to_import else "",
        }
    return render(request, "intake/preview.html", context)


@plant_view(Action.VIEW_PLANT)
@require_POST
def discard(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    try:
        services.discard(upload)
    except UserError as error:
        messages.error(request, str(error))
        return _onward(request, upload)
    return redirect("intake:start", plant.code, upload.kind)


@plant_view(Action.VIEW_PLANT)
@require_POST
def undo(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    try:
        services.request_undo(upload, request.user)
    except UserError as error:
        messages.error(request, str(error))
        return _onward(request, upload)
    return _to_job(upload)


@plant_view(Action.VIEW_PLANT)
@require_safe
def original(request: PlantRequest, plant: Plant, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    return download(upload.content(), upload.name)


@plant_view(Action.VIEW_PLANT)
@require_safe
def left_out(request: PlantRequest, plant: Plant, pk: int, which: str) -> HttpResponse:
    upload = _upload(request, pk)
    try:
        return table_response(request, *downloads.left_out(upload, which))
    except UserError as error:
        messages.error(request, str(error))
        return _onward(request, upload)


@plant_view(Action.VIEW_PLANT)
@require_safe
def template(request: PlantRequest, plant: Plant, kind: str) -> HttpResponse:
    return table_response(request, *downloads.template(_importer(request, kind), plant))


@plant_view(Action.VIEW_EQUIPMENT)
@require_safe
def equipment_export(request: PlantRequest, plant: Plant) -> HttpResponse:
    return table_response(request, *equipment_table(plant))
