"""The use cases of an upload: receive, correct, confirm, undo."""

from core.intake.services.confirming import confirm, import_now, request_undo
from core.intake.services.uploads import correct, discard, receive, refresh

__all__ = ["confirm", "correct", "discard", "import_now", "receive", "refresh", "request_undo"]
