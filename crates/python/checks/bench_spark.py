"""Times `plumbline.spark.validate` against row-wise jsonschema-rs functions, on two executors of one core each.

Usage: bench_spark.py [ROWS], by default ten million. The rows are made here. Memory is read from Linux's /proc.
"""

import functools
import os
import re
import sys
import tempfile
import time
from pathlib import Path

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


def row_wise(frame: DataFrame, use_arrow: bool | None) -> DataFrame:
    """The peer at its quickest: compiled once for each task, reading text, and giving no errors."""
    compiled = []

    def status(text: str) -> str:
        if not compiled:
            compiled.append(jsonschema_rs.JsonTextValidator(SCHEMA))
        return "valid" if compiled[0].is_valid(text) else "invalid"

    return frame.withColumn("status", functions.udf(status, "string", useArrow=use_arrow)("body"))


def run(checked: DataFrame, rows: int) -> float:
    start = time.perf_counter()
    counts = dict(checked.groupBy("status").count().collect())
    seconds = time.perf_counter() - start
    if counts != {"valid": rows - rows // 100, "invalid": rows // 100}:
        sys.exit(f"wrong counts: {counts}")
    return seconds


def peak_megabytes() -> int:
    """The highest resident memory that any Python worker under this process has had."""
    children: dict[int, list[tuple[int, str]]] = {}
    for path in Path("/proc").glob("[0-9]*/status"):
        try:
            status = path.read_text()
        except OSError:
            continue
        children.setdefault(int(re.findall(r"PPid:\s*(\d+)", status)[0]), []).append((int(path.parent.name), status))
    family = list(children[os.getpid()])
    for pid, _ in family:
        family.extend(children.get(pid, []))
    workers = "".join(status for _, status in family if re.match(r"Name:\s*python", status))
    return max(map(int, re.findall(r"VmHWM:\s*(\d+)", workers))) >> 10


def main() -> None:
    rows = int(sys.argv[1]) // 1000 * 1000 if len(sys.argv) > 1 else 10_000_000
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", PYSPARK_PYTHON=sys.executable)
    settings = {"spark.ui.enabled": False, "spark.ui.showConsoleProgress": False, "spark.sql.shuffle.partitions": 2}
    builder = SparkSession.builder.master("local-cluster[2,1,1024]").config(map=settings)
    with tempfile.TemporaryDirectory() as folder, builder.getOrCreate() as spark:
        frames = {}
        for count in (rows // 10, rows):
            spark.range(0, count, numPartitions=2).selectExpr(ROW).write.parquet(f"{folder}/{count}")
            frames[count] = spark.read.parquet(f"{folder}/{count}")
        ways = {
            "plumbline.spark.validate": lambda frame: plumbline.spark.validate(frame, "body", SCHEMA),
            "row-wise, sent by Arrow": functools.partial(row_wise, use_arrow=True),
            "row-wise, sent by pickle": functools.partial(row_wise, use_arrow=False),
        }
        ours = None
        for name, way in ways.items():
            # The short run also starts the workers and warms the JVM.
            run(way(frames[rows // 10]), rows // 10)
            before = peak_megabytes()
            seconds = min(run(way(frames[rows]), rows) for _ in range(2))
            memory = "" if ours else f"  worker's peak: {before} MB after a tenth, {peak_megabytes()} MB after all"
            ours = ours or seconds
            print(f"{name:26}{seconds:7.2f} s{seconds / ours:7.2f}x{memory}", flush=True)


if __name__ == "__main__":
    main()
