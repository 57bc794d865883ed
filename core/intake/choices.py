"""All that a user has said about one upload."""

from dataclasses import replace
from typing import Any

import msgspec

from core.intake.options import ReadOptions

# What may be said of a name that the plant does not know. Each is followed by a kind, an id or another new name.
CREATE, JOIN, SAME_AS = "new:", "id:", "as:"


class Choices(msgspec.Struct, omit_defaults=True):
    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    dates: str | None = None
    decimal: str | None = None
    timezone: str | None = None
    columns: dict[str, list[str]] = {}
    only: dict[str, list[str]] = {}
    ignore: list[str] = []
    fill_down: list[str] = []
    answers: dict[str, str] = {}
    equipment: dict[str, str] = {}
    # The name of the earlier file whose mapping was taken over.
    recalled_from: str = ""

    @classmethod
    def load(cls, data: dict[str, Any]) -> "Choices":
        return msgspec.convert(data, cls)

    def dump(self) -> dict[str, Any]:
        return msgspec.to_builtins(self)

    def options(self, plant_zone: str) -> ReadOptions:
        """Bad rows never stop a preview: they are listed, and the user decides on confirming."""
        shared = {name: getattr(self, name) for name in self.__struct_fields__ if name in ReadOptions.__annotations__}
        return replace(ReadOptions(**shared), timezone=self.timezone or plant_zone, skip_bad=True)
