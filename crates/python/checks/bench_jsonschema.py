"""Times `plumbline.jsonschema` against python-jsonschema. Usage: bench_jsonschema.py [DATA].

Both get the same valid objects, with formats off. Each figure is the best of three passes, in processor time.
The geometric mean of the ratios must be at least 50, for each call.
"""

import json
import os
import sys
import time
from pathlib import Path
from statistics import geometric_mean

import jsonschema as theirs

import plumbline.jsonschema as ours

THRESHOLD = 50
CORPUS = Path(sys.argv[1] if len(sys.argv) > 1 else os.environ["PLUMBLINE_DATA"]) / "benchmark"
DOCUMENTS = 100
"""For each schema, evenly spaced. python-jsonschema would take minutes over them all."""


def calls(library, schema, documents):
    """Each call, with its documents. The function `validate` checks the schema each time, so it gets few."""
    validator = library.validators.validator_for(schema)(schema)
    assert all(map(validator.is_valid, documents))
    return {
        "is_valid": (validator.is_valid, documents),
        "Validator.validate": (validator.validate, documents),
        "validate": (lambda document: library.validate(document, schema), documents[:2]),
    }


def seconds(call, documents):
    def once():
        start = time.process_time()
        for document in documents:
            call(document)
        return time.process_time() - start

    return min(once() for _ in range(3))


def main():
    ratios = {}
    for folder in sorted(path.parent for path in CORPUS.glob("*/schema.json")):
        schema, lines = json.loads((folder / "schema.json").read_bytes()), (folder / "instances.jsonl").read_bytes()
        lines = lines.splitlines()
        documents = [json.loads(line) for line in lines[:: max(1, len(lines) // DOCUMENTS)][:DOCUMENTS]]
        own, other = calls(ours, schema, documents), calls(theirs, schema, documents)
        for name in own:
            ratios.setdefault(name, []).append(seconds(*other[name]) / seconds(*own[name]))
        print(f"{folder.name:24}", *(f"{name} {each[-1]:6.0f}x " for name, each in ratios.items()), flush=True)
    for name, each in ratios.items():
        print(f"{name}: {geometric_mean(each):.0f}x in the geometric mean, and at least {min(each):.0f}x")
    return not ratios or any(geometric_mean(each) < THRESHOLD for each in ratios.values())


if __name__ == "__main__":
    sys.exit(main())
