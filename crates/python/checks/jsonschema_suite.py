"""Runs the official suite through `plumbline.jsonschema`. Usage: jsonschema_suite.py [DATA].

Each case is decided three ways, which must agree: by `is_valid`, by `iter_errors`, and by the functions in `VALIDATORS`
alone, as for a class with types of its own. Every required case and every format case must pass.
"""

import json
import os
import sys
from collections import Counter
from decimal import Decimal
from pathlib import Path

from referencing import Registry, Specification

import plumbline.jsonschema as jsonschema

SUITE = Path(sys.argv[1] if len(sys.argv) > 1 else os.environ["PLUMBLINE_DATA"]) / "json-schema-test-suite"
CLASSES = {
    "draft4": jsonschema.Draft4Validator,
    "draft6": jsonschema.Draft6Validator,
    "draft7": jsonschema.Draft7Validator,
    "draft2019-09": jsonschema.Draft201909Validator,
    "draft2020-12": jsonschema.Draft202012Validator,
}


def read(path):
    def number(text):
        return float(text) if Decimal(repr(float(text))) == Decimal(text) else Decimal(text)

    return json.loads(path.read_bytes(), parse_float=number)


def main():
    remotes = SUITE / "remotes"
    registry = Registry().with_resources(
        (
            f"http://localhost:1234/{path.relative_to(remotes).as_posix()}",
            Specification.OPAQUE.create_resource(read(path)),
        )
        for path in remotes.rglob("*.json")
    )
    totals, passes = Counter(), Counter()
    for draft, cls in CLASSES.items():
        walking = jsonschema.validators.extend(cls, type_checker=cls.TYPE_CHECKER.redefine_many())
        for path in sorted((SUITE / "tests" / draft).rglob("*.json")):
            kind = path.parent.name if path.parent.name in ("optional", "format") else "required"
            options = {"registry": registry, "format_checker": cls.FORMAT_CHECKER if kind == "format" else None}
            for group in read(path):
                plain, walker = cls(group["schema"], **options), walking(group["schema"], **options)
                for case in group["tests"]:
                    data = case["data"]
                    try:
                        verdicts = [plain.is_valid(data), not list(plain.iter_errors(data)), walker.is_valid(data)]
                    except Exception as error:
                        verdicts = [repr(error)]
                    totals[kind] += 1
                    if verdicts == [case["valid"]] * 3:
                        passes[kind] += 1
                    else:
                        print(f"{kind}: {draft}/{path.name}: {group['description']}: {case['description']}: {verdicts}")
    for kind, total in totals.items():
        print(f"{passes[kind]} of {total} {kind}")
    return any(passes[kind] < totals[kind] or not totals[kind] for kind in ("required", "format"))


if __name__ == "__main__":
    sys.exit(main())
