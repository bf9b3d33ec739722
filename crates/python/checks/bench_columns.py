"""Times a column against a loop over jsonschema-rs's `JsonTextValidator`, and prints how many times as fast it is.

Usage: bench_columns.py [DATA], where DATA (default: $PLUMBLINE_DATA) has benchmark/*/{schema.json,instances.jsonl}.
"""

import json
import os
import statistics
import sys
import time
from pathlib import Path

import jsonschema_rs
import pyarrow as pa

import plumbline

ROUNDS = 15
# The files are repeated to about this size, as some have only a few kilobytes.
COLUMN_BYTES = 4 << 20


def ratios(folder: Path) -> list[float]:
    schema = json.loads((folder / "schema.json").read_bytes())
    lines = (folder / "instances.jsonl").read_bytes().splitlines()
    texts = [line.decode() for line in lines * max(1, COLUMN_BYTES // sum(map(len, lines)))]
    column = pa.array(texts)
    ours = plumbline.compile(schema, formats=False)
    theirs = jsonschema_rs.JsonTextValidator(schema, validate_formats=False).is_valid
    runs = [
        lambda: [theirs(text) for text in texts],
        lambda: pa.array(ours.is_valid_column(column)),
        lambda: pa.array(ours.is_valid_column(column, jobs=1)),
        lambda: pa.array(ours.validate_column(column)),
    ]
    if runs[0]() != runs[1]().to_pylist():
        sys.exit(f"{folder.name}: the verdicts differ")
    best = [float("inf")] * len(runs)
    for _ in range(ROUNDS):
        for index, run in enumerate(runs):
            start = time.perf_counter()
            run()
            best[index] = min(best[index], time.perf_counter() - start)
    return [best[0] / seconds for seconds in best[1:]]


def show(name: str, row: list[float]) -> None:
    print(f"{name:24}" + "".join(f"{ratio:17.2f}" for ratio in row), flush=True)


def main() -> None:
    data = sys.argv[1] if len(sys.argv) > 1 else os.environ.get("PLUMBLINE_DATA") or sys.exit(__doc__)
    folders = sorted(path.parent for path in Path(data).glob("benchmark/*/schema.json")) or sys.exit(__doc__)
    print(f"{'':24}{'is_valid_column':>17}{'with jobs=1':>17}{'validate_column':>17}")
    rows = []
    for folder in folders:
        rows.append(ratios(folder))
        show(folder.name, rows[-1])
    show("geometric mean", [statistics.geometric_mean(column) for column in zip(*rows, strict=True)])


if __name__ == "__main__":
    main()
