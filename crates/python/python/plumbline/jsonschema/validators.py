"""The validator classes, and the ways to make more."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, NoReturn, TypeVar

from plumbline.jsonschema import _format, _graph
from plumbline.jsonschema._types import LATER_TYPES, TypeChecker
from plumbline.jsonschema._validator import (
    BY_META_SCHEMA,
    NO_RESOLVER,
    RULES,
    Applicable,
    Validator,
    all_keywords,
    checked,
    validator_for,
)
from plumbline.jsonschema.exceptions import best_match

__all__ = [
    "Draft3Validator",
    "Draft4Validator",
    "Draft6Validator",
    "Draft7Validator",
    "Draft201909Validator",
    "Draft202012Validator",
    "RefResolver",
    "create",
    "extend",
    "validate",
    "validates",
    "validator_for",
]

_V = TypeVar("_V", bound=type[Validator])


def validate(instance: Any, schema: Any, cls: Any = None, *args: Any, **kwargs: Any) -> None:
    """Checks the schema, then raises the `best_match` of the instance's errors. Other arguments go to `cls`."""
    error = best_match(checked(cls or validator_for(schema), schema, *args, **kwargs).iter_errors(instance))
    if error is not None:
        raise error


def _id_of(schema: Any) -> str | None:
    return schema.get("$id") if isinstance(schema, Mapping) else None


def _id_unless_reference(keyword: str) -> Callable[[Any], str | None]:
    def id_of(schema: Any) -> str | None:
        uri = schema.get(keyword) if isinstance(schema, Mapping) and "$ref" not in schema else None
        return None if uri is None or uri.startswith("#") else uri

    return id_of


_ID_OF = {
    "4": _id_unless_reference("id"),
    **dict.fromkeys(("6", "7"), _id_unless_reference("$id")),
    **dict.fromkeys(("2019-09", "2020-12"), _id_of),
}


def validates(version: str) -> Callable[[_V], _V]:
    """A decorator that makes `validator_for` choose a class for the schemas that name its meta-schema."""

    def register(cls: _V) -> _V:
        BY_META_SCHEMA[(cls.ID_OF(cls.META_SCHEMA) or "").removesuffix("#")] = cls
        return cls

    return register


def create(
    meta_schema: Any,
    validators: Any = (),
    version: str | None = None,
    type_checker: TypeChecker = LATER_TYPES,
    format_checker: _format.FormatChecker | None = None,
    id_of: Callable[[Any], str | None] = _id_of,
    applicable_validators: Applicable = all_keywords,
) -> type[Validator]:
    """A class with just these keywords. Ids and references work as in the draft that the meta-schema is written in."""
    drafts = [draft for draft, own in _ID_OF.items() if own is id_of]
    if not drafts:
        raise NotImplementedError("plumbline.jsonschema takes as `id_of` only the `ID_OF` of one of its classes")
    written_in = validator_for(meta_schema)._DRAFT
    draft = written_in if written_in in drafts else drafts[-1]
    checker = format_checker or _format.checker_of(draft)
    return _new_class(draft, meta_schema, dict(validators), version, type_checker, checker, applicable_validators)


def extend(
    validator: type[Validator],
    validators: Any = (),
    version: str | None = None,
    type_checker: TypeChecker | None = None,
    format_checker: _format.FormatChecker | None = None,
) -> type[Validator]:
    """A class like another, with keywords added or replaced.

    A keyword's function takes the validator, the keyword's value, the instance and the schema, and yields errors.
    """
    keywords = validator.VALIDATORS | dict(validators)
    types, formats = type_checker or validator.TYPE_CHECKER, format_checker or validator.FORMAT_CHECKER
    return _new_class(validator._DRAFT, validator.META_SCHEMA, keywords, version, types, formats, validator._APPLICABLE)


def _new_class(
    draft: str,
    meta_schema: Any,
    keywords: dict[str, Any],
    version: str | None,
    types: TypeChecker,
    formats: _format.FormatChecker,
    applicable: Applicable,
) -> type[Validator]:
    members = {
        "META_SCHEMA": dict(meta_schema),
        "VALIDATORS": keywords,
        "TYPE_CHECKER": types,
        "FORMAT_CHECKER": formats,
        "ID_OF": staticmethod(_ID_OF[draft]),
        "_DRAFT": draft,
        "_APPLICABLE": staticmethod(applicable),
    }
    cls = type(re.sub("[ -]", "", (version or "").title()) + "Validator", (Validator,), members)
    return cls if version is None else validates(version)(cls)


def _of_draft(draft: str) -> type[Validator]:
    rules, meta_schema, formats = RULES[draft], _graph.meta_schema(draft), _format.checker_of(draft)
    return _new_class(draft, meta_schema, dict(rules.keywords), f"draft{draft}", rules.types, formats, rules.applicable)


Draft4Validator = _of_draft("4")
Draft6Validator = _of_draft("6")
Draft7Validator = _of_draft("7")
Draft201909Validator = _of_draft("2019-09")
Draft202012Validator = _of_draft("2020-12")


class _RefusesDraft3(type):
    def __getattr__(cls, name: str) -> NoReturn:
        if name.isupper():
            cls()
        raise AttributeError(name)


class Draft3Validator(Validator, metaclass=_RefusesDraft3):
    """Not supported. It can be imported, and any use raises `NotImplementedError`."""

    def __new__(cls, *args: Any, **kwargs: Any) -> Draft3Validator:
        raise NotImplementedError("plumbline.jsonschema does not support draft 3; the oldest is draft 4")


BY_META_SCHEMA["http://json-schema.org/draft-03/schema"] = Draft3Validator


class RefResolver:
    """Not supported. It can be imported, and any use raises `NotImplementedError`."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        raise NotImplementedError(NO_RESOLVER)

    @classmethod
    def from_schema(cls, *args: Any, **kwargs: Any) -> RefResolver:
        return cls()
