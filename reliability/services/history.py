"""Who changed an event, when, and how."""

import datetime as dt
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User

from reliability.models import Event
from reliability.services.events import BY_HAND, BY_IMPORT, described

KINDS = {"+": "added", "~": "changed", "-": "deleted"}


@dataclass(frozen=True)
class Version:
    kind: str  # one of KINDS
    source: str  # by hand, by an import, or by undoing one
    at: dt.datetime | None
    user: User | None
    file: str
    changes: list[tuple[str, Any, Any]]  # the English name, before, after


def versions(event: Event) -> list[Version]:
    """The latest first."""
    found, before = [], None
    for past in event.history.select_related("history_user", "plant", "equipment", "upload").order_by("history_id"):
        after = described(past)
        changes = [(name, before[name], after[name]) for name in after if before and before[name] != after[name]]
        source = past.history_change_reason or BY_HAND
        file = past.upload.name if past.upload and source == BY_IMPORT else ""
        found.append(Version(KINDS[past.history_type], source, past.history_date, past.history_user, file, changes))
        before = after
    if not found and (upload := event.upload):
        found.append(Version("added", BY_IMPORT, upload.imported_at, upload.imported_by, upload.name, []))
    return found[::-1]
