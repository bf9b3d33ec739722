"""Errors, and the ways to choose among them."""

from __future__ import annotations

import contextlib
import enum
import pprint
import re
import textwrap
from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from plumbline._errors import _printable
from plumbline.jsonschema._values import TOO_LONG

if TYPE_CHECKING:
    from plumbline.jsonschema._types import TypeChecker

WEAK_MATCHES = frozenset({"anyOf", "oneOf"})
STRONG_MATCHES: frozenset[str] = frozenset()

_E = TypeVar("_E", bound="_Error")
_BARE_KEY = re.compile("[A-Za-z][A-Za-z0-9_]*")


class _Unset(enum.Enum):
    """Marks what is not known yet, where `None` is a value."""

    UNSET = enum.auto()

    def __repr__(self) -> str:
        return "<unset>"


_UNSET: Any = _Unset.UNSET


class _Error(Exception):
    _NOUNS: ClassVar[tuple[str, str]] = ("schema", "instance")

    def __init__(
        self,
        message: str,
        validator: Any = _UNSET,
        path: Iterable[str | int] = (),
        cause: BaseException | None = None,
        context: Iterable[ValidationError] = (),
        validator_value: Any = _UNSET,
        instance: Any = _UNSET,
        schema: Any = _UNSET,
        schema_path: Iterable[str | int] = (),
        parent: _Error | None = None,
        type_checker: TypeChecker = _UNSET,
    ) -> None:
        super().__init__(message)
        self.message, self.validator, self.validator_value = message, validator, validator_value
        self.instance, self.schema, self.parent = instance, schema, parent
        self.path = self.relative_path = deque(path)
        self.schema_path = self.relative_schema_path = deque(schema_path)
        self.cause = self.__cause__ = cause
        self.context = list(context)
        for child in self.context:
            child.parent = self
        self._has_wanted_type = False
        self._note_type(type_checker)

    @classmethod
    def create_from(cls: type[_E], other: _Error) -> _E:
        """An error of this class that says what another says."""
        error = cls(other.message, cause=other.cause, context=other.context)
        vars(error).update(vars(other))
        error.path = error.relative_path = other.path.copy()
        error.schema_path = error.relative_schema_path = other.schema_path.copy()
        return error

    @property
    def absolute_path(self) -> deque[str | int]:
        """The way from the instance's root. `path` starts at the `parent`."""
        return self.relative_path if self.parent is None else self.parent.absolute_path + self.relative_path

    @property
    def absolute_schema_path(self) -> deque[str | int]:
        """The way from the schema's root. `schema_path` starts at the `parent`."""
        own = self.relative_schema_path
        return own if self.parent is None else self.parent.absolute_schema_path + own

    @property
    def json_path(self) -> str:
        """The `absolute_path` as JSONPath, such as `$.servers[0]`."""
        return "$" + "".join(map(_json_path_step, self.absolute_path))

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.message!r}>"

    def __str__(self) -> str:
        if any(it is _UNSET for it in (self.validator, self.validator_value, self.instance, self.schema)):
            return self.message
        schema, instance = self._NOUNS
        return (
            f"{self.message}\n\n"
            f"The keyword {self.validator!r} fails in {schema}{_subscripts(list(self.schema_path)[:-1])}:\n"
            f"{_block(self.schema)}\n\n"
            f"The value is {instance}{_subscripts(self.path)}:\n"
            f"{_block(self.instance)}"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # A subclass may take other arguments, so its `__init__` is not called.
        return Exception.__new__, (type(self), *self.args), {**vars(self), "__cause__": self.__cause__}

    def _complete(self, keyword: str | None, value: Any, instance: Any, schema: Any, types: TypeChecker) -> None:
        """Fills in what a keyword's function has left out."""
        if self.validator is _UNSET:
            self.validator = keyword
        if self.validator_value is _UNSET:
            self.validator_value = value
        if self.instance is _UNSET:
            self.instance = instance
        if self.schema is _UNSET:
            self.schema = schema
            self._note_type(types)

    def _note_type(self, types: TypeChecker) -> None:
        """Keeps the answer and not the checker, whose functions may not be picklable."""
        if types is not _UNSET and isinstance(self.schema, dict):
            wanted = self.schema.get("type", ())
            with contextlib.suppress(UndefinedTypeCheck, TypeError):
                names = [wanted] if isinstance(wanted, str) else wanted
                self._has_wanted_type = any(types.is_type(self.instance, name) for name in names)


class ValidationError(_Error):
    """An instance fails a keyword."""


class SchemaError(_Error):
    """A schema fails its meta-schema, or cannot be compiled."""

    _NOUNS = ("metaschema", "schema")


class FormatError(Exception):
    """A value lacks a format. `cause` is what the format's function raised, if anything."""

    def __init__(self, message: str, cause: BaseException | None = None) -> None:
        super().__init__(message, cause)
        self.message = message
        self.cause = self.__cause__ = cause

    def __str__(self) -> str:
        return self.message


class UndefinedTypeCheck(Exception):
    """A `TypeChecker` was asked about a type that it lacks."""

    def __init__(self, type: str) -> None:
        super().__init__(type)
        self.type = type

    def __str__(self) -> str:
        return f"the type checker has no type {self.type!r}"


class UnknownType(Exception):
    """A schema names a type that the validator lacks."""

    def __init__(self, type: str, instance: Any, schema: Any) -> None:
        super().__init__(type, instance, schema)
        self.type, self.instance, self.schema = type, instance, schema

    def __str__(self) -> str:
        return f"unknown type {self.type!r} in the schema\n{_block(self.schema)}"


class RefResolutionError(Exception):
    """Never raised, since `RefResolver` is not supported. It keeps `except` clauses that name it working."""


class ErrorTree:
    """Errors by their place in the instance. `errors` has those of one place, by keyword."""

    def __init__(self, errors: Iterable[ValidationError] = ()) -> None:
        self.errors: dict[str, ValidationError] = {}
        self._children: defaultdict[str | int, ErrorTree] = defaultdict(type(self))
        self._instance = _UNSET
        for error in errors:
            tree = self
            for step in error.path:
                tree = tree._children[step]
            tree.errors[error.validator], tree._instance = error, error.instance

    def __contains__(self, index: str | int) -> bool:
        return index in self._children

    def __getitem__(self, index: str | int) -> ErrorTree:
        """The tree of a member or item. For one that the instance lacks, it raises what the instance raises."""
        if index in self._children:
            return self._children[index]
        if self._instance is not _UNSET:
            self._instance[index]
        return type(self)()

    def __iter__(self) -> Iterator[str | int]:
        return iter(self._children)

    def __len__(self) -> int:
        return self.total_errors

    def __repr__(self) -> str:
        return f"<{type(self).__name__} ({len(self)} total error{'' if len(self) == 1 else 's'})>"

    @property
    def total_errors(self) -> int:
        """The number of errors here and below."""
        return len(self.errors) + sum(map(len, self._children.values()))


def by_relevance(
    weak: Collection[str] = WEAK_MATCHES, strong: Collection[str] = STRONG_MATCHES
) -> Callable[[ValidationError], Any]:
    """A key that sorts the most relevant error last: the shallowest, and of one place the `strong` keywords."""

    def key(error: ValidationError) -> Any:
        keyword = error.validator
        return -len(error.path), error.path, keyword not in weak, keyword in strong, not error._has_wanted_type

    return key


relevance = by_relevance()


def best_match(errors: Iterable[ValidationError], key: Callable[[ValidationError], Any] = relevance) -> Any:
    """The most relevant error, or `None`. Among failed alternatives it is the deepest, if one stands out."""
    best = max(errors, key=key, default=None)
    while best is not None and best.context:
        deepest, *others = sorted(best.context, key=key)
        if others and key(others[0]) == key(deepest):
            break
        best = deepest
    return best


def _json_path_step(step: str | int) -> str:
    if not isinstance(step, str):
        return f"[{step}]"
    if _BARE_KEY.fullmatch(step):
        return f".{step}"
    return "['" + re.sub(r"['\\]", r"\\\g<0>", step) + "']"


def _subscripts(path: Iterable[object]) -> str:
    return "".join(f"[{step!r}]" for step in path)


def _block(value: object) -> str:
    try:
        lines = pprint.pformat(value, width=72, sort_dicts=False).split("\n")
    except ValueError:
        lines = [TOO_LONG]
    return textwrap.indent("\n".join(map(_printable, lines)), "    ")
