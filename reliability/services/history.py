"""Who changed an event, when, and how."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.utils.translation import gettext

from core import formats
from reliability.models import Event
from reliability.services.events import BY_HAND, BY_IMPORT, described

KINDS = {"+": "added", "~": "changed", "-": "deleted"}


@dataclass(frozen=True)
class Change:
    name: str  # English, unless it is one of the plant's own attributes
    before: Any
    after: Any
    is_attribute: bool = False

    @property
    def label(self) -> str:
        return self.name if self.is_attribute else gettext(self.name)

    @property
    def worded(self) -> list[str]:
        """Before and after, as the reader's language writes them."""
        return [_worded(self.before), _worded(self.after)]


@dataclass(frozen=True)
class Version:
    kind: str  # one of KINDS
    source: str  # by hand, by an import, or by undoing one
    at: dt.datetime | None
    user: User | None
    file: str
    changes: list[Change]


def versions(event: Event) -> list[Version]:
    """The latest first."""
    found: list[Version] = []
    before: Any = None
    for past in event.history.select_related("history_user", "plant", "equipment", "upload").order_by("history_id"):
        source = past.history_change_reason or BY_HAND
        file = past.upload.name if past.upload and source == BY_IMPORT else ""
        changes = list(_changes(before, past)) if before else []
        found.append(Version(KINDS[past.history_type], source, past.history_date, past.history_user, file, changes))
        before = past
    if not found and (upload := event.upload):
        found.append(Version("added", BY_IMPORT, upload.imported_at, upload.imported_by, upload.name, []))
    return found[::-1]


def _changes(before: Any, after: Any) -> Iterator[Change]:
    for old, new, own in ((described(before), described(after), False), (before.attributes, after.attributes, True)):
        yield from (
            Change(name, old.get(name), new.get(name), own) for name in old | new if old.get(name) != new.get(name)
        )


def _worded(value: Any) -> str:
    if isinstance(value, dt.datetime):
        return formats.moment(value) + (f":{value.second:02}" if value.second else "")
    return value if isinstance(value, str) else formats.number(value, 3, trim=True)
