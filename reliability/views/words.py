"""The plant's words for states, and its joined spellings."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from core.errors import UserError
from core.forms import errors_into, page_of, posted
from core.names import name_key
from core.plants.access import Action, PlantRequest, plant_view
from core.plants.models import Plant
from core.reports import Column
from core.reports.responses import table_response, wants_download
from reliability.labels import MEANING_LABELS
from reliability.models import Spelling, StateWord
from reliability.reading.words import BUILT_IN
from reliability.services import words
from reliability.services.log import load_log
from reliability.views.event_forms import WordForm
from reliability.wording import Words

VARIETIES_A_PAGE = 200


@plant_view(Action.VIEW_RELIABILITY, post=Action.EDIT_CATALOGUES)
def state_words(request: PlantRequest, plant: Plant) -> HttpResponse:
    if pk := _to_remove(request):
        words.remove_word(plant, request.user, pk)
        return redirect(request.path)
    own = [(word, MEANING_LABELS[word.meaning]) for word in StateWord.objects.filter(plant=plant)]
    built_in = [(MEANING_LABELS[meaning], phrases) for meaning, phrases in BUILT_IN.items()]
    if wants_download(request):
        columns = [Column(_("Meaning")), Column(_("The plant's own words")), Column(_("Built-in words"))]
        rows = [(label, ", ".join(word.word for word, its in own if its == label), text) for label, text in built_in]
        return table_response(request, _("State words"), columns, rows)
    form = WordForm(posted(request), initial=request.GET.dict())
    if form.is_valid():
        with errors_into(form):
            words.set_word(plant, request.user, **form.cleaned_data)
            messages.success(request, _("Saved."))
            return redirect(request.path)
    return render(request, "reliability/events/words.html", {"form": form, "own": own, "built_in": built_in})


@plant_view(Action.VIEW_RELIABILITY, post=Action.EDIT_CATALOGUES)
def spellings(request: PlantRequest, plant: Plant) -> HttpResponse:
    if pk := _to_remove(request):
        words.part_spelling(plant, request.user, pk)
        return redirect(request.get_full_path())
    columns = load_log(plant).attributes
    names = sorted(columns, key=lambda name: len(columns[name].varieties) < 2)
    attribute = next((name for name in names if name == request.GET.get("attribute")), names[0] if names else "")
    counted = (
        list(zip(columns[attribute].varieties, columns[attribute].counts().tolist(), strict=True)) if names else []
    )
    ticked, refusal = [entry for entry in counted if entry[0] in request.POST.getlist("spelling")], ""
    if request.method == "POST":
        commonest = max(ticked, key=lambda entry: entry[1])[0] if len(ticked) > 1 else ""
        variety = request.POST.get("variety", "").strip() or commonest
        try:
            words.join_spellings(plant, request.user, attribute, dict(ticked), variety)
            messages.success(request, _("They now count as “%(variety)s”.") % {"variety": variety})
            return redirect(request.get_full_path())
        except UserError as error:
            refusal = str(error)
    shown, page = Words(plant.is_example), page_of(request, counted, VARIETIES_A_PAGE)
    if wants_download(request):
        rows = [[shown.variety(attribute, text) if shown.example else text, count] for text, count in counted]
        return table_response(
            request, _("Varieties"), [Column(shown.attribute(attribute)), Column(_("Events"), "number")], rows
        )
    context = {
        "attributes": [(name, shown.attribute(name)) for name in names],
        "attribute": attribute,
        "attribute_label": shown.attribute(attribute),
        "page": page,
        "rows": [(text, shown.variety(attribute, text) if shown.example else text, count) for text, count in page],
        "ticked": dict(ticked),
        "refusal": refusal,
        "joined": [
            entry for entry in Spelling.objects.filter(plant=plant) if name_key(entry.attribute) == name_key(attribute)
        ],
    }
    return render(request, "reliability/events/spellings.html", context)


def _to_remove(request: PlantRequest) -> int | None:
    pk = request.POST.get("remove", "")
    return int(pk) if pk.isdecimal() and len(pk) < 16 else None
