"""Times `is_valid` and `is_valid_json` beside jsonschema-rs, on the sets of a benchmark folder."""

import json
import os
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import jsonschema_rs

import plumbline

TARGETS = {"objects": 1.2, "text": 1.8}
ROUNDS = 15

Test = Callable[[Any], bool]


def damaged(document: Any) -> Any:
    """A copy of a document, with its last scalar made an array."""
    copy = parent = json.loads(json.dumps([document]))
    key: Any = 0
    while isinstance(parent[key], dict | list) and parent[key]:
        parent = parent[key]
        key = next(reversed(parent)) if isinstance(parent, dict) else -1
    parent[key] = [[None]]
    return copy[0]


def speed_up(ours: Test, theirs: Test, documents: Sequence[Any], spoilt: Sequence[Any]) -> float:
    """The two take turns, and the quickest round of each counts."""
    # The sets are all valid, so only damaged copies can show a validator that says yes too soon.
    samples = [*documents, *spoilt]
    if list(map(ours, samples)) != list(map(theirs, samples)):
        raise SystemExit("the verdicts differ")
    best = {ours: float("inf"), theirs: float("inf")}
    for turn in range(2 * ROUNDS):
        test = (ours, theirs, theirs, ours)[turn % 4]
        start = time.perf_counter()
        for document in documents:
            test(document)
        best[test] = min(best[test], time.perf_counter() - start)
    return best[theirs] / best[ours]


def main() -> int:
    data = Path(sys.argv[1] if len(sys.argv) > 1 else os.environ["PLUMBLINE_DATA"])
    ratios: dict[str, list[float]] = {row: [] for row in TARGETS}
    print(f"{'jsonschema-rs / ours':28}{'objects':>8}{'text':>8}")
    for folder in sorted(path for path in (data / "benchmark").iterdir() if path.is_dir()):
        schema = json.loads((folder / "schema.json").read_bytes())
        texts = [line.decode() for line in (folder / "instances.jsonl").read_bytes().splitlines() if line.strip()]
        ours = plumbline.compile(schema, formats=False)
        for_objects = jsonschema_rs.validator_for(schema, validate_formats=False, offline=True)
        for_text = jsonschema_rs.JsonTextValidator(schema, validate_formats=False, offline=True)
        objects = list(map(json.loads, texts))
        spoilt = list(map(damaged, objects))
        ratios["objects"].append(speed_up(ours.is_valid, for_objects.is_valid, objects, spoilt))
        ratios["text"].append(speed_up(ours.is_valid_json, for_text.is_valid, texts, list(map(json.dumps, spoilt))))
        print(f"{folder.name:28}{ratios['objects'][-1]:8.2f}{ratios['text'][-1]:8.2f}")
    means = {row: geometric_mean(values) for row, values in ratios.items()}
    print(f"{'geometric mean':28}{means['objects']:8.2f}{means['text']:8.2f}")
    return 0 if all(means[row] >= target for row, target in TARGETS.items()) else 1


if __name__ == "__main__":
    sys.exit(main())
