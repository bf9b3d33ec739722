"""Times `plumbline.spark.validate` against row-wise jsonschema-rs functions, on two executors of one core each.

Usage: bench_spark.py [ROWS], by default ten million. The rows are made here. It needs Linux's /proc.
"""

import collections
import contextlib
import functools
import os
import re
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import jsonschema_rs
from pyspark.sql import DataFrame, SparkSession, functions

import plumbline.spark

SCHEMA = {
    "type": "object",
    "required": ["id", "kind", "user"],
    "additionalProperties": False,
    "properties": {
        "id": {"type": "integer", "minimum": 0},
        "kind": {"enum": ["view", "click", "buy"]},
        "user": {"type": "string", "pattern": "^u[0-9]+$"},
        "amount": {"type": "number", "minimum": 0},
        "tags": {"type": "array", "items": {"type": "string"}},
    },
}
# One row in a hundred is invalid.
ROW = """to_json(named_struct(
    'id', id, 'kind', array('view', 'click', 'buy')[int(id % 3)], 'user', concat('u', id % 99991),
    'amount', if(id % 100 = 0, -1, id % 1000 / 4), 'tags', array('web', 'eu')
)) AS body"""


def status_by_row(frame: DataFrame, use_arrow: bool) -> DataFrame:
    """The peer at its quickest: compiled once for each task, reading text, and giving no errors."""
    compiled = []

    def status(text: str) -> str:
        if not compiled:
            compiled.append(jsonschema_rs.JsonTextValidator(SCHEMA))
        return "valid" if compiled[0].is_valid(text) else "invalid"

    return frame.withColumn("status", functions.udf(status, "string", useArrow=use_arrow)("body"))


def report_by_row(frame: DataFrame, use_arrow: bool) -> DataFrame:
    """The peer giving a status and errors, as we do. It looks for errors only in an invalid row."""
    compiled = []

    def report(text: str) -> tuple[str, list[tuple[str, str]]]:
        if not compiled:
            compiled.append(jsonschema_rs.JsonTextValidator(SCHEMA))
        if compiled[0].is_valid(text):
            return "valid", []
        return "invalid", [(it.message, "/".join(map(str, it.instance_path))) for it in compiled[0].iter_errors(text)]

    kind = "struct<status: string, errors: array<struct<message: string, instance_location: string>>>"
    return frame.select(functions.udf(report, kind, useArrow=use_arrow)("body").alias("report")).select("report.*")


def run(checked: DataFrame, rows: int) -> tuple[float, float, float]:
    """The seconds on the clock, of the JVMs' processor time, and of the Python workers'."""
    start = (time.perf_counter(), *processor_seconds())
    counts = dict(checked.groupBy("status").count().collect())
    end = (time.perf_counter(), *processor_seconds())
    if counts != {"valid": rows - rows // 100, "invalid": rows // 100}:
        sys.exit(f"wrong counts: {counts}")
    return end[0] - start[0], end[1] - start[1], end[2] - start[2]


class Process(NamedTuple):
    pid: int
    is_python: bool
    seconds: float
    peak_megabytes: int


def descendants() -> list[Process]:
    children = collections.defaultdict(list)
    for folder in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            name, _, rest = (folder / "stat").read_text().rpartition(")")
            fields, peak = rest.split(), re.findall(r"VmHWM:\s*(\d+)", (folder / "status").read_text())
            # User and system time, its own and that of the children that have ended.
            seconds = sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")
            process = Process(int(folder.name), "python" in name, seconds, sum(map(int, peak)) >> 10)
            children[int(fields[1])].append(process)
    family = children[os.getpid()]
    for process in family:
        family.extend(children[process.pid])
    return family


def processor_seconds() -> list[float]:
    family = descendants()
    return [sum(it.seconds for it in family if it.is_python == is_python) for is_python in (False, True)]


def main() -> None:
    rows = int(sys.argv[1]) // 1000 * 1000 if len(sys.argv) > 1 else 10_000_000
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    settings = {"spark.ui.enabled": False, "spark.ui.showConsoleProgress": False, "spark.sql.shuffle.partitions": 2}
    builder = SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings)
    ways = {
        "plumbline.spark.validate": functools.partial(plumbline.spark.validate, column="body", schema=SCHEMA),
        "status and errors, Arrow": functools.partial(report_by_row, use_arrow=True),
        "status and errors, pickle": functools.partial(report_by_row, use_arrow=False),
        "status alone, Arrow": functools.partial(status_by_row, use_arrow=True),
        "status alone, pickle": functools.partial(status_by_row, use_arrow=False),
    }
    with tempfile.TemporaryDirectory() as folder, builder.getOrCreate() as spark:
        frames = {}
        for count in (rows // 10, rows):
            spark.range(0, count, numPartitions=2).selectExpr(ROW).write.parquet(f"{folder}/{count}")
            frames[count] = spark.read.parquet(f"{folder}/{count}")

        for count, frame in frames.items():
            run(plumbline.spark.validate(frame, "body", SCHEMA), count)
            peak = max(process.peak_megabytes for process in descendants() if process.is_python)
            print(f"peak memory of a Python worker after {count:,} rows: {peak} MB")

        ours = None
        for name, way in ways.items():
            # A short run warms the JVM for this plan.
            run(way(frames[rows // 10]), rows // 10)
            clock, java, python = run(way(frames[rows]), rows)
            ours = ours or (clock, java + python)
            print(
                f"{name:26} clock {clock:5.1f} s ({clock / ours[0]:.2f}x)"
                f"   processor: JVM {java:5.1f} s + Python {python:5.1f} s ({(java + python) / ours[1]:.2f}x)",
                flush=True,
            )


if __name__ == "__main__":
    main()
