"""The ways to compile a schema, and their options."""

from __future__ import annotations

import inspect
import os
import sys
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from plumbline import _native

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Options(TypedDict, total=False):
    """The keyword arguments of `compile`, `compile_json` and `compile_file`."""

    draft: Literal["4", "6", "7", "2019-09", "2020-12"] | None
    """The draft of a schema that has no `$schema`. Default: the newest that its keywords fit."""
    formats: bool | None
    """Whether `format` is tested. Default: up to draft 7, or if there are custom formats."""
    content: bool | None
    """Whether `contentEncoding`, `contentMediaType` and `contentSchema` are tested. Default: in draft 7."""
    custom_formats: Mapping[str, Callable[[str], object]]
    """More formats. Each function tells whether a string has its format."""
    keywords: Mapping[str, Callable[[Any, Any], str | bool | None]]
    """More keywords. Each function gets the keyword's value and the value to test, and fails it with a message."""
    resources: Mapping[str, object]
    """Schemas that references can name, by URI."""
    retriever: Callable[[str], object] | None
    """Gives the schema at any other URI, or `None` if it has none."""
    remote: bool
    """Whether references may be fetched over HTTP, through the command's cache. Default: no."""
    base_uri: str | None
    """The URI that the schema's references start from."""
    subschema: str
    """The JSON Pointer to the part to compile, such as `/components/schemas/Pet`."""
    direction: Literal["request", "response"] | None
    """Enforces `readOnly` or `writeOnly`."""
    check_schema: bool
    """Whether the schema is checked against its meta-schema. Default: yes."""
    last_key_wins: bool
    """Whether text may repeat a key. Default: such text is malformed."""
    max_errors: int
    """The most errors to report. Default: 100."""
    mask_values: bool
    """Whether errors leave out the document's values."""
    limits: Mapping[str, int]
    """Limits to change, such as `{"nesting": 64}`."""


_DEFAULTS: Options = {
    "draft": None,
    "formats": None,
    "content": None,
    "custom_formats": {},
    "keywords": {},
    "resources": {},
    "retriever": None,
    "remote": False,
    "base_uri": None,
    "subschema": "",
    "direction": None,
    "check_schema": True,
    "last_key_wins": False,
    "max_errors": 100,
    "mask_values": False,
    "limits": {},
}


def _is_function(value: object) -> bool:
    """A generator or a coroutine would not run, and its result would pass for true."""
    return callable(value) and not inspect.isgeneratorfunction(value) and not inspect.iscoroutinefunction(value)


def _is_count(value: object) -> bool:
    return isinstance(value, int) and 0 <= value <= sys.maxsize


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _by_name(is_right: Callable[[object], bool]) -> Callable[[object], bool]:
    return lambda it: isinstance(it, Mapping) and all(map(_is_text, it)) and all(map(is_right, it.values()))


# The other options are switches.
_EXPECTED: dict[str, tuple[str, Callable[[object], bool]]] = {
    "draft": ('a string such as "7" or "2020-12"', _is_text),
    "custom_formats": ("a dict of plain functions by name", _by_name(_is_function)),
    "keywords": ("a dict of plain functions by name", _by_name(_is_function)),
    "resources": ("a dict of schemas by URI", _by_name(lambda _: True)),
    "retriever": ("a plain function", _is_function),
    "base_uri": ("a string", _is_text),
    "subschema": ("a string", _is_text),
    "direction": ('"request" or "response"', _is_text),
    "max_errors": ("a count", _is_count),
    "limits": ("a dict of counts by name", _by_name(_is_count)),
}


def compile(schema: object, **options: Unpack[Options]) -> _native.Validator:
    """Compiles a schema that is a dict or a bool. Raises `SchemaError` if it is broken."""
    return _native.compile_object(schema, _complete(options))


def compile_json(text: str | bytes, **options: Unpack[Options]) -> _native.Validator:
    """Compiles a schema from JSON text, which keeps its numbers exact."""
    return _native.compile_text(text, _complete(options))


def compile_file(location: str | os.PathLike[str], **options: Unpack[Options]) -> _native.Validator:
    """Compiles the JSON, YAML or TOML schema at a path or URL, which may end in `#/pointer`.

    References to other files are followed. Raises `OSError` if the schema cannot be read.
    """
    return _native.compile_location(os.fspath(location), _complete(options))


def _complete(options: Options) -> dict[str, object]:
    if unknown := options.keys() - _DEFAULTS.keys():
        raise TypeError(f"unknown option `{min(unknown)}`; the options are {', '.join(_DEFAULTS)}")
    given = {**_DEFAULTS, **options}
    for name, value in options.items():
        expected, is_right = _EXPECTED.get(name, ("a bool", lambda it: isinstance(it, bool)))
        if not is_right(value) and (value is not None or _DEFAULTS.get(name) is not None):
            raise TypeError(f"`{name}` must be {expected}, not {value!r}")
    return {name: dict(value) if isinstance(value, Mapping) else value for name, value in given.items()}
