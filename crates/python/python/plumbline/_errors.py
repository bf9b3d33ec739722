"""What validation and compiling raise. All of it can be pickled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Error:
    """One mistake in a document."""

    __module__ = "plumbline"

    keyword: str
    """The keyword that failed, or else `syntax` or `limit`."""
    message: str
    """One line of English, which ends with the `help`."""
    line: int | None = None
    """Counted from 1, like `column`. An object has neither."""
    column: int | None = None
    document: int = 0
    """Which of a file's documents it is in, counted from 0."""
    path: tuple[str | int, ...] = ()
    """The keys and indexes that lead to the value."""
    help: tuple[str, ...] = ()
    """What was probably meant, and how to mend the mistake."""
    instance_location: str = ""
    """The `path` as a JSON Pointer."""
    keyword_location: str = ""
    """The JSON Pointer to the keyword, along the way that evaluation took."""
    absolute_keyword_location: str = ""
    """The URI of the keyword where it is written."""

    def __str__(self) -> str:
        place = f"line {self.line}, column {self.column}" if self.line else ""
        if not self.absolute_keyword_location:
            return f"{place}: {self.message}" if place else self.message
        location = _printable(self.instance_location) or "the root"
        return f"at {location}{place and f' ({place})'}: {self.message}"


class ValidationError(ValueError):
    """A document is not valid. `errors` has one for each mistake, and `truncated` tells that there may be more."""

    __module__ = "plumbline"
    status = "invalid"

    def __init__(self, errors: Sequence[Error], truncated: bool = False) -> None:
        super().__init__(errors, truncated)
        self.errors = list(errors)
        self.truncated = truncated

    def __str__(self) -> str:
        return "\n".join(map(str, self.errors))


class MalformedError(ValidationError):
    """A text breaks its syntax."""

    __module__ = "plumbline"
    status = "malformed"


class UndecidedError(ValidationError):
    """A limit was reached, so it is not known whether the document is valid."""

    __module__ = "plumbline"
    status = "undecided"


class NotJsonError(TypeError, ValueError):
    """An object has a value that JSON lacks, or contains itself. `path` leads there."""

    __module__ = "plumbline"

    def __init__(self, problem: str, path: Sequence[object]) -> None:
        super().__init__(problem, path)
        self.path = tuple(path)

    def __str__(self) -> str:
        pointer = "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in self.path)
        return f"at {_printable(pointer) or 'the root'}: {self.args[0]}"


class SchemaError(ValueError):
    """A schema does not compile. `pointer`, `line` and `column` are in the document at `uri`."""

    __module__ = "plumbline"

    def __init__(self, message: str, uri: str, pointer: str, line: int | None, column: int | None) -> None:
        super().__init__(message, uri, pointer, line, column)
        self.uri, self.pointer, self.line, self.column = uri, pointer, line, column

    def __str__(self) -> str:
        return str(self.args[0])


def _printable(text: str) -> str:
    """A key may hold control characters, which must not reach a terminal or a log."""
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
