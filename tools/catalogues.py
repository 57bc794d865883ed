"""Brings `locale/ru/*.po` up to date with the source: `python -m tools.catalogues`.

A string stands once, in the catalogue of the lowest package that uses it. New strings get empty entries to fill in,
and unused ones go.
"""

from pathlib import Path

import polib

from core.translations import RUSSIAN
from tools.strings import ROOT, Key, String, all_strings

FOLDER = ROOT / "locale" / "ru"
PACKAGES = ("core", "reliability", "tte_analysis", "loaddispatch", "desks")


def entries() -> list[polib.POEntry]:
    return [entry for file in sorted(FOLDER.glob("*.po")) for entry in polib.pofile(str(file), encoding="utf-8")]


def blank_entry(string: String) -> polib.POEntry:
    entry = polib.POEntry(msgctxt=string.context, msgid=string.message)
    if string.plural:
        entry.msgid_plural, entry.msgstr_plural = string.plural, dict.fromkeys(range(3), "")
    return entry


def _package_of(file: Path) -> str:
    name = file.parts[1] if file.parts[0] == "templates" else file.parts[0]
    return "tte_analysis" if name == "actions" else name if name in PACKAGES else "core"


def update() -> None:
    known: dict[Key, polib.POEntry] = {(entry.msgctxt, entry.msgid): entry for entry in entries()}
    placed: set[Key] = set()
    catalogues = {package: polib.POFile(wrapwidth=0) for package in PACKAGES}
    for string in sorted(
        all_strings(), key=lambda s: (PACKAGES.index(_package_of(s.file)), s.message, s.context or "")
    ):
        if string.key not in placed:
            placed.add(string.key)
            catalogues[_package_of(string.file)].append(known.get(string.key) or blank_entry(string))
    for package, catalogue in catalogues.items():
        catalogue.metadata = RUSSIAN
        catalogue.save(str(FOLDER / f"{package}.po"), newline="\n")
        print(f"{package}.po: {len(catalogue)} strings, {len(catalogue.untranslated_entries())} to translate")


if __name__ == "__main__":
    update()
