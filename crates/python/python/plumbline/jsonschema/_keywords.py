"""The functions in `VALIDATORS`.

They run where a value is known to fail, or where a program's own functions may be reached. They lead from schema to
subschema, and give errors the shape that programs expect. Tests of a value are left to the native validator.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from numbers import Complex, Real
from typing import TYPE_CHECKING, Any

from plumbline._native import plain_text
from plumbline.jsonschema import _graph
from plumbline.jsonschema._values import StandIns, finite, is_infinite, is_nan, number, shown, text
from plumbline.jsonschema.exceptions import FormatError, ValidationError

if TYPE_CHECKING:
    from plumbline.jsonschema._validator import Validator

Errors = Iterator[ValidationError]
Keyword = Callable[[Any, Any, Any, Any], Iterable[ValidationError] | None]

_LATEST = "2020-12"


def _native(fragment: dict[str, Any], value: Any, draft: str = _LATEST) -> Errors:
    return map(ValidationError, _graph.messages(fragment, draft, value))


def _keys(instance: Any) -> dict[str, None]:
    return dict.fromkeys(map(StandIns().of_key, instance))


def _matches(pattern: str, key: object) -> bool:
    return not _graph.messages({"pattern": pattern}, _LATEST, text(key))


def _on_numbers(keyword: str, draft: str, validator: Validator, limit: Any, instance: Any, schema: Any) -> Errors:
    if not validator.is_type(instance, "number"):
        return
    # No comparison with NaN holds, so no bound is ever found to be kept.
    if (isinstance(instance, Complex) and not isinstance(instance, Real)) or is_nan(instance):
        yield ValidationError(f"expected a number that `{keyword}` can test, found {shown(instance)}")
        return
    if is_infinite(limit):
        limit, instance = finite(limit), finite(number(instance))
    fragment: dict[str, Any] = {keyword: number(limit)}
    if draft == "4" and schema.get(flag := f"exclusive{keyword.title()}"):
        fragment[flag] = True
    yield from _native(fragment, number(instance), draft)


def _on_strings(keyword: str, validator: Validator, value: Any, instance: Any, _: Any) -> Errors:
    if validator.is_type(instance, "string"):
        yield from _native({keyword: value}, text(instance))


def _on_length(keyword: str, validator: Validator, value: Any, instance: Any, _: Any) -> Errors:
    if validator.is_type(instance, "array"):
        yield from _native({keyword: value}, [None] * len(instance))


def _on_keys(keyword: str, validator: Validator, value: Any, instance: Any, _: Any) -> Errors:
    if validator.is_type(instance, "object"):
        yield from _native({keyword: value}, _keys(instance))


def _on_values(keyword: str, _: Validator, value: Any, instance: Any, __: Any) -> Errors:
    if plain_text([value, instance]) is None:
        value, instance = StandIns().of([list(value) if keyword == "enum" else value, instance])
    yield from _native({keyword: value}, instance)


def _unique_items(validator: Validator, value: Any, instance: Any, _: Any) -> Errors:
    if value and validator.is_type(instance, "array"):
        yield from _native({"uniqueItems": True}, StandIns().of(list(instance)))


def _type(validator: Validator, value: Any, instance: Any, _: Any) -> Errors:
    names = [value] if isinstance(value, str) else list(value)
    if not any(validator.is_type(instance, name) for name in names):
        yield ValidationError(f"expected {' or '.join(names)}, found {shown(instance)}")


def _required(validator: Validator, names: Any, instance: Any, _: Any) -> Errors:
    if validator.is_type(instance, "object"):
        for name in names:
            if name not in instance:
                yield from _native({"required": [text(name)]}, {})


def _format(validator: Validator, name: Any, instance: Any, _: Any) -> Errors:
    if validator.format_checker is not None:
        try:
            validator.format_checker.check(instance, name)
        except FormatError as error:
            yield ValidationError(error.message, cause=error.cause)


def _properties(validator: Validator, named: Any, instance: Any, _: Any) -> Errors:
    if validator.is_type(instance, "object"):
        for name, subschema in named.items():
            if name in instance:
                yield from validator.descend(instance[name], subschema, path=name, schema_path=name)


def _pattern_properties(validator: Validator, patterns: Any, instance: Any, _: Any) -> Errors:
    if validator.is_type(instance, "object"):
        for pattern, subschema in patterns.items():
            for name in [name for name in instance if _matches(pattern, name)]:
                yield from validator.descend(instance[name], subschema, path=name, schema_path=pattern)


def _additional_properties(validator: Validator, subschema: Any, instance: Any, schema: Any) -> Errors:
    if subschema is True or not validator.is_type(instance, "object"):
        return
    named, patterns = schema.get("properties", {}), schema.get("patternProperties", {})
    others = [name for name in instance if name not in named and not any(_matches(it, name) for it in patterns)]
    if subschema is not False:
        for name in others:
            yield from validator.descend(instance[name], subschema, path=name)
    elif others:
        # The names that are still free are those that a misspelt key may have meant.
        free = {name: True for name in named if isinstance(name, str) and name not in instance}
        fragment = {"properties": free, "additionalProperties": False}
        yield ValidationError("; ".join(_graph.messages(fragment, _LATEST, _keys(others), explained=True)))


def _property_names(validator: Validator, subschema: Any, instance: Any, _: Any) -> Errors:
    if validator.is_type(instance, "object"):
        for name in instance:
            yield from validator.descend(name, subschema)


def _dependencies(validator: Validator, triggers: Any, instance: Any, _: Any) -> Errors:
    if not validator.is_type(instance, "object"):
        return
    for trigger, needed in triggers.items():
        if trigger not in instance:
            continue
        if isinstance(needed, list | tuple):
            for name in (name for name in needed if name not in instance):
                yield from _native({"dependentRequired": {text(trigger): [text(name)]}}, {text(trigger): None})
        else:
            yield from validator.descend(instance, needed, schema_path=trigger)


def _prefix_items(validator: Validator, subschemas: Any, instance: Any, _: Any) -> Errors:
    if validator.is_type(instance, "array"):
        for index, (item, subschema) in enumerate(zip(instance, subschemas, strict=False)):
            yield from validator.descend(item, subschema, path=index, schema_path=index)


def _items_from(start: int, validator: Validator, subschema: Any, instance: Any) -> Errors:
    if validator.is_type(instance, "array"):
        for index, item in enumerate(instance):
            if index >= start:
                yield from validator.descend(item, subschema, path=index)


def _items_after(prefix: Any, validator: Validator, subschema: Any, instance: Any) -> Errors:
    if subschema is False:
        return _on_length("maxItems", validator, len(prefix), instance, None)
    return _items_from(len(prefix), validator, subschema, instance)


def _items(validator: Validator, subschema: Any, instance: Any, schema: Any) -> Errors:
    return _items_after(schema.get("prefixItems", ()), validator, subschema, instance)


def _older_items(validator: Validator, value: Any, instance: Any, schema: Any) -> Errors:
    if isinstance(value, list | tuple):
        return _prefix_items(validator, value, instance, schema)
    return _items_from(0, validator, value, instance)


def _additional_items(validator: Validator, subschema: Any, instance: Any, schema: Any) -> Errors:
    if isinstance(prefix := schema.get("items"), list | tuple):
        yield from _items_after(prefix, validator, subschema, instance)


def _contains(draft: str, validator: Validator, subschema: Any, instance: Any, schema: Any) -> Errors:
    if not validator.is_type(instance, "array"):
        return
    # The native validator counts the items that are marked as matches.
    marks, counted = [validator._holds(item, subschema) for item in instance], {"contains": {"const": True}}
    bounds = {} if draft in ("6", "7") else schema
    least, most = bounds.get("minContains", 1), bounds.get("maxContains")
    if most is not None and (
        found := _graph.messages({**counted, "minContains": 0, "maxContains": most}, draft, marks)
    ):
        yield ValidationError(found[0], validator="maxContains", validator_value=most)
    elif found := _graph.messages({**counted, "minContains": least}, draft, marks):
        blame: dict[str, Any] = {"validator": "minContains", "validator_value": least} if any(marks) else {}
        yield ValidationError(found[0], **blame)


def _unevaluated(keyword: str, kind: str, validator: Validator, subschema: Any, instance: Any, schema: Any) -> Errors:
    if subschema is True or not validator.is_type(instance, kind):
        return
    json = StandIns().of(instance)
    own = dict(zip(json, instance, strict=True)) if kind == "object" else {str(it): it for it in range(len(json))}
    pointers = validator._located().locate(schema, validator._DRAFT).native.applied_to(keyword, json)
    left = {step for pointer in pointers for step in _graph.steps(pointer)[:1]}
    failed = [key for step, key in own.items() if step in left and not validator._holds(instance[key], subschema)]
    if failed:
        noun = "properties" if kind == "object" else "items"
        yield ValidationError(f"`{keyword}` does not allow these {noun}: {', '.join(map(shown, failed))}")


def _all_of(validator: Validator, subschemas: Any, instance: Any, _: Any) -> Errors:
    for index, subschema in enumerate(subschemas):
        yield from validator.descend(instance, subschema, schema_path=index)


def _alternatives(exclusive: bool, validator: Validator, subschemas: Any, instance: Any, _: Any) -> Errors:
    context: list[ValidationError] = []
    for index, subschema in enumerate(subschemas):
        errors = list(validator.descend(instance, subschema, schema_path=index))
        if not errors:
            later = range(index + 1, len(subschemas)) if exclusive else ()
            if also := [other for other in later if validator._holds(instance, subschemas[other])]:
                yield ValidationError(f"expected one alternative to match, but those at {[index, *also]} all do")
            return
        context += errors
    yield ValidationError(f"{shown(instance)} matches none of the alternatives", context=context)


def _not(validator: Validator, subschema: Any, instance: Any, _: Any) -> Errors:
    if validator._holds(instance, subschema):
        yield ValidationError(f"{shown(instance)} must not match {shown(subschema)}")


def _if(validator: Validator, condition: Any, instance: Any, schema: Any) -> Errors:
    branch = "then" if validator._holds(instance, condition) else "else"
    if branch in schema:
        yield from validator.descend(instance, schema[branch], schema_path=branch)


def _reference(keyword: str, validator: Validator, reference: Any, instance: Any, _: Any) -> Errors:
    return validator._at(validator._located().target(keyword, reference)).iter_errors(instance)


def of_draft(draft: str) -> dict[str, Keyword]:
    """The functions of a draft's keywords."""

    def each(function: Callable[..., Errors], *keywords: str, **options: Any) -> dict[str, Keyword]:
        return {keyword: partial(function, keyword, *options.values()) for keyword in keywords}

    def since(first: str) -> bool:
        order = list(_graph.META_SCHEMAS)
        return order.index(draft) >= order.index(first)

    table: dict[str, Keyword] = {
        **each(_reference, "$ref"),
        **each(_on_numbers, "minimum", "maximum", "multipleOf", draft=draft),
        **each(_on_strings, "minLength", "maxLength", "pattern"),
        **each(_on_length, "minItems", "maxItems"),
        **each(_on_keys, "minProperties", "maxProperties"),
        **each(_on_values, "enum"),
        "additionalItems": _additional_items,
        "additionalProperties": _additional_properties,
        "allOf": _all_of,
        "anyOf": partial(_alternatives, False),
        "dependencies": _dependencies,
        "format": _format,
        "items": _older_items,
        "not": _not,
        "oneOf": partial(_alternatives, True),
        "patternProperties": _pattern_properties,
        "properties": _properties,
        "required": _required,
        "type": _type,
        "uniqueItems": _unique_items,
    }
    if since("6"):
        table |= each(_on_numbers, "exclusiveMinimum", "exclusiveMaximum", draft=draft) | each(_on_values, "const")
        table |= {"contains": partial(_contains, draft), "propertyNames": _property_names}
    if since("7"):
        table["if"] = _if
    if since("2019-09"):
        table["dependentRequired"] = table["dependentSchemas"] = table.pop("dependencies")
        table |= each(_unevaluated, "unevaluatedItems", kind="array")
        table |= each(_unevaluated, "unevaluatedProperties", kind="object")
        table |= each(_reference, "$dynamicRef" if since("2020-12") else "$recursiveRef")
    if since("2020-12"):
        del table["additionalItems"]
        table |= {"items": _items, "prefixItems": _prefix_items}
    return table
