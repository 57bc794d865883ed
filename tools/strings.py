"""Finds every translatable string in the source and the templates."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from babel.messages.extract import extract_python
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ("core", "config", "reliability", "tte_analysis", "loaddispatch", "desks", "templates")

# Which arguments hold the context, the message and its plural.
_PLAIN, _CONTEXT, _PLURAL, _BOTH = (None, 0, None), (0, 1, None), (None, 0, 1), (0, 1, 2)
MARKERS: dict[str, tuple[int | None, int, int | None]] = {
    **dict.fromkeys(["_", "gettext", "gettext_lazy", "gettext_noop"], _PLAIN),
    **dict.fromkeys(["pgettext", "pgettext_lazy"], _CONTEXT),
    **dict.fromkeys(["ngettext", "ngettext_lazy"], _PLURAL),
    **dict.fromkeys(["npgettext", "npgettext_lazy"], _BOTH),
}

Key = tuple[str | None, str]  # context, message


@dataclass(frozen=True)
class String:
    context: str | None
    message: str
    plural: str | None
    file: Path

    @property
    def key(self) -> Key:
        return self.context, self.message


def all_strings() -> Iterator[String]:
    for folder in SOURCES:
        for file in sorted((ROOT / folder).rglob("*")):
            if file.suffix in (".py", ".html", ".txt") and "migrations" not in file.parts:
                yield from strings_in(file)


def strings_in(file: Path) -> Iterator[String]:
    text = file.read_text(encoding="utf-8")
    if file.suffix != ".py":
        text = "\n".join(line.strip() for line in templatize(text, origin=str(file)).splitlines())
    calls = extract_python(io.BytesIO(text.encode()), dict.fromkeys(MARKERS), [], {})
    for _line, marker, found, _comments in calls:
        arguments = (found,) if found is None or isinstance(found, str) else found
        context, message, plural = (None if at is None else arguments[at] for at in MARKERS[str(marker)])
        if message:
            yield String(context, message, plural, file.relative_to(ROOT))
