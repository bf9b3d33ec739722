"""`is_valid_column` and `validate_column`, with PyArrow, Polars and DuckDB."""

import dataclasses
import gc
import json
import signal
import subprocess
import sys
import threading

import duckdb
import polars as pl
import pyarrow as pa
import pytest

import plumbline

SCHEMA = {"properties": {"id": {"type": "integer"}, "name": {"type": "string"}}, "additionalProperties": False}
VALIDATOR = plumbline.compile(SCHEMA, limits={"nesting": 8})
ROWS = [
    ('{"id": 1}', "valid"),
    (None, None),
    ('{"id": "1",\n "nmae": "é"}', "invalid"),
    ("", "malformed"),
    ('{"name": "long enough to lie outside a view"}', "valid"),
    ("[" * 9 + "]" * 9, "undecided"),
    ('{"id": 1, "id": 2}', "malformed"),
    ("null", "valid"),
    (None, None),
    ('{"id": 1.5}', "invalid"),
]
TEXTS, STATUSES = map(list, zip(*ROWS, strict=True))
TYPES = [pa.string(), pa.large_string(), pa.string_view(), pa.binary(), pa.large_binary(), pa.binary_view()]
each_type = pytest.mark.parametrize("kind", TYPES, ids=str)


def check(column, statuses, **arguments):
    verdicts = pa.array(VALIDATOR.is_valid_column(column, **arguments))
    reports = pa.array(VALIDATOR.validate_column(column, **arguments))
    verdicts.validate(full=True)
    reports.validate(full=True)
    assert verdicts.type == pa.bool_()
    assert verdicts.to_pylist() == [status and status == "valid" for status in statuses]
    assert reports.field("status").to_pylist() == statuses
    assert reports.is_null().to_pylist() == [status is None for status in statuses]


@each_type
def test_every_slice(kind):
    column = pa.array(TEXTS, kind)
    for start in range(len(ROWS) + 1):
        for end in range(start, len(ROWS) + 1):
            check(column[start:end], STATUSES[start:end])


@each_type
def test_chunks(kind):
    column = pa.array(TEXTS, kind)
    check(pa.chunked_array([column[3:], column[:0], column, pa.array([], kind)]), STATUSES[3:] + STATUSES)
    check(pa.chunked_array([], kind), [])


@pytest.mark.parametrize("kind", [*TYPES, pa.null(), pa.dictionary(pa.int8(), pa.string())], ids=str)
def test_only_nulls(kind):
    check(pa.nulls(3, kind), [None] * 3)


def test_dictionaries_and_the_json_type():
    column = pa.array(TEXTS * 2)
    check(column.dictionary_encode()[1:], (STATUSES * 2)[1:])
    check(column.dictionary_encode(null_encoding="encode"), STATUSES * 2)
    check(pa.array(TEXTS, pa.json_()), STATUSES)


@pytest.mark.parametrize(("binary", "string"), list(zip(TYPES[3:], TYPES[:3], strict=True)), ids=str)
def test_strings_that_are_not_utf8(binary, string):
    raw = pa.array([b'"\xff"', b'{"name": "a surrogate \xed\xa0\x80"}', b'"\xc3', b'"\xc3\xa9"'], binary)
    check(pa.Array.from_buffers(string, len(raw), raw.buffers()), ["malformed"] * 3 + ["valid"])


def test_errors_are_those_of_validate_json():
    reports = pa.array(VALIDATOR.validate_column(pa.array(TEXTS))).to_pylist()
    for (text, status), report in zip(ROWS, reports, strict=True):
        if status is None or status == "valid":
            assert report == (status and {"status": "valid", "errors": []})
            continue
        with pytest.raises(plumbline.ValidationError) as raised:
            VALIDATOR.validate_json(text)
        expected = [{**dataclasses.asdict(error), "help": list(error.help)} for error in raised.value.errors]
        for error in expected:
            del error["path"], error["document"]
        assert report == {"status": raised.value.status, "errors": expected}
    assert [(error["instance_location"], error["line"]) for error in reports[2]["errors"]] == [("/id", 1), ("/nmae", 2)]


def test_offsets_have_64_bits():
    kind = str(pa.array(VALIDATOR.validate_column(pa.array(TEXTS))).type)
    assert kind.count("string") == kind.count("large_string") > 0
    assert kind.count("list") == kind.count("large_list") > 0


@pytest.mark.parametrize("jobs", [None, 1, 2, 7, 10**6])
def test_threads_keep_the_order(jobs):
    column = pa.array(TEXTS * 1000)
    check(pa.chunked_array([column[:3001], column[3001:3002], column[3002:]]), STATUSES * 1000, jobs=jobs)


@pytest.mark.parametrize("jobs", [0, -1])
def test_too_few_jobs(jobs):
    with pytest.raises(ValueError, match="`jobs` must be at least 1"):
        VALIDATOR.is_valid_column(pa.array(TEXTS), jobs=jobs)


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (pa.array([1]), "not Int64"),
        (pa.chunked_array([], pa.int64()), "not Int64"),
        (pa.array([1]).dictionary_encode(), "not Int64"),
        (pa.array([["1"]]), "not List"),
        (pa.array([b"1"], pa.binary(1)), "not FixedSizeBinary"),
        (pa.table({"body": ["1"]}), "pass one of its columns"),
        (pl.DataFrame({"body": ["1"]}), "pass one of its columns"),
        (pl.Series([1], dtype=pl.Int128), "expected a column of JSON text"),
        (["1"], "expected an Arrow column.*not list"),
    ],
)
def test_other_types(column, message):
    for method in (VALIDATOR.is_valid_column, VALIDATOR.validate_column):
        with pytest.raises(TypeError, match=message):
            method(column)


@pytest.mark.parametrize("method", ["__arrow_c_array__", "__arrow_c_stream__"])
def test_capsules_serve_once(method):
    source = pa.array(TEXTS) if method == "__arrow_c_array__" else pa.chunked_array([TEXTS])
    capsules = getattr(source, method)()
    column = type("Column", (), {method: lambda self: capsules})()
    assert len(VALIDATOR.is_valid_column(column)) == len(ROWS)
    with pytest.raises(ValueError, match="already"):
        VALIDATOR.is_valid_column(column)


def test_a_result_serves_many_readers_and_they_outlive_it():
    result = VALIDATOR.validate_column(pa.array(TEXTS))
    assert len(result) == len(ROWS)
    first, second, chunked, series = pa.array(result), pa.array(result), pa.chunked_array(result), pl.Series(result)
    del result
    gc.collect()
    assert first.to_pylist() == second.to_pylist() == chunked.to_pylist() == series.to_list()
    assert first.field("status").buffers()[2].address == second.field("status").buffers()[2].address


def test_the_input_is_released():
    gc.collect()
    before = pa.total_allocated_bytes()
    results = [VALIDATOR.validate_column(make(TEXTS)) for make in (pa.array, lambda rows: pa.chunked_array([rows]))]
    assert pa.total_allocated_bytes() == before
    assert list(map(len, results)) == [len(ROWS)] * 2


def test_the_input_is_not_copied():
    data = bytearray(b'"a"1')
    column = pa.Array.from_buffers(
        pa.string(), 2, [None, pa.array([0, 3, 4], "int32").buffers()[1], pa.py_buffer(data)]
    )

    def spoil_the_next_row(text):
        data[3:] = b"?"
        return True

    validator = plumbline.compile({"format": "spoil"}, custom_formats={"spoil": spoil_the_next_row})
    assert pa.array(validator.is_valid_column(column)).to_pylist() == [True, False]


@pytest.mark.parametrize("jobs", [None, 4])
@pytest.mark.parametrize("method", ["is_valid_column", "validate_column"])
@pytest.mark.parametrize("option", ["custom_formats", "keywords"])
def test_exceptions_reach_the_caller(option, method, jobs):
    def divides(*arguments):
        return 1 / int(arguments[-1]) > 0

    run = getattr(plumbline.compile({"format": "divides", "divides": True}, **{option: {"divides": divides}}), method)
    with pytest.raises(ZeroDivisionError):
        run(pa.array(['"1"'] * 5000 + ['"0"'] + ['"1"'] * 5000), jobs=jobs)
    assert len(run(pa.array(['"1"'] * 5000), jobs=jobs)) == 5000


def test_jobs_are_threads_that_run_at_once():
    barrier, seen = threading.Barrier(3, timeout=60), set()

    def meet(text):
        if threading.get_ident() not in seen:
            seen.add(threading.get_ident())
            barrier.wait()
        return True

    validator = plumbline.compile({"format": "meet"}, custom_formats={"meet": meet})
    assert pa.array(validator.is_valid_column(pa.array([json.dumps("a" * 1000)] * 300), jobs=3)).true_count == 300
    assert len(seen) == 3


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs timer signals")
def test_a_signal_ends_a_long_run():
    class Alarm(Exception):
        pass

    def ring(*_):
        raise Alarm

    # A terabyte of text: the test ends only if the signal ends it.
    column = pa.DictionaryArray.from_arrays(pa.repeat(pa.scalar(0, "int8"), 10**7), [json.dumps("a" * 10**5)])
    previous = signal.signal(signal.SIGALRM, ring)
    try:
        with pytest.raises(Alarm):
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            VALIDATOR.is_valid_column(column)
    finally:
        signal.signal(signal.SIGALRM, previous)


def test_polars():
    series = pl.Series("body", TEXTS)
    check(series, STATUSES)
    check(pl.concat([series[2:], series], rechunk=False), STATUSES[2:] + STATUSES)
    check(series.cast(pl.Binary), STATUSES)
    check(series.cast(pl.Categorical), STATUSES)
    check(pl.Series([None, None]), [None, None])
    valid = pl.col("body").map_batches(lambda rows: pl.Series(VALIDATOR.is_valid_column(rows)), pl.Boolean)
    assert series.to_frame().lazy().filter(valid).collect()["body"].to_list() == [TEXTS[0], TEXTS[4], TEXTS[7]]
    assert pl.Series(VALIDATOR.validate_column(series)).struct.unnest()["status"].to_list() == STATUSES


def test_polars_needs_no_pyarrow():
    program = """
import sys
sys.modules["pyarrow"] = None
import plumbline, polars
print(polars.Series(plumbline.compile({"minimum": 2}).is_valid_column(polars.Series(["1", "2"]))).to_list())
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[False, True]"


def test_duckdb_functions():
    with duckdb.connect() as db:
        db.create_function(
            "is_valid", lambda rows: pa.array(VALIDATOR.is_valid_column(rows)), ["VARCHAR"], "BOOLEAN", type="arrow"
        )
        report = "STRUCT(status VARCHAR, errors STRUCT(instance_location VARCHAR, message VARCHAR)[])"
        db.create_function(
            "validate", lambda rows: pa.array(VALIDATOR.validate_column(rows)), ["VARCHAR"], report, type="arrow"
        )
        db.register("events", pa.table({"body": TEXTS * 500}))
        rows = db.sql("SELECT is_valid(body), validate(body).status, validate(body).errors FROM events").fetchall()
    assert [row[:2] for row in rows] == [(status and status == "valid", status) for status in STATUSES * 500]
    assert [error["instance_location"] for error in rows[2][2]] == ["/id", "/nmae"]
