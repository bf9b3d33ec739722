import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import plumbline


def divides(divisor, value):
    if isinstance(value, int) and value % divisor:
        return f"{value} is no multiple of {divisor}"


def boom(*arguments):
    raise KeyError(arguments[-1])


def test_formats_and_keywords():
    schema = {"items": {"format": "upper", "step": 3}}
    validator = plumbline.compile(schema, custom_formats={"upper": str.isupper}, keywords={"step": divides})
    for each in (validator, pickle.loads(pickle.dumps(validator))):
        assert each.is_valid(["A", 6]) and not each.is_valid_json('["a"]')
        with pytest.raises(plumbline.ValidationError, match="at /0: 4 is no multiple of 3"):
            each.validate([4])


@pytest.mark.parametrize("options", [{"custom_formats": {"f": boom}}, {"keywords": {"k": boom}}])
def test_an_exception_reaches_the_caller_and_no_later_call(options):
    validator = plumbline.compile({"items": {"not": {"format": "f", "k": 0}}}, **options)
    for call, argument in [(validator.is_valid, ["a", "b"]), (validator.validate_json, '["a", "b"]')]:
        with pytest.raises(KeyError, match="'a'"):
            call(argument)
    assert validator.is_valid([])


def test_an_exception_reaches_the_caller_from_a_very_deep_document():
    schema = {"items": {"$ref": "#"}, "format": "f"}
    validator = plumbline.compile(schema, custom_formats={"f": boom}, limits={"nesting": 50_000})
    with pytest.raises(KeyError):
        validator.is_valid_json("[" * 40_000 + '"a"' + "]" * 40_000)


def test_each_thread_gets_its_own_exception():
    barrier = threading.Barrier(2)

    def check(text):
        barrier.wait(timeout=10)
        return text == "fine" or boom(text)

    validator = plumbline.compile({"format": "f"}, custom_formats={"f": check})
    with ThreadPoolExecutor(2) as pool:
        bad, fine = (pool.submit(validator.is_valid, text) for text in ("bad", "fine"))
    assert fine.result() and isinstance(bad.exception(), KeyError)


def test_a_keyword_may_validate():
    inner = plumbline.compile({"type": "string"})
    outer = plumbline.compile({"items": {"k": 0}}, keywords={"k": lambda _, value: inner.is_valid(value)})
    assert outer.is_valid(["a", "b"]) and not outer.is_valid(["a", 1])


def test_a_pickle_has_what_was_retrieved():
    schema = {"allOf": [{"$ref": "https://example.com/a"}, {"$ref": "urn:b"}]}
    validator = plumbline.compile(schema, retriever=lambda uri: {"minimum": 1}, resources={"urn:b": {"maximum": 1}})
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(validator))))
    assert [copy.is_valid(number) for number in range(3)] == [False, True, False]


def test_nothing_is_retrieved_unless_asked_for():
    schema = {"$ref": "https://example.com/a"}
    with pytest.raises(plumbline.SchemaError, match="no retriever"):
        plumbline.compile(schema)
    with pytest.raises(plumbline.SchemaError, match="does not have it"):
        plumbline.compile(schema, retriever={}.get)
    with pytest.raises(KeyError, match="example"):
        plumbline.compile(schema, retriever=boom)


def test_a_file_may_refer_to_others_and_be_pickled_without_them(tmp_path):
    (tmp_path / "api.yaml").write_text("openapi: 3.0.3\ncomponents: {schemas: {Pet: {$ref: pet.yaml}}}")
    (tmp_path / "pet.yaml").write_text("{type: object, nullable: true, properties: {id: {readOnly: true}}}")
    pickled = pickle.dumps(plumbline.compile_file(f"{tmp_path}/api.yaml#/components/schemas/Pet", direction="request"))
    (tmp_path / "pet.yaml").unlink()
    validator = pickle.loads(pickled)
    assert validator.is_valid(None) and not validator.is_valid({"id": 1})
    with pytest.raises(FileNotFoundError, match=r"pet\.yaml"):
        plumbline.compile_file(tmp_path / "pet.yaml")


def test_a_keyword_that_validates_without_end_raises():
    validator = plumbline.compile({"k": 0}, keywords={"k": lambda _, value: validator.is_valid(value)})
    with pytest.raises(RecursionError):
        validator.is_valid(1)


def test_a_keyword_that_gives_no_plain_answer_passes_nothing():
    def generator(operand, value):
        yield "bad"

    for function in (generator, lambda *arguments: generator(*arguments), lambda *_: ValueError(), 1):
        with pytest.raises(TypeError):
            plumbline.compile({"k": 0}, keywords={"k": function}).is_valid(1)
