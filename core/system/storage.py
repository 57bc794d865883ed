import os
from contextlib import suppress
from typing import Any

from django.core.files.storage import FileSystemStorage


class WholeFileStorage(FileSystemStorage):
    """An uploaded file is on the disk before the row that names it, and a full disk leaves no stub of it."""

    def _save(self, name: str, content: Any) -> str:
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            with self.open(name, "r+b") as file:
                os.fsync(file.fileno())
        except OSError:
            with suppress(OSError):
                self.delete(name)
            raise
        return name
