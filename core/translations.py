"""Compiles the translations without gettext's tools, which users do not have. Needs no Django."""

import os
from pathlib import Path

import polib

RUSSIAN = {
    "Language": "ru",
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=UTF-8",
    "Content-Transfer-Encoding": "8bit",
    "Plural-Forms": "nplurals=3; plural=(n%10==1 && n%100!=11 ? 0 : "
    "n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);",
}


def compile_catalogues(locale: Path) -> Path:
    """Merge `ru/*.po` into the one compiled file that Django reads, if that is stale."""
    sources = sorted((locale / "ru").glob("*.po"))
    compiled = locale / "ru" / "LC_MESSAGES" / "django.mo"
    if not sources or (compiled.exists() and all(s.stat().st_mtime < compiled.stat().st_mtime for s in sources)):
        return compiled
    entries = {(e.msgctxt, e.msgid): e for source in sources for e in polib.pofile(str(source), encoding="utf-8")}
    merged = polib.POFile()
    merged.metadata = RUSSIAN
    merged.extend(entries.values())
    compiled.parent.mkdir(exist_ok=True)
    # Several processes may start at once: none must read half a file.
    draft = compiled.with_name(f"{os.getpid()}.mo")
    merged.save_as_mofile(str(draft))
    draft.replace(compiled)
    return compiled
