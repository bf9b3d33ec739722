"""`plumbline.spark`, on a cluster of two executors in processes of their own. It needs Java 17 or later."""

import collections
import json
import os
import sys
from pathlib import Path

import pyarrow as pa
import pytest
from pyspark import TaskContext, cloudpickle
from pyspark.sql import SparkSession, functions

import plumbline
import plumbline.spark
from plumbline.spark import validate

# The executors cannot import this file.
cloudpickle.register_pickle_by_value(sys.modules[__name__])

SCHEMA = {"properties": {"id": {"type": "integer", "minimum": 1}, "name": {"type": "string"}}, "required": ["id"]}


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        settings = {
            "spark.ui.enabled": "false",
            "spark.ui.showConsoleProgress": "false",
            "spark.sql.shuffle.partitions": "2",
            "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
        }
        session = SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings).getOrCreate()
        yield session
        session.stop()


def statuses(frame):
    return [row.status for row in frame.collect()]


def test_each_row_gets_a_status_and_its_errors(spark):
    texts = [b'{"id": 1}', b'{"id": 0,\n"name": 1}', b'{"id":', None, b'"\xff"', b"", b"[" * 100_000]
    frame = spark.createDataFrame([(text,) for text in texts], "bytes BINARY").selectExpr("*", "string(bytes) AS text")
    checked = validate(validate(frame, "text", SCHEMA), "bytes", SCHEMA, status="status2", errors="errors2")
    rows = checked.drop("text").collect()
    expected = pa.array(plumbline.compile(SCHEMA).validate_column(pa.array(texts))).field("errors").to_pylist()
    assert [row.status for row in rows] == ["valid", "invalid", "malformed", None, *["malformed"] * 2, "undecided"]
    assert [row.asDict(recursive=True)["errors"] for row in rows] == expected
    assert [(error.instance_location, error.line) for error in rows[1].errors] == [("/id", 1), ("/name", 2)]
    assert all((row.status, row.errors) == (row.status2, row.errors2) for row in rows)


def test_nested_columns_go_through_their_json(spark):
    frame = spark.sql("""
        SELECT *, array(record) AS list, map('id', record.id) AS map, parse_json(to_json(record)) AS variant FROM VALUES
            (named_struct('id', 1, 'name', string(NULL))), (named_struct('id', 0, 'name', 'a')), (NULL) AS t(record)
    """)
    for name, schema in {"record": SCHEMA, "list": {"items": SCHEMA}, "map": SCHEMA, "variant": SCHEMA}.items():
        frame = validate(frame, name, schema, status=f"{name}_status", errors=f"{name}_errors")
    rows = frame.select(frame.colRegex("`.*_status`")).collect()
    assert list(map(tuple, rows)) == [("valid",) * 4, ("invalid",) * 4, (None, "valid", "invalid", None)]


def test_other_columns_pass_through(spark):
    frame = spark.sql("""
        SELECT '{"id": 1}' AS `a.b`, named_struct('b', '{}') AS a, 1.10 AS twin, TIMESTAMP'2020-01-02 03:04' AS twin
    """)
    checked = validate(frame, "a.b", SCHEMA)
    assert checked.schema.fields[:-2] == frame.schema.fields
    assert tuple(checked.first()) == (*frame.first(), "valid", [])
    assert statuses(validate(frame.drop(frame["`a.b`"]), "a.b", SCHEMA)) == ["invalid"]
    assert statuses(validate(frame, functions.struct(functions.lit(1).alias("id")), SCHEMA)) == ["valid"]
    assert statuses(validate(frame.where("rand() > 2"), "a.b", SCHEMA)) == []


def test_mistakes_raise_on_the_driver(spark):
    frame = spark.sql("SELECT '1' AS body, 1 AS number")
    with pytest.raises(ValueError, match="no single column `bdoy`; it has body, number"):
        validate(frame, "bdoy", SCHEMA)
    with pytest.raises(TypeError, match="not int"):
        validate(frame, "number", SCHEMA)
    with pytest.raises(ValueError, match='already has a column `status`; choose another name with status="'):
        validate(frame.withColumnRenamed("number", "Status"), "body", SCHEMA)
    with pytest.raises(ValueError, match='errors="'):
        validate(frame, "body", SCHEMA, errors="number")
    with pytest.raises(ValueError, match="cannot both"):
        validate(frame, "body", SCHEMA, errors="status")
    with pytest.raises(plumbline.SchemaError):
        validate(frame, "body", {"$ref": "urn:missing"})
    with pytest.raises(TypeError, match="already compiled"):
        validate(frame, "body", plumbline.compile(SCHEMA), formats=True)


def test_references_are_resolved_on_the_driver(spark, tmp_path):
    frame, driver = spark.range(2).selectExpr("string(id) AS body"), os.getpid()

    def retriever(uri):
        assert os.getpid() == driver
        return {"minimum": 1}

    assert statuses(validate(frame, "body", {"$ref": "urn:positive"}, retriever=retriever)) == ["invalid", "valid"]

    (tmp_path / "root.json").write_text('{"$ref": "zero.json"}')
    (tmp_path / "zero.json").write_text('{"const": 0}')
    validator = plumbline.compile_file(tmp_path / "root.json")
    (tmp_path / "zero.json").unlink()
    assert statuses(validate(frame, "body", validator)) == ["valid", "invalid"]


class Witness:
    """A keyword that tells which process it runs in, and which unpickling made it."""

    def __init__(self):
        self.copy = os.urandom(8).hex()

    def __reduce__(self):
        return Witness, ()

    def __call__(self, operand, value):
        return json.dumps([os.getpid(), self.copy, TaskContext.get().partitionId()])


def test_a_worker_compiles_once(spark):
    frame = spark.range(0, 12, numPartitions=12).selectExpr("string(id) AS body")
    rows = validate(frame, "body", {"witness": True}, keywords={"witness": Witness()}).collect()
    processes, copies, tasks = zip(*(json.loads(row.errors[0].message) for row in rows), strict=True)
    assert os.getpid() not in processes
    assert len(set(copies)) == len(set(processes)) < len(set(tasks)) == 12


def test_a_failed_task_is_retried(spark, tmp_path):
    marker = str(tmp_path / "failed")

    def even(operand, number):
        if number == 25_000 and TaskContext.get().attemptNumber() == 0:
            Path(marker).touch(exist_ok=False)
            raise RuntimeError("the first attempt fails, after its first batch")
        return number % 2 == 0

    frame = spark.range(0, 26_000, numPartitions=2).selectExpr("id", "string(id) AS body")
    rows = validate(frame, "body", {"even": True}, keywords={"even": even}).select("id", "status").collect()
    assert Path(marker).exists()
    assert [row.id for row in rows] == list(range(26_000))
    assert collections.Counter((row.id % 2, row.status) for row in rows) == {
        (0, "valid"): 13_000,
        (1, "invalid"): 13_000,
    }


def test_a_batch_with_very_many_errors_is_split(spark):
    frame = spark.range(0, 800, numPartitions=1).selectExpr("id", "string(id) AS body")
    checked = validate(frame, "body", {"long": True}, keywords={"long": lambda _, number: f"{number} " + "x" * 100_000})
    rows = checked.selectExpr("id", "split(errors[0].message, ' ')[0] AS number", "length(errors[0].message) AS size")
    rows = rows.collect()
    assert [(row.id, int(row.number)) for row in rows] == [(number, number) for number in range(800)]
    assert sum(row.size for row in rows) > plumbline.spark._MAX_BATCH_BYTES
