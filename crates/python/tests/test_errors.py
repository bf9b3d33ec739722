import doctest
import gzip
import pickle
import subprocess
import sys

import pytest

import plumbline

STEPS = plumbline.compile({"additionalProperties": {"items": {"properties": {"port": {"type": "integer"}}}}})


def failure(call, *arguments, **options):
    with pytest.raises(plumbline.ValidationError) as caught:
        call(*arguments, **options)
    return caught.value


def test_the_example_of_the_package():
    results = doctest.testmod(plumbline)
    assert results.attempted and not results.failed


def test_an_error_has_its_path_its_place_and_help():
    [error] = failure(STEPS.validate_json, '{"0": [\n{"port": "80"}]}').errors
    assert (error.keyword, error.path, error.instance_location) == ("type", ("0", 0, "port"), "/0/0/port")
    assert (error.line, error.column, error.help) == (2, 10, ("remove the quotes",))
    [error] = failure(STEPS.validate, {"\x1b": [{"port": "80"}]}).errors
    assert error.line is None and str(error).startswith(r"at /\x1b/0/port: expected an integer")


def test_errors_can_be_pickled():
    original = failure(STEPS.validate_json, "[1,")
    copy = pickle.loads(pickle.dumps(original))
    assert (type(copy), copy.errors, str(copy)) == (plumbline.MalformedError, original.errors, str(original))


@pytest.mark.parametrize("text", ["", "{", '{"a": 1, "a": 2}', "NaN", '"\ud800"', b"\xff", bytearray(b"]")])
def test_malformed_text_is_not_valid(text):
    assert not STEPS.is_valid_json(text)
    assert failure(STEPS.validate_json, text).status == "malformed"


def test_options_limit_and_mask_errors():
    validator = plumbline.compile({"items": {"type": "null"}}, max_errors=2, mask_values=True)
    found = failure(validator.validate, ["secret"] * 3)
    assert (len(found.errors), found.truncated, "secret" in str(found)) == (2, True, False)


def test_a_bad_schema_or_option_says_where():
    with pytest.raises(plumbline.SchemaError) as caught:
        plumbline.compile_json('{\n"type": "strng"}')
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.pointer, error.line) == ("/type", 2) and "did you mean" in str(error)
    for options, problem in [
        ({"format": True}, "formats"),
        ({"draft": "3"}, "2020-12"),
        ({"draft": 7}, '"7"'),
        ({"max_errors": -1}, "a count"),
        ({"limits": {"a": 1}}, "nesting"),
    ]:
        with pytest.raises((TypeError, ValueError), match=problem):
            plumbline.compile({}, **options)


@pytest.mark.parametrize(
    ("name", "content", "document", "line"),
    [
        ("a.json", b'{"a":\n[{"port": null}]}', 0, 2),
        ("a.json.gz", gzip.compress('{"a":\n[{"port": null}]}'.encode("utf-16")), 0, 2),
        ("a.jsonl", b'{}\r\n\r\n{"a": [{"port": null}]}', 1, 3),
        ("a.yaml", b"a: []\n---\na:\n- port:\n    null\n", 1, 5),
        ("a.toml", b"[[a]]\nport = true", 0, 2),
    ],
)
def test_files_in_each_syntax(tmp_path, name, content, document, line):
    (tmp_path / name).write_bytes(content)
    [error] = failure(STEPS.validate_file, tmp_path / name).errors
    assert (error.path, error.document, error.line) == (("a", 0, "port"), document, line)


def test_a_file_gives_the_faults_of_all_its_lines_as_far_as_the_limit(tmp_path):
    path = tmp_path / "rows"
    path.write_text("1\n{\n" + "[" * 40 + "\n2\n3\nnull\n")
    validator = plumbline.compile({"type": "null"}, max_errors=4, limits={"held_bytes": 32})
    found = failure(validator.validate_file, path, syntax="jsonl")
    assert [error.keyword for error in found.errors] == ["type", "syntax", "limit", "type"]
    assert (found.status, found.truncated) == ("undecided", True)
    with pytest.raises(FileNotFoundError, match="gone"):
        validator.validate_file(tmp_path / "gone.json")


def test_the_command(tmp_path):
    (tmp_path / "s.json").write_text('{"type": "string"}')
    command = [sys.executable, "-m", "plumbline", "validate", "-s", "s.json", "--no-config", "-"]
    run = subprocess.run(command, cwd=tmp_path, input="1", capture_output=True, text=True)
    assert run.returncode == 1 and "expected a string" in run.stdout
