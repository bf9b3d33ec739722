"""Which values have which `format`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from plumbline._native import Subschema
from plumbline.jsonschema import _graph, _values
from plumbline.jsonschema.exceptions import FormatError

_F = TypeVar("_F", bound=Callable[[Any], object])
Raises = type[Exception] | tuple[type[Exception], ...]
Checkers = dict[str, tuple[Callable[[Any], object], Raises]]


@dataclass(frozen=True)
class BuiltIn:
    """A format of a draft. A graph tests it without calling Python."""

    name: str
    draft: str

    def __call__(self, instance: Any) -> bool:
        test = _graph.format_test(self.name, self.draft)
        return not isinstance(instance, str) or bool(test.verdict(instance))


def _built_in(draft: str) -> Checkers:
    return {name: (BuiltIn(name, draft), ()) for name in Subschema({}, draft, {}).formats()}


class FormatChecker:
    """Tests formats: all that we know, or those named. A format that it lacks passes every value."""

    checkers: Checkers = _built_in("2020-12")

    def __init__(self, formats: Iterable[str] | None = None) -> None:
        known = type(self).checkers
        self.checkers = {name: known[name] for name in (known if formats is None else formats)}

    def checks(self, format: str, raises: Raises = ()) -> Callable[[_F], _F]:
        """A decorator that adds a format. If its function raises one of `raises`, that is the error's `cause`."""
        return _adding_to(self.checkers, format, raises)

    @classmethod
    def cls_checks(cls, format: str, raises: Raises = ()) -> Callable[[_F], _F]:
        """As `checks`, for all checkers that are made from now on."""
        return _adding_to(cls.checkers, format, raises)

    def check(self, instance: Any, format: str) -> None:
        """Raises `FormatError` unless a value has a format."""
        if format not in self.checkers:
            return
        test, raises = self.checkers[format]
        try:
            if test(instance):
                return
            cause = None
        except raises as error:
            cause = error
        raise FormatError(f"expected the format {format!r}, found {_values.shown(instance)}", cause)

    def conforms(self, instance: Any, format: str) -> bool:
        """Whether a value has a format."""
        try:
            self.check(instance, format)
        except FormatError:
            return False
        return True

    def __repr__(self) -> str:
        return f"<FormatChecker checkers={sorted(self.checkers)}>"


def _adding_to(checkers: Checkers, format: str, raises: Raises) -> Callable[[_F], _F]:
    def add(test: _F) -> _F:
        checkers[format] = (test, raises)
        return test

    return add


def checker_of(draft: str) -> FormatChecker:
    checker = FormatChecker(())
    checker.checkers = _built_in(draft)
    return checker
