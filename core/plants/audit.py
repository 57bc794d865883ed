"""Writing to the audit trail."""

from collections.abc import Mapping
from typing import Any

from core.plants.models import AuditEntry, Plant
from core.results import to_json


def record(
    plant: Plant | None,
    user: Any,
    action: str,
    subject: object = "",
    *,
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
) -> AuditEntry:
    """Call it in the transaction that makes the change.

    `action` and the keys of `before` and `after` are English marked with `gettext_noop`, so that each reader sees
    them in their own language. Only the values that differ are kept.
    """
    old, new = to_json(dict(before or {})), to_json(dict(after or {}))
    changes = {name: [old.get(name), new.get(name)] for name in {**old, **new} if old.get(name) != new.get(name)}
    username = user.get_username() if user else ""
    return AuditEntry.objects.create(
        plant=plant, username=username, action=action, subject=str(subject), changes=changes
    )
