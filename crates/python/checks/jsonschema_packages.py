"""Runs `jupyter_events` and `altair` on python-jsonschema and on `plumbline.jsonschema`, each in its own process.

Every input is a good one with one value replaced or removed. Both runs must accept and refuse the same.
"""

import copy
import json
import subprocess
import sys
from collections import Counter

REPLACEMENTS = [None, True, -1, 2.5, "", "text", [], ["text"], {}, {"unknown": 1}]

EVENT_SCHEMA = {
    "$id": "https://example.com/saved",
    "version": "1",
    "title": "A file was saved",
    "type": "object",
    "properties": {
        "path": {"title": "Path", "type": "string", "minLength": 1},
        "at": {"title": "Time", "type": "string", "format": "date-time"},
        "size": {"title": "Size", "type": "integer", "minimum": 0},
        "tags": {"title": "Tags", "type": "array", "items": {"enum": ["text", "code"]}},
    },
    "required": ["path"],
}
EVENT = {"path": "a.ipynb", "at": "2024-02-29T12:00:00Z", "size": 7, "tags": ["code"]}
CHART = {
    "data": {"values": [{"a": 1}]},
    "mark": {"type": "bar", "opacity": 0.5},
    "encoding": {"x": {"field": "a", "type": "quantitative", "bin": {"maxbins": 5}}},
    "width": 300,
}


def variants(value):
    members = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, member in members:
        without = copy.deepcopy(value)
        del without[key]
        yield without
        for other in [*REPLACEMENTS, *variants(member)]:
            changed = copy.deepcopy(value)
            changed[key] = other
            yield changed


def outcomes(use, good):
    def outcome(value):
        try:
            use(copy.deepcopy(value))
        except Exception as error:
            return type(error).__name__
        return "accepted"

    return [outcome(value) for value in [good, *variants(good)]]


def run(library):
    if library == "ours":
        import plumbline.jsonschema as ours

        sys.modules["jsonschema"] = ours
        sys.modules.update({f"jsonschema.{it}": getattr(ours, it) for it in ("exceptions", "protocols", "validators")})
    import altair
    from jupyter_events import EventSchema

    return {
        "jupyter_events, schemas": outcomes(EventSchema, EVENT_SCHEMA),
        "jupyter_events, events": outcomes(EventSchema(EVENT_SCHEMA).validate, EVENT),
        "altair, charts": outcomes(lambda chart: altair.Chart.from_dict(chart).to_dict(), CHART),
    }


def main():
    if sys.argv[1:2] == ["--on"]:
        return print(json.dumps(run(sys.argv[2])))
    ours, theirs = (
        json.loads(subprocess.check_output([sys.executable, "-Wignore", __file__, "--on", it]))
        for it in ("ours", "theirs")
    )
    for name, own in ours.items():
        pairs = list(zip(own, theirs[name], strict=True))
        differences = Counter(pair for pair in pairs if pair[0] != pair[1])
        same = len(pairs) - differences.total()
        print(
            f"{name}: the same for {same} of {len(pairs)}, with {own.count('accepted')} accepted", *differences.items()
        )
    return ours != theirs or any(own[0] != "accepted" for own in ours.values())


if __name__ == "__main__":
    sys.exit(main())
