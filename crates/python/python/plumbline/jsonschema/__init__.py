"""The interface of python-jsonschema 4: `import plumbline.jsonschema as jsonschema`."""

from plumbline.jsonschema import exceptions, protocols, validators
from plumbline.jsonschema._format import FormatChecker
from plumbline.jsonschema._types import TypeChecker
from plumbline.jsonschema.exceptions import ErrorTree, FormatError, RefResolutionError, SchemaError, ValidationError
from plumbline.jsonschema.protocols import Validator
from plumbline.jsonschema.validators import (
    Draft3Validator,
    Draft4Validator,
    Draft6Validator,
    Draft7Validator,
    Draft201909Validator,
    Draft202012Validator,
    RefResolver,
    validate,
)

__all__ = [
    "Draft3Validator",
    "Draft4Validator",
    "Draft6Validator",
    "Draft7Validator",
    "Draft201909Validator",
    "Draft202012Validator",
    "ErrorTree",
    "FormatChecker",
    "FormatError",
    "RefResolutionError",
    "RefResolver",
    "SchemaError",
    "TypeChecker",
    "ValidationError",
    "Validator",
    "exceptions",
    "protocols",
    "validate",
    "validators",
]
