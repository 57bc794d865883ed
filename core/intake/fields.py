"""The fields that a kind of record has, and which headers name them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from django.utils import translation

from core.intake.headers import split_unit, words
from core.text import Text

Kind = Literal["text", "number", "duration", "moment", "month"]
# Lower is better: how the header matched, then the place of the synonym in the field's list.
Rank = tuple[int, int]

EXACT, CONTAINED = 0, 1

_FILLER = words("n no nr number name code of the номер наименование название код ст станционный adı nömrəsi kodu")
ACTUAL = words("actual fact факт фактический фактически faktiki")
WHEN_WORDS = words(
    "date time datetime timestamp dt at and local utc дата время и час мин tarix tarixi vaxt vaxtı saat saatı və"
)


@dataclass(frozen=True)
class Field:
    """One thing to look for in a file.

    `synonyms` come best first. `required` is True, or the name of a group of which at least one field is needed.
    `stands_alone` says that a row with only this cell filled is a record and not a note.
    """

    name: str
    label: Text
    synonyms: Sequence[str] = ()
    kind: Kind = "text"
    required: bool | str = False
    stands_alone: bool = False


def missing(fields: Sequence[Field], found: Iterable[str]) -> list[list[Field]]:
    """The required fields that are absent, as groups of alternatives."""
    groups: dict[str, list[Field]] = {}
    for field in fields:
        if field.required:
            groups.setdefault(f"={field.name}" if field.required is True else field.required, []).append(field)
    present = set(found)
    return [group for group in groups.values() if not any(field.name in present for field in group)]


class Vocabulary:
    """Tells which fields a header may name."""

    def __init__(self, fields: Sequence[Field]) -> None:
        self.fields = fields
        self._phrases: dict[frozenset[str], dict[str, int]] = {}
        self._kinds = {field.name: field.kind for field in fields}
        self._known: dict[str, dict[str, Rank]] = {}
        labels: dict[str, list[str]] = {field.name: [] for field in fields}
        for language in ("en", "ru"):
            with translation.override(language):
                for field in fields:
                    labels[field.name].append(str(field.label))
        for field in fields:
            own = [field.name, *labels[field.name], *(split_unit(label)[0] for label in labels[field.name])]
            for place, phrase in enumerate([*own, *field.synonyms]):
                # A field's own names rank first, so that whatever is exported reads back as it was.
                if stems := words(phrase):
                    self._phrases.setdefault(stems, {}).setdefault(field.name, max(0, place + 1 - len(own)))

    def ranks(self, header: str) -> dict[str, Rank]:
        if header not in self._known:
            self._known[header] = self._rank(header)
        return self._known[header]

    def _rank(self, header: str) -> dict[str, Rank]:
        whole, title = words(header), words(split_unit(header)[0])
        if exact := self._phrases.get(whole):
            return {name: (EXACT, 2 * place) for name, place in exact.items()}
        ranks: dict[str, Rank] = {}
        for stems in (title, title - ACTUAL, title - ACTUAL - _FILLER):
            for name, place in self._phrases.get(stems, {}).items():
                ranks.setdefault(name, (EXACT, 2 * place + 1))
        bare = title - ACTUAL - _FILLER - WHEN_WORDS
        for stems, names in self._phrases.items():
            core = stems - WHEN_WORDS
            for name, place in names.items():
                # Dates and durations show in their cells, so a loose match of theirs can be checked.
                if self._kinds[name] == "moment" and core and core <= bare:
                    rank = (EXACT if core == bare else CONTAINED, 2 * place + 1)
                elif self._kinds[name] == "duration" and core and stems <= title:
                    rank = (CONTAINED, 2 * place + 1)
                else:
                    continue
                ranks[name] = min(rank, ranks.get(name, rank))
        return ranks
