"""Ties the nodes of the native graph to the caller's own schema objects."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, NoReturn, TypeVar

from plumbline import _errors
from plumbline._native import Subschema, plain_text, resolve_uri
from plumbline.jsonschema._values import StandIns
from plumbline.jsonschema.exceptions import SchemaError

META_SCHEMAS = {
    "4": "http://json-schema.org/draft-04/schema",
    "6": "http://json-schema.org/draft-06/schema",
    "7": "http://json-schema.org/draft-07/schema",
    "2019-09": "https://json-schema.org/draft/2019-09/schema",
    "2020-12": "https://json-schema.org/draft/2020-12/schema",
}
REFERENCES = ("$ref", "$dynamicRef", "$recursiveRef")

# Reading a larger one for changes, each time that it comes in a new registry, would cost far more than validating.
_LARGE_DOCUMENT = 100_000
_NO_BASE = "json-schema:///"
_NAMED_SUBSCHEMAS = {"properties", "patternProperties", "dependencies", "dependentSchemas", "definitions", "$defs"}
_T = TypeVar("_T")

Formats = frozenset[tuple[str, str]]
"""The formats that a graph tests, each with the draft that defines it."""


class Cache(Generic[_T]):
    """Keeps results by the text of a schema, so a schema that has been changed is not mistaken for its old self."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._results: dict[tuple[str, object], _T] = {}

    def find(self, text: str | None, rest: object) -> _T | None:
        return None if text is None else self._results.get((text, rest))

    def keep(self, text: str | None, rest: object, result: _T) -> _T:
        if text is not None:
            if len(self._results) >= self._capacity:
                self._results.clear()
            self._results[text, rest] = result
        return result

    def get(self, text: str | None, rest: object, make: Callable[[], _T]) -> _T:
        return self.find(text, rest) or self.keep(text, rest, make())


@dataclass(eq=False)
class Graph:
    """A compiled schema. Validators of equal schemas share it."""

    draft: str
    formats: Formats
    registry: Any
    root: Subschema = field(init=False)
    documents: dict[str, Any] = field(default_factory=dict)
    """The other documents that it refers to, by URI."""
    failures: dict[str, Exception] = field(default_factory=dict)
    """Why the registry could not give a document."""
    is_exact: bool = True
    """Whether it needed no stand-ins. If it did, its verdicts are not to be used."""
    adopted: Cache[Graph] = field(default_factory=lambda: Cache(256))
    _texts: dict[str, str | None] = field(default_factory=dict)

    def compile(self, schema: Any, uri: str | None = None, resources: Mapping[str, Any] | None = None) -> Graph:
        # The validator's class decides the draft, whatever the root says.
        json = self._as_json(schema, keeps_draft=False)
        given = {name: self._as_json(document) for name, document in (resources or {}).items()}
        formats = {name: format_test(name, draft) for name, draft in self.formats}
        try:
            self.root = Subschema(json, self.draft, formats, uri, given, self._retrieve)
        except _errors.SchemaError as error:
            raise SchemaError(str(error), cause=error) from error
        return self

    def _as_json(self, schema: Any, keeps_draft: bool = True) -> Any:
        if plain_text(schema) is None:
            try:
                self.is_exact, schema = False, StandIns().of(schema)
            except RecursionError:
                raise SchemaError("the schema contains itself or is too deep; use `$ref` for recursion") from None
        if not isinstance(schema, dict) or "$schema" not in schema:
            return schema
        declared = str(schema["$schema"]).removesuffix("#")
        is_kept = keeps_draft if declared in META_SCHEMAS.values() else self._is_registered(declared)
        return schema if is_kept else {key: value for key, value in schema.items() if key != "$schema"}

    def _is_registered(self, uri: str) -> bool:
        return self.registry is not None and uri in self.registry

    def _retrieve(self, uri: str) -> Any:
        if self.registry is None:
            return None
        try:
            self.documents[uri] = document = _look_up(self.registry, uri)
        except Exception as error:
            self.failures[uri] = error
            return None
        self._texts[uri] = plain_text(document)
        return self._as_json(document)

    def documents_in(self, registry: Any) -> dict[str, Any] | None:
        """Its `documents` as a registry has them, or `None` if any is missing or differs."""
        if registry is self.registry:
            return self.documents
        try:
            documents = {uri: _look_up(registry, uri) for uri in self.documents}
        except Exception:
            return None
        return documents if all(self._is_compiled(uri, it) for uri, it in documents.items()) else None

    def _is_compiled(self, uri: str, document: Any) -> bool:
        text = self._texts[uri]
        if text is None:
            return False
        return (document is self.documents[uri] and len(text) > _LARGE_DOCUMENT) or plain_text(document) == text


def _look_up(registry: Any, uri: str) -> Any:
    """`uri` is absolute and normalised, and the registry's own spelling may be neither."""
    spellings = (own for own in registry if resolve_uri(_NO_BASE, own) == uri)
    spelling = uri if uri in registry else next(spellings, uri.removeprefix(_NO_BASE))
    return registry.get_or_retrieve(spelling).value.contents


_GRAPHS: Cache[Graph] = Cache(128)


class Node:
    """A subschema, as the caller wrote it and as it was compiled."""

    __slots__ = ("_children", "_documents", "_reaches", "_registry", "_targets", "graph", "native", "schema")

    def __init__(self, graph: Graph, native: Subschema, schema: Any, documents: dict[str, Any], registry: Any) -> None:
        self.graph, self.native, self.schema = graph, native, schema
        self._documents, self._registry = documents, registry
        self._children: dict[int, Node] | None = None
        self._targets: dict[tuple[str, str], Node] = {}
        self._reaches: dict[Hashable, bool] = {}

    @staticmethod
    def compile(schema: Any, text: str | None, draft: str, formats: Formats, registry: Any) -> Node:
        # Some programs make a registry for each call, so a graph serves any that has the same documents.
        settings = (draft, formats, registry is None)
        known = _GRAPHS.find(text, settings)
        documents = None if known is None else known.documents_in(registry)
        if known is None or documents is None:
            known = Graph(draft, formats, registry).compile(schema)
            documents = known.documents
            # What could not be retrieved now may be there next time.
            if not known.failures:
                _GRAPHS.keep(text, settings, known)
        return Node(known, known.root, schema, {**documents, known.root.document_uri: schema}, registry)

    def reaches(self, keywords: frozenset[str], formats: frozenset[str]) -> bool:
        """Whether validating from here may meet one of the keywords or formats."""
        if (keywords, formats) not in self._reaches:
            self._reaches[keywords, formats] = self.native.reaches(keywords, formats)
        return self._reaches[keywords, formats]

    def locate(self, schema: Any, draft: str) -> Node:
        """The node of a schema that is applied from here. Its references start from here too."""
        if schema is self.schema:
            return self
        if self._children is None:
            found = ((_follow(self.schema, pointer), native) for pointer, native in self.native.children())
            self._children = {id(child): self._beside(native, child) for child, native in found}
        return self._children.get(id(schema)) or self._adopt(schema, draft)

    def target(self, keyword: str, reference: str) -> Node:
        """Where a reference leads from here."""
        if (keyword, reference) not in self._targets:
            is_own = isinstance(self.schema, Mapping) and self.schema.get(keyword) == reference
            owner, native = self, self.native.target(keyword) if is_own else None
            if native is None:
                owner = self._adopt({keyword: reference}, self.native.draft)
                native = owner.native.target(keyword) or owner._refuse(keyword, reference)
            document = owner._documents.get(native.document_uri)
            schema = native.value() if document is None else _follow(document, native.pointer)
            self._targets[keyword, reference] = owner._beside(native, schema)
        return self._targets[keyword, reference]

    def _beside(self, native: Subschema, schema: Any) -> Node:
        return Node(self.graph, native, schema, self._documents, self._registry)

    def _adopt(self, schema: Any, draft: str) -> Node:
        """Compiles a schema that the graph lacks, such as one that a keyword's function has made up."""
        outer, base, uri = self.graph, self.native.base_uri, f"urn:plumbline:{len(self._documents)}"

        def compile() -> Graph:
            return Graph(draft, outer.formats, self._registry).compile(_rebased(schema, base), uri, self._documents)

        # A graph keeps its registry alive, so no other can have that id.
        graph = outer.adopted.get(plain_text(schema), (draft, base, uri, id(self._registry)), compile)
        return Node(graph, graph.root, schema, {**graph.documents, **self._documents, uri: schema}, self._registry)

    def _refuse(self, keyword: str, reference: str) -> NoReturn:
        uri = str(self.native.value()[keyword]).partition("#")[0]
        cause = self.graph.failures.get(uri) or SchemaError(self.native.fault() or "the reference leads nowhere")
        try:
            from referencing.exceptions import Unresolvable
        except ImportError:
            raise cause from None
        raise Unresolvable(ref=reference) from cause


_FRAGMENTS: Cache[Subschema] = Cache(4096)


def messages(fragment: dict[str, Any], draft: str, value: Any, explained: bool = False) -> list[str]:
    """What is wrong with a value under a few keywords that refer to nothing else."""
    try:
        native = _FRAGMENTS.get(plain_text(fragment), draft, lambda: Subschema(fragment, draft, {}))
        return native.messages(value, explained)
    except _errors.SchemaError as error:
        raise SchemaError(str(error), cause=error) from error


@functools.cache
def format_test(name: str, draft: str) -> Subschema:
    return Subschema({"format": name}, draft, None)


def meta_schema(draft: str) -> Any:
    target = Subschema({"$ref": META_SCHEMAS[draft]}, draft, {}).target("$ref")
    return target and target.value()


def steps(pointer: str) -> list[str]:
    return [step.replace("~1", "/").replace("~0", "~") for step in pointer.split("/")[1:]]


def _follow(value: Any, pointer: str) -> Any:
    for step in steps(pointer):
        if not isinstance(value, Mapping):
            value = value[int(step)]
        elif step in value:
            value = value[step]
        else:
            # The key is no string, and the graph has a stand-in for it.
            wanted = step.partition("\ufdd0")[0]
            value = next((it for key, it in value.items() if StandIns().of_key(key).startswith(wanted)), None)
    return value


def _rebased(schema: Any, base: str) -> Any:
    """A copy whose references are absolute. Those under an `$id` have a base of their own."""
    if isinstance(schema, list | tuple):
        return [_rebased(item, base) for item in schema]
    if not isinstance(schema, Mapping):
        return schema
    if isinstance(own := schema.get("$id"), str) and not own.startswith("#"):
        return {**schema, "$id": resolve_uri(base, own) or own}
    copy = dict(schema)
    for key, value in schema.items():
        if key in REFERENCES and isinstance(value, str):
            copy[key] = resolve_uri(base, value) or value
        elif key in _NAMED_SUBSCHEMAS and isinstance(value, Mapping):
            copy[key] = {name: _rebased(member, base) for name, member in value.items()}
        elif key not in ("const", "enum"):
            copy[key] = _rebased(value, base)
    return copy
