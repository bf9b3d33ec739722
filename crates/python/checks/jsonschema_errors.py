"""Compares the errors of `plumbline.jsonschema` with python-jsonschema's, on SchemaStore's files with mistakes.

Usage: jsonschema_errors.py [DATA]. The errors must be the same for 99% of the files of each list, of those on which
python-jsonschema does not raise, as it does on a pattern that `re` cannot read.
"""

import functools
import json
import os
import sys
from collections import Counter
from pathlib import Path

import jsonschema as theirs
from referencing import Registry
from referencing.jsonschema import DRAFT7

import plumbline.jsonschema as ours

THRESHOLD = 0.99
STORE = Path(sys.argv[1] if len(sys.argv) > 1 else os.environ["PLUMBLINE_DATA"]) / "schemastore"


def read(path):
    return json.loads((STORE / path).read_bytes())


@functools.cache
def retrieve(uri):
    name = uri.rpartition("/")[2]
    return DRAFT7.detect(schema := read(f"schemas/json/{name.removesuffix('.json')}.json")).create_resource(schema)


@functools.lru_cache(maxsize=2)
def validator_of(library, path):
    schema = read(path)
    return library.validators.validator_for(schema)(schema, registry=Registry(retrieve=retrieve))


def edited(case):
    root = [read(case["file"])]

    def place(path):
        *steps, last = [0, *path]
        return functools.reduce(lambda value, step: value[step], steps, root), last

    edits = case.get("edits") or [
        {"set": case["path"], "to": case["replace"]}
        if "replace" in case
        else {"move": case["path"], "to": [*case["path"][:-1], case["rename"]]}
    ]
    for edit in edits:
        if "set" in edit:
            value, (target, key) = edit["to"], place(edit["set"])
        else:
            source, old_key = place(edit.get("move") or edit["remove"])
            value = source.pop(old_key)
            if "remove" in edit:
                continue
            target, key = place(edit["to"])
        target[key] = value
    return root[0]


def shape(errors):
    """Keywords, paths and the same of each `context`, in any order."""
    each = ((it.validator, tuple(it.path), tuple(it.schema_path), shape(it.context)) for it in errors)
    return frozenset(Counter(each).items())


def outcome(library, case):
    try:
        errors = list(validator_of(library, case["schema"]).iter_errors(edited(case)))
    except Exception as error:
        return f"{library.__name__} raises {type(error).__name__}: {error}"[:200], library
    best = library.exceptions.best_match(errors)
    return shape(errors), best and (best.validator, best.json_path, best.absolute_schema_path)


def main():
    is_short = False
    for name in ("mistakes.jsonl", "faults.jsonl"):
        cases = [json.loads(line) for line in (STORE / name).read_text(encoding="utf-8").splitlines()]
        same = same_best = compared = 0
        for case in cases:
            (own, own_best), (other, other_best) = outcome(ours, case), outcome(theirs, case)
            compared += not isinstance(other, str)
            same += own == other
            same_best += own_best == other_best
            if own != other:
                raised = [it for it in (own, other) if isinstance(it, str)]
                print(f"{case['file']} ({case['kind']}): {raised or own ^ other}"[:400])
        print(f"{name}: python-jsonschema gets through {compared} of {len(cases)} files")
        print(f"{name}: the same errors for {same} of those, and the same best match for {same_best}")
        is_short |= same < THRESHOLD * compared or not compared
    return is_short


if __name__ == "__main__":
    sys.exit(main())
