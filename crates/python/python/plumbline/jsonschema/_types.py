"""Which Python values have which JSON type."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from numbers import Number
from typing import Any

from plumbline.jsonschema.exceptions import UndefinedTypeCheck

TypeTest = Callable[["TypeChecker", Any], bool]


class TypeChecker:
    """A test for each type's name. It is immutable: each change gives a new checker."""

    def __init__(self, type_checkers: Mapping[str, TypeTest] | None = None) -> None:
        self._tests = dict(type_checkers or {})

    def is_type(self, instance: Any, type: str) -> bool:
        """Raises `UndefinedTypeCheck` if it lacks the type."""
        test = self._tests.get(type)
        if test is None:
            raise UndefinedTypeCheck(type)
        return test(self, instance)

    def redefine(self, type: str, fn: TypeTest) -> TypeChecker:
        """A checker with one type added or replaced."""
        return self.redefine_many({type: fn})

    def redefine_many(self, definitions: Any = ()) -> TypeChecker:
        """A checker with several types added or replaced."""
        return TypeChecker(self._tests | dict(definitions))

    def remove(self, *types: str) -> TypeChecker:
        """A checker without these types."""
        rest = dict(self._tests)
        for name in types:
            if rest.pop(name, None) is None:
                raise UndefinedTypeCheck(name)
        return TypeChecker(rest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TypeChecker) and self._tests == other._tests

    def __hash__(self) -> int:
        return hash(frozenset(self._tests))

    def __repr__(self) -> str:
        return f"<TypeChecker types={{{', '.join(map(repr, sorted(self._tests)))}}}>"


def _is_int(_: TypeChecker, value: Any) -> bool:
    return isinstance(value, int) and not isinstance(value, bool)


DRAFT4_TYPES = TypeChecker(
    {
        "array": lambda _, value: isinstance(value, list),
        "boolean": lambda _, value: isinstance(value, bool),
        "integer": _is_int,
        "null": lambda _, value: value is None,
        "number": lambda _, value: isinstance(value, Number) and not isinstance(value, bool),
        "object": lambda _, value: isinstance(value, dict),
        "string": lambda _, value: isinstance(value, str),
    }
)
LATER_TYPES = DRAFT4_TYPES.redefine(
    "integer", lambda checker, value: value.is_integer() if isinstance(value, float) else _is_int(checker, value)
)
