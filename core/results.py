"""What every stored result keeps, so that a signed form can be shown again unchanged."""

import hashlib
import math
from typing import Any, TypeVar

import msgspec
from django.db import models
from django.utils import timezone
from django.utils.functional import Promise

import core

T = TypeVar("T")


def program_version() -> str:
    return core.__version__


class StoredResult(models.Model):
    settings = models.JSONField(default=dict)
    result = models.JSONField(null=True, blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)
    seed = models.BigIntegerField(default=0)
    version = models.CharField(max_length=32, default=program_version)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True


def fingerprint(*inputs: Any) -> str:
    """A digest that changes when any of the inputs does."""
    return hashlib.sha256(msgspec.json.encode(inputs, enc_hook=_plain, order="sorted")).hexdigest()


def to_json(value: Any) -> Any:
    """Dataclasses, arrays and dates as plain JSON values. NaN and infinity become null."""
    return _finite(msgspec.to_builtins(value, enc_hook=_plain, str_keys=True))


def from_json(kind: type[T], data: Any) -> T:
    """The reverse of `to_json`. A field that can be undefined must be declared `float | None`."""
    return msgspec.convert(data, kind, str_keys=True)


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Promise | str):
        return "".join(str(value))
    raise TypeError(f"{type(value).__name__} cannot be stored as JSON")


def _finite(value: Any) -> Any:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return value
