"""What all validator classes do."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

import plumbline
from plumbline._native import plain_text
from plumbline.jsonschema import _keywords
from plumbline.jsonschema._format import BuiltIn, Checkers, FormatChecker
from plumbline.jsonschema._graph import META_SCHEMAS, Cache, Formats, Node
from plumbline.jsonschema._types import DRAFT4_TYPES, LATER_TYPES, TypeChecker
from plumbline.jsonschema._values import shown
from plumbline.jsonschema.exceptions import _UNSET, SchemaError, UndefinedTypeCheck, UnknownType, ValidationError

Applicable = Callable[[Any], Iterable[tuple[str, Any]]]

NO_RESOLVER = "plumbline.jsonschema has no RefResolver: pass `registry=`, a Registry of the package `referencing`"

BY_META_SCHEMA: dict[str, type[Validator]] = {}
"""The class for each `$schema`, without its empty fragment."""


def all_keywords(schema: Any) -> Iterable[tuple[str, Any]]:
    return list(schema.items())


def reference_alone(schema: Any) -> Iterable[tuple[str, Any]]:
    return all_keywords(schema) if schema.get("$ref") is None else [("$ref", schema["$ref"])]


@dataclass(frozen=True)
class Rules:
    """What the native validator does in a draft, in the terms of a class."""

    keywords: dict[str, _keywords.Keyword]
    types: TypeChecker
    applicable: Applicable


RULES = {
    draft: Rules(
        _keywords.of_draft(draft),
        DRAFT4_TYPES if draft == "4" else LATER_TYPES,
        reference_alone if draft in ("4", "6", "7") else all_keywords,
    )
    for draft in META_SCHEMAS
}

_NOTHING: frozenset[Any] = frozenset()
# Real schemas have references such as `#/definitions/List<Item>`, which python-jsonschema's default install accepts.
_PATTERNS_ONLY = FormatChecker(())


@_PATTERNS_ONLY.checks("regex", raises=plumbline.SchemaError)
def _is_usable_pattern(pattern: object) -> object:
    """The format itself refuses inline flags such as `(?i)`, which work in a schema."""
    return not isinstance(pattern, str) or plumbline.compile({"pattern": pattern}, check_schema=False)


_SOUND_SCHEMAS: Cache[bool] = Cache(128)


def validator_for(schema: Any, default: Any = _UNSET) -> Any:
    """The class that a schema's `$schema` names, or else the default, which is that of the latest draft."""
    declared = schema.get("$schema") if isinstance(schema, dict | Mapping) else None
    found = BY_META_SCHEMA.get(declared.removesuffix("#")) if isinstance(declared, str) else None
    return found or (BY_META_SCHEMA[META_SCHEMAS["2020-12"]] if default is _UNSET else default)


class Validator:
    """A schema, and the draft that it is read in. The schema is compiled when it is first used.

    A subschema's verdict is one native call, unless it may reach a keyword, format or type of the program's own.
    Only there, and to list the errors of what fails, do the functions in `VALIDATORS` run.
    """

    META_SCHEMA: ClassVar[Mapping[str, Any]]
    VALIDATORS: ClassVar[dict[str, Any]]
    TYPE_CHECKER: ClassVar[TypeChecker]
    FORMAT_CHECKER: ClassVar[FormatChecker]
    ID_OF: ClassVar[Callable[[Any], str | None]]
    _DRAFT: ClassVar[str]
    _APPLICABLE: ClassVar[Applicable]

    _node: Node | None = None
    _decide: Callable[[Any], bool | None]
    # What `_decide` was chosen for. A program may assign to `schema` or `format_checker`, or add a format.
    _planned_schema: Any = _UNSET
    _planned_checker: Any = None
    _planned_formats: Checkers | None = None

    def __init__(self, schema: Any, resolver: None = None, format_checker: Any = None, *, registry: Any = None) -> None:
        if resolver is not None:
            raise NotImplementedError(NO_RESOLVER)
        if isinstance(schema, bool) and self._DRAFT == "4":
            raise SchemaError(f"a schema of draft 4 must be an object, not {schema}")
        self.schema, self.format_checker, self._registry = schema, format_checker, registry

    @classmethod
    def check_schema(cls, schema: Any, format_checker: Any = _UNSET) -> None:
        """Raises `SchemaError` unless a schema satisfies the meta-schema."""
        if format_checker is _UNSET:
            cls._check_once(schema, plain_text(schema))
        else:
            cls._check(schema, format_checker)

    def is_valid(self, instance: Any) -> bool:
        """Whether an instance is valid. Raises `plumbline.UndecidedError` if a limit leaves no verdict."""
        if self.schema is not self._planned_schema or self.format_checker or self._planned_checker:
            self._plan()
        verdict = self._decide(instance)
        return next(self._walk(instance), None) is None if verdict is None else verdict

    def iter_errors(self, instance: Any) -> Iterator[ValidationError]:
        """An error for each keyword that fails."""
        self._plan()
        verdict = self._decide(instance)
        if verdict:
            return
        is_explained = verdict is None
        for error in self._walk(instance):
            is_explained = True
            yield error
        if not is_explained:
            # Only the native validator knows the rule, as when a meta-schema asks for formats to be tested.
            for message in self._located().native.messages(instance):
                yield ValidationError(message, None, validator_value=None, instance=instance, schema=self.schema)

    def validate(self, instance: Any) -> None:
        """Raises the first `ValidationError`, if there is one."""
        self._plan()
        if self._decide(instance):
            return
        for error in self.iter_errors(instance):
            raise error

    def is_type(self, instance: Any, type: str) -> bool:
        """Whether an instance has a type. Raises `UnknownType` if there is no such type."""
        try:
            return self.TYPE_CHECKER.is_type(instance, type)
        except UndefinedTypeCheck:
            raise UnknownType(type, instance, self.schema) from None

    def descend(
        self,
        instance: Any,
        schema: Any,
        path: str | int | None = None,
        schema_path: str | int | None = None,
        resolver: None = None,
    ) -> Iterator[ValidationError]:
        """The errors of a value under a subschema, with a step put before their paths."""
        if resolver is not None:
            raise NotImplementedError(NO_RESOLVER)
        if isinstance(schema, bool):
            # As in python-jsonschema, the error of `false` gets neither step.
            yield from () if schema else (_refusal(instance),)
            return
        for error in self._within(schema).iter_errors(instance):
            if path is not None:
                error.path.appendleft(path)
            if schema_path is not None:
                error.schema_path.appendleft(schema_path)
            yield error

    def evolve(self, **changes: Any) -> Validator:
        """A validator like this one, but for the changes. A new schema's references start from this one."""
        schema = changes.pop("schema", self.schema)
        options = {"format_checker": self.format_checker, "registry": self._registry, **changes}
        evolved: Validator = validator_for(schema, default=type(self))(schema, **options)
        for name, value in self.__getstate__().items():
            vars(evolved).setdefault(name, value)
        if "registry" not in changes and isinstance(schema, Mapping):
            evolved._node = self._located().locate(schema, evolved._DRAFT)
        return evolved

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__getstate__() == other.__getstate__()

    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return f"{type(self).__name__}(schema={reprlib.repr(self.schema)}, format_checker={self.format_checker!r})"

    def __getstate__(self) -> dict[str, Any]:
        return {name: it for name, it in vars(self).items() if not name.startswith(("_node", "_decide", "_planned"))}

    @classmethod
    def _check(cls, schema: Any, format_checker: Any) -> bool:
        meta = validator_for(cls.META_SCHEMA, default=cls)(cls.META_SCHEMA, format_checker=format_checker)
        for error in meta.iter_errors(schema):
            raise SchemaError.create_from(error)
        return True

    @classmethod
    def _check_once(cls, schema: Any, text: str | None) -> None:
        _SOUND_SCHEMAS.get(text, (cls, id(cls.META_SCHEMA)), lambda: cls._check(schema, _PATTERNS_ONLY))

    def _holds(self, instance: Any, schema: Any) -> bool:
        return schema if isinstance(schema, bool) else self._within(schema).is_valid(instance)

    def _within(self, schema: Any) -> Validator:
        return self._at(self._located().locate(schema, validator_for(schema, default=self)._DRAFT))

    def _at(self, node: Node) -> Validator:
        """This validator, moved to a subschema."""
        cls = validator_for(node.schema, default=type(self))
        moved: Validator = cls.__new__(cls)
        vars(moved).update(vars(self), schema=node.schema, _node=node, _planned_schema=_UNSET)
        return moved

    def _located(self) -> Node:
        node = self._node
        return node if node is not None and node.schema is self.schema else self._compile(plain_text(self.schema))

    def _compile(self, text: str | None) -> Node:
        self._node = Node.compile(self.schema, text, self._DRAFT, self._built_in_formats(), self._registry)
        return self._node

    def _built_in_formats(self) -> Formats:
        if type(self.format_checker) is not FormatChecker:
            return _NOTHING
        tests = self.format_checker.checkers.items()
        return frozenset((name, it.draft) for name, (it, _) in tests if isinstance(it, BuiltIn) and it.name == name)

    def _plan(self) -> None:
        """Chooses between the native verdict and none."""
        checker = self.format_checker
        formats = checker.checkers if type(checker) is FormatChecker else None
        if (
            self.schema is self._planned_schema
            and checker is self._planned_checker
            and formats == self._planned_formats
        ):
            return
        self._decide = self._located().native.verdict if self._is_native() else _no_verdict
        self._planned_formats = None if formats is None else dict(formats)
        self._planned_schema, self._planned_checker = self.schema, checker

    def _is_native(self) -> bool:
        node, rules, checker = self._located(), RULES[self._DRAFT], self.format_checker
        if not node.graph.is_exact or node.native.draft != self._DRAFT or type(self).is_type is not Validator.is_type:
            return False
        if self.TYPE_CHECKER is not rules.types or type(self)._APPLICABLE is not rules.applicable:
            return False
        keywords = formats = _NOTHING
        if rules.keywords != (own := self.VALIDATORS):
            keywords = frozenset(it for it in {*own, *rules.keywords} if own.get(it) is not rules.keywords.get(it))
        if checker is not None and type(checker) is not FormatChecker:
            keywords |= {"format"}
        elif checker is not None or node.graph.formats:
            built_in = self._built_in_formats()
            formats = frozenset(checker.checkers if checker else ()) - {name for name, _ in built_in}
            formats |= {name for name, _ in built_in ^ node.graph.formats}
        return not ((keywords or formats) and node.reaches(keywords, formats))

    def _walk(self, instance: Any) -> Iterator[ValidationError]:
        schema = self.schema
        if isinstance(schema, bool):
            yield from () if schema else (_refusal(instance),)
            return
        if not isinstance(schema, dict | Mapping):
            raise SchemaError(f"a schema must be an object or a boolean, not {shown(schema)}")
        switched_off = self._located().native.switched_off()
        for keyword, value in type(self)._APPLICABLE(schema):
            function = self.VALIDATORS.get(keyword)
            if function is None or keyword in switched_off:
                continue
            for error in function(self, value, instance, schema) or ():
                error._complete(keyword, value, instance, schema, self.TYPE_CHECKER)
                # Programs expect no step for `$ref`, and `then` or `else` in place of `if`.
                if keyword not in ("$ref", "if"):
                    error.schema_path.appendleft(keyword)
                yield error


def checked(cls: Any, schema: Any, *args: Any, **kwargs: Any) -> Any:
    """A validator of a schema that has passed `check_schema`."""
    if getattr(cls.check_schema, "__func__", None) is not vars(Validator)["check_schema"].__func__:
        cls.check_schema(schema)
        return cls(schema, *args, **kwargs)
    # In a loop, most of the time goes to reading the schema for changes, so that is done once for both caches.
    text = plain_text(schema)
    cls._check_once(schema, text)
    validator = cls(schema, *args, **kwargs)
    if cls.__init__ is Validator.__init__:
        validator._compile(text)
    return validator


def _no_verdict(_: Any) -> None:
    return None


def _refusal(instance: Any) -> ValidationError:
    message = f"no value is allowed here, found {shown(instance)}"
    return ValidationError(message, None, validator_value=None, instance=instance, schema=False)
