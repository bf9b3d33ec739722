"""Runs the official JSON Schema test suite through `plumbline`, as objects and as text."""

import json
import os
import sys
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

import plumbline

DRAFTS = {"draft4": "4", "draft6": "6", "draft7": "7", "draft2019-09": "2019-09", "draft2020-12": "2020-12"}


def read(path: Path) -> Any:
    # A float could not hold every number in the suite.
    return json.loads(path.read_bytes(), parse_float=exact)


def exact(text: str) -> Decimal | float:
    """Keeps `1.0` a float, and so no integer in draft 4."""
    return float(text) if Decimal(repr(float(text))) == Decimal(text) else Decimal(text)


def as_text(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ",".join(f"{json.dumps(key)}:{as_text(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(as_text, value)) + "]"
    return str(value) if isinstance(value, Decimal) else json.dumps(value)


def outcomes(suite: Path) -> Iterator[tuple[str, bool]]:
    remotes = suite / "remotes"
    resources = {f"http://localhost:1234/{p.relative_to(remotes).as_posix()}": read(p) for p in remotes.rglob("*.json")}
    for folder, draft in DRAFTS.items():
        for path in sorted((suite / "tests" / folder).rglob("*.json")):
            options: Any = {"draft": draft, "retriever": resources.get, "formats": path.parent.name == "format" or None}
            for case in read(path):
                validator = plumbline.compile(case["schema"], **options)
                for test in case["tests"]:
                    verdicts = {validator.is_valid(test["data"]), validator.is_valid_json(as_text(test["data"]))}
                    name = f"{path.relative_to(suite)} / {case['description']} / {test['description']}"
                    yield name, verdicts == {test["valid"]}


def main() -> int:
    data = Path(sys.argv[1] if len(sys.argv) > 1 else os.environ["PLUMBLINE_DATA"])
    results = list(outcomes(data / "json-schema-test-suite"))
    failed = [name for name, passed in results if not passed]
    print(*failed, f"the official suite: {len(results) - len(failed)} of {len(results)}", sep="\n")
    return 1 if failed or not results else 0


if __name__ == "__main__":
    sys.exit(main())
