"""The plain values that reports are made of.

Builders may pass dates, lazy translations and numpy numbers; `plain` turns them into what JSON can hold. The aliases
are therefore wider for the type checker than for the decoder.
"""

from datetime import date
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

import msgspec
from django.utils.functional import Promise

from core.text import Text

if TYPE_CHECKING:
    Value: TypeAlias = Text | float | date | None
else:
    Value = str | bool | int | float | None

Tone: TypeAlias = Literal["", "bad", "warn", "good", "info", "muted"]
Kind: TypeAlias = Literal["text", "number", "percent", "risk", "date", "datetime", "month"]

T = TypeVar("T")


class Part(msgspec.Struct, frozen=True, omit_defaults=True):
    """A frozen piece of a report. `msgspec.structs.replace` makes a changed copy."""


def _builtin(value: Any) -> Any:
    if isinstance(value, Promise | str):
        return "".join(str(value))
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"A report cannot hold {type(value).__name__}")


_encoder = msgspec.json.Encoder(enc_hook=_builtin, decimal_format="number")


def to_data(part: Any) -> Any:
    """What a JSON field can store. Numbers that are not finite become null."""
    return msgspec.json.decode(_encoder.encode(part))


def plain(part: T) -> T:
    """The same description as it would come back from storage, so that fresh and stored reports render alike."""
    return msgspec.json.decode(_encoder.encode(part), type=type(part))
