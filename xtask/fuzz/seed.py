#!/usr/bin/env python3
"""Fills corpus/ from folders of tests in the official suite's format: seed.py FOLDER..."""

import hashlib
import json
import sys
from pathlib import Path

CORPUS = Path(__file__).parent / "corpus"
DRAFTS = ["draft4", "draft6", "draft7", "draft2019-09", "draft2020-12"]


def add(target, data):
    (CORPUS / target).mkdir(parents=True, exist_ok=True)
    (CORPUS / target / hashlib.sha1(data).hexdigest()).write_bytes(data)


def raw(text):
    return text.encode(errors="replace")


def spell(value):
    return json.dumps(value, separators=(",", ":")).encode()


def add_group(draft, group):
    schema, documents = group["schema"], [test["data"] for test in group["tests"]]
    strings = [raw(document) for document in documents if isinstance(document, str)]
    add("scanner", json.dumps(group, indent=1).encode())
    add("stream", bytes([draft]) + spell(schema))
    for text in map(spell, documents):
        add("scanner", text)
        add("stream", hashlib.sha1(text).digest()[:1] + text)
        add("schema", bytes([draft]) + spell(schema) + b"\0" + text)
    for string in strings:
        add("formats", string)
    if isinstance(schema, dict):
        for pattern in [schema.get("pattern", ""), *schema.get("patternProperties", {})]:
            add("pattern", b"\0".join([raw(pattern), *strings]))


for folder in sys.argv[1:]:
    for draft, name in enumerate(DRAFTS):
        for path in Path(folder, name).rglob("*.json"):
            for group in json.loads(path.read_bytes()):
                add_group(draft, group)
