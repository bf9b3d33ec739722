import collections
import datetime
import enum
import pickle
import types
from decimal import Decimal

import pytest

import plumbline


class Colour(enum.Enum):
    RED = "red"


class Level(enum.IntEnum):
    HIGH = 3


class Loud(str):
    def __str__(self):
        return "other"


class Unequal(str):
    __hash__ = object.__hash__
    __eq__ = object.__eq__


Point = collections.namedtuple("Point", "x y")


@pytest.mark.parametrize(
    ("schema", "value", "is_valid"),
    [
        ({"type": "integer"}, True, False),
        ({"enum": [1]}, True, False),
        ({"const": False}, 0, False),
        ({"uniqueItems": True}, [1, True, 0, False], True),
        ({"uniqueItems": True}, [1, 1.0], False),
        ({"type": "integer"}, 1.0, True),
        ({"maximum": 2**64}, 2**64 + 1, False),
        ({"multipleOf": 0.01}, 19.99, True),
        ({"multipleOf": Decimal("0.01")}, Decimal("1.005"), False),
        ({"exclusiveMaximum": 1}, Decimal("0.99999999999999999999"), True),
        ({"const": 1000}, Decimal("1E+3"), True),
        ({"const": [1, [2]]}, Point(1, (2,)), True),
        ({"const": {"red": ["red", 3]}}, {Colour.RED: [Colour.RED, Level.HIGH]}, True),
        ({"const": {"a": "b"}}, collections.OrderedDict({Loud("a"): Loud("b")}), True),
        ({"required": ["a"]}, types.MappingProxyType({"a": None}), True),
        ({"maxLength": 1}, "😀", True),
    ],
)
def test_values_are_what_they_stand_for(schema, value, is_valid):
    assert plumbline.compile(schema).is_valid(value) is is_valid


def test_an_int_may_be_too_long_for_str():
    validator = plumbline.compile({"type": "integer", "multipleOf": 10, "properties": {"a": {"default": 10**5000}}})
    assert validator.is_valid(10**5000) and not validator.is_valid(10**5000 + 1)
    assert validator.with_defaults({}) == {"a": 10**5000}


def cycle():
    items = [1]
    items.append({"again": items})
    return items


@pytest.mark.parametrize(
    ("value", "path", "problem"),
    [
        ({"a": [0, float("nan")]}, ("a", 1), "no number like nan"),
        (Decimal("-Infinity"), (), "no number like -inf"),
        ({"a/b": datetime.date.min}, ("a/b",), "/a~1b: JSON has no value like this `date`"),
        ([b"x"], (0,), "`bytes`"),
        ({"a": {1: 2}}, ("a", 1), "a key must be a string"),
        (["\ud800"], (0,), "surrogate"),
        ({"\udc00": 1}, ("\udc00",), r"/\udc00: the string has half"),
        ({Unequal("a"): 1, Unequal("a"): 2}, None, "two keys"),
        (cycle(), (1, "again"), "contains itself"),
    ],
)
def test_what_is_no_json_is_named_with_its_path(value, path, problem):
    reads_all = {"additionalProperties": {"$ref": "#"}, "items": {"$ref": "#"}, "pattern": "[^x]"}
    for call in (plumbline.compile(reads_all).is_valid, plumbline.compile(True).validate):
        with pytest.raises(plumbline.NotJsonError) as caught:
            call(value)
        assert problem in str(caught.value)
        assert path is None or pickle.loads(pickle.dumps(caught.value)).path == path


def nested(depth):
    value = []
    for _ in range(depth - 1):
        value = [value]
    return value


def test_past_a_limit_there_is_no_verdict():
    validator = plumbline.compile({"items": {"$ref": "#"}})
    assert validator.is_valid(nested(1024)) and not validator.is_valid(nested(100_000))
    with pytest.raises(plumbline.UndecidedError, match="1024"):
        validator.validate(nested(1025))

    shared = [0]
    for _ in range(64):
        shared = [shared, shared]
    with pytest.raises(plumbline.UndecidedError):
        plumbline.compile(True, limits={"held_bytes": 1 << 16}).validate(shared)


def test_defaults_are_filled_in_a_copy():
    schema = {"properties": {"log": {"default": {}, "properties": {"level": {"default": 1.5}}}}}
    given = {"name": ("a", None, True)}
    assert plumbline.compile(schema).with_defaults(given) == {"name": ["a", None, True], "log": {"level": 1.5}}
    assert given == {"name": ("a", None, True)}


def test_reading_in_place_agrees_with_copying():
    schema = {"uniqueItems": True, "items": {"maximum": 2**70, "propertyNames": {"maxLength": 1}, "minProperties": 1}}
    validator = plumbline.compile(schema)
    shared = {"a": [1]}
    for value, is_valid in [
        (list(range(5000)), True),
        ([*range(5000), 17.0], False),
        ([2**70, 2**69], True),
        ([2**70 + 1], False),
        ([shared, shared], False),
        ([{"a": (1,)}, shared], False),
        ([{"ab": 1}], False),
        ([nested(200), nested(201)], True),
    ]:
        assert validator.is_valid(value) is is_valid
    with pytest.raises(plumbline.NotJsonError, match="contains itself"):
        validator.is_valid([cycle(), cycle()])


def test_a_number_comes_back_with_its_digits():
    given = [Decimal("1e400"), Decimal("1e-400"), Decimal("0.1234567890123456789012"), 0.1]
    assert plumbline.compile({}).with_defaults(given) == given


def test_a_lowered_limit_on_nesting_holds_for_parts_that_no_keyword_reads():
    assert not plumbline.compile({}, limits={"nesting": 2}).is_valid(nested(3))
