"""What every validator class offers, for type annotations and `isinstance`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Protocol, runtime_checkable

if TYPE_CHECKING:
    from plumbline.jsonschema._format import FormatChecker
    from plumbline.jsonschema._types import TypeChecker
    from plumbline.jsonschema.exceptions import ValidationError


@runtime_checkable
class Validator(Protocol):
    """A schema, and the draft that it is read in."""

    META_SCHEMA: ClassVar[Mapping[str, Any]]
    VALIDATORS: ClassVar[dict[str, Any]]
    TYPE_CHECKER: ClassVar[TypeChecker]
    FORMAT_CHECKER: ClassVar[FormatChecker]
    schema: Any

    @classmethod
    def check_schema(cls, schema: Any) -> None: ...
    def is_type(self, instance: Any, type: str) -> bool: ...
    def is_valid(self, instance: Any) -> bool: ...
    def iter_errors(self, instance: Any) -> Iterator[ValidationError]: ...
    def validate(self, instance: Any) -> None: ...
    def evolve(self, **changes: Any) -> Validator: ...
