"""A plant's words for states, and the spellings that it has joined."""

from collections import Counter
from collections.abc import Iterable

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.errors import UserError
from core.names import name_key, tidy
from core.plants import audit
from core.plants.models import Plant
from core.plants.services.plants import lock
from reliability.labels import MEANING_LABELS
from reliability.models import Event, Spelling, StateWord

RECENT_EVENTS = 2000


def own_words(plant: Plant) -> dict[str, str]:
    return dict(StateWord.objects.filter(plant=plant).values_list("word", "meaning"))


@transaction.atomic
def set_word(plant: Plant, user: User | None, word: str, meaning: str) -> None:
    """It holds for files read from now on; stored events keep their state."""
    word = tidy(word)
    if not word:
        raise UserError(_("Type the word as the log has it."))
    lock(plant)
    before = StateWord.objects.filter(plant=plant, key=name_key(word)).first()
    if before is None or before.meaning != meaning:
        StateWord.objects.update_or_create(plant=plant, key=name_key(word), defaults={"word": word, "meaning": meaning})
        old, new = _meaning(before.meaning if before else None), _meaning(meaning)
        audit.record(plant, user, gettext_noop("State word set"), word, before=old, after=new)


@transaction.atomic
def remove_word(plant: Plant, user: User | None, pk: int) -> None:
    for word in StateWord.objects.filter(plant=plant, pk=pk):
        audit.record(plant, user, gettext_noop("State word removed"), word, before=_meaning(word.meaning))
        word.delete()


@transaction.atomic
def join_spellings(plant: Plant, user: User | None, attribute: str, spellings: Iterable[str], variety: str) -> None:
    """From now on each of `spellings` counts as `variety`, in stored events and in those to come."""
    variety = tidy(variety)
    joined = {name_key(spelling): tidy(spelling) for spelling in spellings}
    if not variety or not joined:
        raise UserError(_("Tick the spellings to join, and give the name that they should have."))
    lock(plant)
    for earlier in Spelling.objects.filter(plant=plant):
        if name_key(earlier.attribute) != name_key(attribute):
            continue
        if name_key(earlier.spelling) in {*joined, name_key(variety)}:
            earlier.delete()
        elif name_key(earlier.variety) in {*joined, name_key(variety)}:
            earlier.variety = variety
            earlier.save()
    Spelling.objects.bulk_create(
        Spelling(plant=plant, attribute=attribute, spelling=spelling, variety=variety)
        for spelling in joined.values()
        if spelling != variety
    )
    audit.record(
        plant, user, gettext_noop("Spellings joined"), f"{attribute}: {', '.join(joined.values())} → {variety}"
    )


@transaction.atomic
def part_spelling(plant: Plant, user: User | None, pk: int) -> None:
    for spelling in Spelling.objects.filter(plant=plant, pk=pk):
        audit.record(plant, user, gettext_noop("Spellings parted"), f"{spelling.attribute}: {spelling}")
        spelling.delete()


def usual_attributes(plant: Plant, varieties: int = 50) -> dict[str, list[str]]:
    """The attributes of the latest events, each with its commonest varieties: what a form should offer."""
    seen: dict[str, tuple[str, Counter[str]]] = {}
    for values in (
        Event.objects.filter(plant=plant).order_by("-pk").values_list("attributes", flat=True)[:RECENT_EVENTS]
    ):
        for name, variety in values.items():
            seen.setdefault(name_key(name), (name, Counter()))[1][variety] += 1
    # Those with few varieties come first: they sort events, while free text only describes them.
    ranked = sorted(seen.values(), key=lambda entry: (len(entry[1]) / entry[1].total(), entry[0]))
    return {name: [variety for variety, _count in counts.most_common(varieties)] for name, counts in ranked}


def _meaning(meaning: str | None) -> dict[str, str]:
    return {gettext_noop("Meaning"): str(MEANING_LABELS[meaning])} if meaning else {}
