"""Stand-ins for values that are no JSON, which python-jsonschema lets into schemas and instances."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

from plumbline._errors import _printable

TOO_LONG = "(a value with more digits than Python prints)"


class StandIns:
    """Turns values into JSON, so that those that were equal, and no others, are equal still."""

    def __init__(self) -> None:
        self._foreign: list[object] = []

    def of(self, value: Any) -> Any:
        if value is None or isinstance(value, int):
            return value
        if isinstance(value, str):
            return text(value)
        if isinstance(value, Mapping):
            return {self.of_key(key): self.of(member) for key, member in value.items()}
        if isinstance(value, Sequence) and not isinstance(value, bytes | bytearray):
            return [self.of(item) for item in value]
        if isinstance(value, Real | Decimal) and not is_nan(value) and not is_infinite(value):
            return number(value)
        return self._token(value)

    def of_key(self, key: object) -> str:
        return text(key) if isinstance(key, str) else self._token(key)

    def _token(self, value: object) -> str:
        if value not in self._foreign:
            self._foreign.append(value)
        index = self._foreign.index(value)
        # U+FDD0 is a noncharacter, so no real text is taken for a token.
        return f"{shown(self._foreign[index])}\ufdd0{index}"


def text(value: object) -> str:
    """A string of the same length, with no half of a surrogate pair."""
    string = value.decode("latin-1") if isinstance(value, bytes) else value if isinstance(value, str) else str(value)
    if string.isascii():
        return string
    # Each half moves to a private use plane, where it stays apart from the others.
    return "".join(chr(ord(char) + 0xF0000) if "\ud800" <= char <= "\udfff" else char for char in string)


def number(value: Any) -> int | float | Decimal:
    if isinstance(value, int | float | Decimal):
        return value
    return int(value) if isinstance(value, Integral) else float(value)


def is_nan(value: Any) -> bool:
    return value.is_nan() if isinstance(value, Decimal) else not isinstance(value, Integral) and math.isnan(value)


def is_infinite(value: Any) -> bool:
    return value in (math.inf, -math.inf)


def finite(value: Any) -> Any:
    """Infinity as a number past every float, since a schema can hold no other kind."""
    return Decimal("1e9999").copy_sign(Decimal(value)) if is_infinite(value) else value


def shown(value: object) -> str:
    """A value in short, for a message."""
    try:
        return _printable(reprlib.repr(value))
    except ValueError:
        return TOO_LONG
