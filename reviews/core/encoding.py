"""The calculation's dataclasses as JSON, and digests of them."""

import hashlib
from typing import Any, TypeVar

import msgspec

T = TypeVar("T")


def to_json(value: object) -> Any:
    """Plain lists, dicts and text, ready for a `JSONField`."""
    return msgspec.json.decode(msgspec.json.encode(value))


def from_json(stored: object, kind: type[T]) -> T:
    return msgspec.convert(stored, kind)


def digest(value: object) -> str:
    """SHA-256 of the value's JSON with sorted keys, so the same on every database."""
    return hashlib.sha256(msgspec.json.encode(value, order="sorted")).hexdigest()
