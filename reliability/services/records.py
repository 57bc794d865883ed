"""What an event says, as a plain value: the form in which a file's rows and stored events are compared."""

import datetime as dt
from typing import Any

import msgspec

from core.names import name_key

_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)


class Record(msgspec.Struct, frozen=True, gc=False):
    """Times are whole epoch seconds. `hours` is set for undated events alone."""

    equipment_id: int
    state: str
    derated: bool
    start: int | None
    end: int | None
    hours: float | None
    mw_available: float | None
    mw_lost: float | None
    capacity_mw: float | None
    external_id: str
    revision: float | None
    attributes: dict[str, str]

    @classmethod
    def of(cls, event: Any) -> "Record":
        """From an `Event`, or a past version of one."""
        values = {name: getattr(event, name) for name in cls.__struct_fields__}
        for name in ("start", "end"):
            values[name] = values[name] and round(values[name].timestamp())
        values["hours"] = None if event.start else event.hours
        return cls(**values)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Record":
        return msgspec.convert(data, cls)

    def to_json(self) -> dict[str, Any]:
        return msgspec.structs.asdict(self)

    def fields(self) -> dict[str, Any]:
        """As values for the fields of an `Event`."""
        return self.to_json() | {"start": _moment(self.start), "end": _moment(self.end)}

    def varieties(self) -> frozenset[tuple[str, str]]:
        """The attributes, whatever their spelling."""
        return frozenset((name_key(name), name_key(text)) for name, text in self.attributes.items())


def _moment(seconds: int | None) -> dt.datetime | None:
    return None if seconds is None else _EPOCH + dt.timedelta(seconds=seconds)
