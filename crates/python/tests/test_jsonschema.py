"""`plumbline.jsonschema`, as programs written for python-jsonschema use it."""

import datetime
import pickle
import subprocess
import sys
from collections import OrderedDict
from decimal import Decimal
from fractions import Fraction

import pytest
from referencing import Registry, Resource
from referencing.exceptions import Unresolvable
from referencing.jsonschema import DRAFT202012

import plumbline
import plumbline.jsonschema as jsonschema
from plumbline.jsonschema import Draft7Validator, FormatChecker, SchemaError, ValidationError
from plumbline.jsonschema import Draft202012Validator as Latest
from plumbline.jsonschema.exceptions import ErrorTree, best_match
from plumbline.jsonschema.validators import extend

TODAY = datetime.date(2024, 2, 29)
NAN = float("nan")


def found(validator, instance):
    return [(it.validator, list(it.path), list(it.schema_path)) for it in validator.iter_errors(instance)]


def test_an_error_holds_the_callers_own_objects_and_its_paths():
    port = {"anyOf": [{"type": "null"}, {"items": {"minimum": 1}}]}
    instance = {"a b": [0]}
    [error] = Latest({"properties": {"a b": {"$ref": "#/$defs/p"}}, "$defs": {"p": port}}).iter_errors(instance)
    assert error.schema is port and error.validator_value is port["anyOf"] and error.instance is instance["a b"]
    best = best_match([error])
    assert (best.parent, best.json_path, list(best.path)) == (error, "$['a b'][0]", [0])
    assert list(best.absolute_schema_path) == ["properties", "a b", "anyOf", 1, "items", "minimum"]
    assert best.message == "expected at least 1, found 0"
    assert ErrorTree([error])["a b"].errors == {"anyOf": error}


def test_unknown_properties_are_one_error_with_a_suggestion():
    [error] = Latest({"properties": {"timeout": {}}, "additionalProperties": False}).iter_errors({"timout": 1, "x": 2})
    assert "did you mean `timeout`" in error.message and "`x`" in error.message


def test_validate_sees_a_schema_that_was_changed():
    schema = {"properties": {"a": {"const": 1}}}
    jsonschema.validate({"a": 1}, schema)
    schema["properties"]["a"]["const"] = True
    with pytest.raises(ValidationError):
        jsonschema.validate({"a": 1}, schema)
    schema["properties"]["a"] = {"type": 7}
    with pytest.raises(SchemaError) as raised:
        jsonschema.validate({"a": 1}, schema)
    assert list(raised.value.path) == ["properties", "a", "type"]


def test_a_change_to_one_schema_does_not_reach_an_equal_one():
    first, second = ({"items": {"type": "string"}} for _ in range(2))
    assert not Latest(first).is_valid([1])
    first["items"]["type"] = "integer"
    assert found(Latest(second), [1]) == [("type", [0], ["items", "type"])]


def test_a_keyword_may_set_defaults_as_it_goes():
    def properties(validator, named, instance, schema):
        for name, subschema in named.items():
            if "default" in subschema:
                instance.setdefault(name, subschema["default"])
        yield from Latest.VALIDATORS["properties"](validator, named, instance, schema)

    inner = {"properties": {"port": {"default": 80, "maximum": 9}}}
    schema = {"properties": {"db": {"default": {}, "$ref": "#/$defs/db"}}, "required": ["db"], "$defs": {"db": inner}}
    instance = {}
    assert [it[:2] for it in found(extend(Latest, {"properties": properties})(schema), instance)] == [
        ("maximum", ["db", "port"])
    ]
    assert instance == {"db": {"port": 80}}


def test_a_keyword_may_descend_into_schemas_that_the_draft_does_not_know():
    def last(validator, subschema, instance, schema):
        if validator.is_type(instance, "array"):
            yield from validator.descend(instance[-1], {"allOf": [subschema]}, path=len(instance) - 1)

    schema = {"items": {"last": {"$ref": "#/$defs/end"}}, "$defs": {"end": {"last": {"const": 0}}}}
    validator = extend(Latest, {"last": last})(schema)
    assert validator.is_valid([[1, [0]]])
    assert [it[:2] for it in found(validator, [[1, [2]]])] == [("const", [0, 1, 0])]


def test_evolve_keeps_the_references_of_the_first_schema():
    validator = Latest({"$defs": {"a": {"$ref": "#/$defs/b"}, "b": {"type": "string"}}})
    evolved = validator.evolve(schema=validator.schema["$defs"]["a"])
    assert (evolved.is_valid("x"), evolved.is_valid(1)) == (True, False)


def test_redefined_types_reach_every_keyword():
    types = Latest.TYPE_CHECKER.redefine("array", lambda _, value: isinstance(value, list | tuple))
    validator = extend(Latest, type_checker=types)({"type": "array", "maxItems": 1, "items": {"type": "string"}})
    assert [it[0] for it in found(validator, ("a", 2))] == ["maxItems", "type"]


def test_formats_are_off_without_a_checker_and_may_be_added_late():
    schema = {"properties": {"at": {"format": "ipv4"}, "n": {"format": "even"}}}
    assert Draft7Validator(schema).is_valid({"at": "x"})
    assert Draft7Validator(schema, format_checker=FormatChecker(["date"])).is_valid({"at": "x"})
    checker = FormatChecker()
    validator = Draft7Validator(schema, format_checker=checker)
    assert (validator.is_valid({"at": "x"}), validator.is_valid({"n": 1})) == (False, True)
    assert validator.evolve(format_checker=None).is_valid({"at": "x"})
    checker.checks("even", raises=TypeError)(lambda value: value % 2 == 0)
    assert not validator.is_valid({"n": 1})
    [error] = validator.iter_errors({"n": None})
    assert isinstance(error.cause, TypeError)


@pytest.mark.parametrize(
    ("schema", "instance", "verdict"),
    [
        ({"properties": {"a": {"type": "integer"}}}, {"a": 1, "b": TODAY, 3: NAN}, True),
        ({"additionalProperties": {"type": "string"}}, {3: TODAY}, False),
        ({"properties": {3: {"type": "string"}}}, {3: 4}, False),
        ({"properties": {3: {"type": "string"}}}, {"3": 4}, True),
        ({"type": "array"}, (1,), False),
        ({"maxItems": 0}, (1,), True),
        ({"type": "object", "required": ["a"]}, OrderedDict(a=1), True),
        ({"type": "number"}, NAN, True),
        ({"minimum": 0}, NAN, False),
        ({"maximum": 0}, float("inf"), False),
        ({"minimum": 0}, float("inf"), True),
        ({"maximum": float("inf")}, 1, True),
        ({"multipleOf": 0.1}, Decimal("0.3"), True),
        ({"maximum": 1}, Fraction(3, 2), False),
        ({"enum": [TODAY]}, datetime.date(2024, 2, 29), True),
        ({"enum": (TODAY, 1)}, datetime.date(2024, 3, 1), False),
        ({"uniqueItems": True}, [TODAY, TODAY], False),
        ({"maxLength": 1}, "\ud800", True),
        ({"unevaluatedProperties": False, "properties": {"a": {}}}, {"a": TODAY}, True),
        ({"unevaluatedProperties": False, "properties": {"a": {}}}, {1: TODAY}, False),
    ],
    ids=ascii,
)
def test_values_that_are_no_json(schema, instance, verdict):
    assert Latest(schema).is_valid(instance) is verdict
    assert (not found(Latest(schema), instance)) is verdict


def test_a_registry_gives_and_retrieves_documents():
    asked = []

    def retrieve(uri):
        asked.append(uri)
        return DRAFT202012.create_resource({"maximum": 1})

    registry = Registry(retrieve=retrieve).with_resource("min.json", DRAFT202012.create_resource({"minimum": 0}))
    validator = Latest({"allOf": [{"$ref": "min.json"}, {"$ref": "urn:max"}]}, registry=registry)
    assert [found(validator, it) for it in (-1, 0, 2)] == [
        [("minimum", [], ["allOf", 0, "minimum"])],
        [],
        [("maximum", [], ["allOf", 1, "maximum"])],
    ]
    assert asked == ["urn:max"]


def test_a_reference_that_leads_nowhere_raises_when_it_is_reached():
    def retrieve(uri) -> Resource:
        raise OSError("no such file")

    schema = {"properties": {"a": {"not": {"$ref": "urn:absent"}}, "b": {"$ref": "#/nowhere"}}}
    validator = Latest(schema, registry=Registry(retrieve=retrieve))
    assert validator.is_valid({})
    with pytest.raises(Unresolvable, match="nowhere"):
        validator.is_valid({"b": 1})
    with pytest.raises(Unresolvable) as raised:
        validator.is_valid({"a": 1})
    assert isinstance(raised.value.__cause__.__cause__, OSError)


def test_it_needs_no_other_package():
    program = (
        "import sys; sys.modules['referencing'] = sys.modules['jsonschema'] = None\n"
        "import plumbline.jsonschema as jsonschema\n"
        "try: jsonschema.validate(1, {'$ref': '#/nowhere'})\n"
        "except jsonschema.SchemaError as error: print(error)"
    )
    assert "leads nowhere" in subprocess.check_output([sys.executable, "-c", program], text=True)


def test_no_verdict_is_raised_even_under_not():
    validator = Latest({"not": {"pattern": r"^(a*)*\1b$"}})
    for instance in ("a" * 60 + "!b", Text("a" * 60 + "!b")):
        with pytest.raises(plumbline.UndecidedError):
            validator.is_valid(instance)


class Text(str):
    pass


def test_a_bad_pattern_is_a_schema_error():
    with pytest.raises(SchemaError, match="bad pattern"):
        Latest({"items": {"pattern": "("}}).is_valid(["a"])


def test_errors_and_validators_can_be_pickled():
    validator = Latest({"anyOf": [{"type": "null"}, {"items": {"format": "date"}}]}, format_checker=FormatChecker())
    [error] = validator.iter_errors(["soon"])
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), copy.args) == (str(error), error.args)
    assert best_match([copy]).parent is copy and best_match([copy]).json_path == "$[0]"
    assert not pickle.loads(pickle.dumps(validator)).is_valid(["soon"])
    assert str(pickle.loads(pickle.dumps(ValidationError("mine")))) == "mine"


@pytest.mark.parametrize(
    "use",
    [
        lambda: jsonschema.RefResolver.from_schema({}),
        lambda: Latest({}, resolver=object()),
        lambda: jsonschema.Draft3Validator({}),
        lambda: extend(jsonschema.Draft3Validator),
        lambda: jsonschema.validate(1, {"$schema": "http://json-schema.org/draft-03/schema#"}),
        lambda: jsonschema.validators.create({}, id_of=lambda schema: ""),
    ],
)
def test_what_is_not_supported_raises_at_once(use):
    with pytest.raises(NotImplementedError, match=r"plumbline\.jsonschema"):
        use()


def test_each_registry_gives_its_own_documents():
    def verdict(document):
        registry = Registry().with_resource("urn:a", DRAFT202012.create_resource(document))
        return Latest({"$ref": "urn:a"}, registry=registry).is_valid(1)

    document = {"const": 1}
    assert verdict(document) and verdict({"const": 1})
    document["const"] = True
    assert not verdict(document)


def test_an_error_prints_an_integer_of_any_size():
    [error] = Latest({"type": "string"}).iter_errors(10**5000)
    assert str(error).startswith("expected string")


def test_a_schema_that_contains_itself_is_a_schema_error():
    schema = {}
    schema["items"] = schema
    with pytest.raises(SchemaError, match="contains itself"):
        Latest(schema).is_valid([])


def test_a_schema_may_have_the_inline_flags_that_work():
    jsonschema.validate("A", {"pattern": "(?i)a"})
    with pytest.raises(jsonschema.SchemaError):
        jsonschema.validate("A", {"pattern": "(a"})
