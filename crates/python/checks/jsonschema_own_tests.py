"""Runs python-jsonschema's installed tests, in place, against `plumbline.jsonschema`.

Each test falls under the first of `RULES` that its source matches, with that of the helper methods that it calls.
Of those that match none, 95% must pass. With `-v`, every failure is listed.
"""

import ast
import importlib
import importlib.util
import inspect
import re
import sys
import textwrap
import types
import unittest
from collections import Counter
from pathlib import Path
from unittest import mock

import plumbline.jsonschema as ours

THRESHOLD = 0.95
COUNTED = "public, undeprecated, no wording"

# The command is deprecated as a whole, and the official suite's runner needs files that are not installed.
MODULES = ["test_deprecations", "test_exceptions", "test_format", "test_types", "test_utils", "test_validators"]
RULES = {
    "deprecated names": r"assertWarns|RefResol|test_deprecations",
    "private names": r"(?<!self)\._[A-Za-z]|\b_(LATEST_VERSION|keywords|utils)\b|test_utils",
    "wording": r"assert\w+\((?=.*(\.message\b|\b(str|repr)\())|message_for|assertShows|RaisesRegex",
    "draft 3": r"Draft3|draft-03",
}


def put_ours_in_place():
    """Private names get stand-ins, so that the test modules can be imported."""
    installed = Path(importlib.util.find_spec("jsonschema").origin).parent
    tests = types.ModuleType("jsonschema.tests")
    tests.__path__ = [str(installed / "tests")]
    sys.modules.update({"jsonschema": ours, "jsonschema.tests": tests, "jsonschema._types": ours})
    for name in ("exceptions", "protocols", "validators"):
        sys.modules[f"jsonschema.{name}"] = getattr(ours, name)
    ours._utils = sys.modules["jsonschema._utils"] = mock.NonCallableMock(equal=None)
    ours.validators._LATEST_VERSION = ours.Draft202012Validator
    ours.ValidationError._contents = lambda error: {**vars(error), "context": len(error.context), "parent": None}
    # Tests check through these that they have left no class registered.
    ours.validators._META_SCHEMAS = ours.validators._VALIDATORS = {}


def source_of(test):
    """One statement to a line."""
    cls, lines = type(test), [test.id()]
    pending, seen = [test._testMethodName], set()
    while pending:
        name = pending.pop()
        member = inspect.getattr_static(cls, name, None)
        if name not in seen and inspect.isfunction(member) and not hasattr(unittest.TestCase, name):
            lines.append(ast.unparse(ast.parse(textwrap.dedent(inspect.getsource(member)))))
            pending += re.findall(r"self\.(\w+)", lines[-1])
        seen.add(name)
    return "\n".join(lines)


def main():
    put_ours_in_place()
    totals, passes = Counter(), Counter()
    for name in MODULES:
        module = importlib.import_module(f"jsonschema.tests.{name}")
        for test in (test for suite in unittest.defaultTestLoader.loadTestsFromModule(module) for test in suite):
            source, result = source_of(test), unittest.TestResult()
            group = next((group for group, pattern in RULES.items() if re.search(pattern, source)), COUNTED)
            test.run(result)
            problems = result.errors + result.failures + result.skipped
            totals[group] += 1
            passes[group] += not problems
            if problems and (group == COUNTED or "-v" in sys.argv):
                print(f"{group}: {test.id()}: {problems[0][1].strip().splitlines()[-1][:160]}")
    for group in [*RULES, COUNTED]:
        print(f"{passes[group]:4} of {totals[group]:4}  {group}")
    print(f"{passes.total():4} of {totals.total():4}  all")
    return passes[COUNTED] < THRESHOLD * totals[COUNTED] or not totals[COUNTED]


if __name__ == "__main__":
    sys.exit(main())
