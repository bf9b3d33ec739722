"""Validates a column of a Spark DataFrame, on the executors. It needs PyArrow, and PySpark 4.1 or later.

>>> checked = plumbline.spark.validate(frame, "body", schema)  # doctest: +SKIP
>>> checked.where("status != 'valid'").select("id", "errors.message").show()  # doctest: +SKIP
"""

from __future__ import annotations

import functools
import pickle
from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

import pyarrow as pa
from pyspark import cloudpickle
from pyspark.errors import AnalysisException
from pyspark.sql import Column, DataFrame, functions, types

import plumbline

try:
    from pyspark.sql.pandas.functions import arrow_udf
except ImportError as error:
    raise ImportError("plumbline.spark needs PySpark 4.1 or later, for its Arrow functions") from error

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["validate"]

_ERROR = types.StructType(
    [
        types.StructField("keyword", types.StringType()),
        types.StructField("message", types.StringType()),
        types.StructField("line", types.LongType()),
        types.StructField("column", types.LongType()),
        types.StructField("help", types.ArrayType(types.StringType())),
        types.StructField("instance_location", types.StringType()),
        types.StructField("keyword_location", types.StringType()),
        types.StructField("absolute_keyword_location", types.StringType()),
    ]
)
_REPORT = types.StructType().add("status", types.StringType()).add("errors", types.ArrayType(_ERROR))

# Spark's batches have 32-bit offsets, and must fit in the executor's memory.
_MAX_BATCH_BYTES = 64 << 20


def validate(
    frame: DataFrame,
    column: str | Column,
    schema: object,
    *,
    status: str = "status",
    errors: str = "errors",
    **options: Unpack[plumbline.Options],
) -> DataFrame:
    """Adds each row's status and errors to a frame, as the columns that `status` and `errors` name.

    `column` holds JSON text as strings or binary, or else structs, arrays, maps or variants. `schema` is a `Validator`,
    or a schema to compile with `options`. The status is `valid`, `invalid`, `malformed` or `undecided`, and null for a
    null row. A broken schema raises here, before any job starts.
    """
    _check_names(frame, status, errors)
    text = _json_text(frame, column)
    if not isinstance(schema, plumbline.Validator):
        schema = plumbline.compile(schema, **options)
    elif options:
        raise TypeError(f"the validator is already compiled, so `{min(options)}` cannot apply; give it to `compile`")
    # As bytes, the validator is not compiled again for each task that unpickles the function.
    pickled: bytes = cloudpickle.dumps(schema)  # type: ignore[no-untyped-call]

    def plumbline_validate(batches: Iterator[pa.Array]) -> Iterator[pa.Array]:
        validator = _compiled(pickled)
        for batch in batches:
            yield from _reports(validator, batch)

    # The stubs of PySpark lack the form that gives structs.
    report = arrow_udf(plumbline_validate, _REPORT)(text)  # type: ignore[call-overload]
    return frame.select("*", report["status"].alias(status), report["errors"].alias(errors))


def _check_names(frame: DataFrame, status: str, errors: str) -> None:
    """Spark ignores the case of names, unless it is told otherwise."""
    if status.lower() == errors.lower():
        raise ValueError(f"`status` and `errors` cannot both be named `{status}`")
    taken = {name.lower() for name in frame.columns}
    for argument, name in (("status", status), ("errors", errors)):
        if name.lower() in taken:
            raise ValueError(f'the frame already has a column `{name}`; choose another name with {argument}="..."')


def _json_text(frame: DataFrame, column: str | Column) -> Column:
    """The column as binary, since Spark's strings need not be UTF-8."""
    if isinstance(column, str):
        # A column's own name may have a dot. Any other name is a path into a struct.
        name = "`" + column.replace("`", "``") + "`" if column in frame.columns else column
        try:
            column = frame[name]
            frame.select(column).schema  # noqa: B018 (Spark Connect resolves a name only now)
        except AnalysisException as error:
            raise ValueError(f"the frame has no single column `{name}`; it has {', '.join(frame.columns)}") from error
    data_type = frame.select(column).schema[0].dataType
    if isinstance(data_type, types.StructType | types.ArrayType | types.MapType | types.VariantType):
        # Every row has all the fields of its struct, so null is how a field is absent.
        column = functions.to_json(column, {"ignoreNullFields": "true"})
    elif not isinstance(data_type, types.StringType | types.BinaryType | types.NullType):
        expected = "JSON text (string or binary), or of structs, arrays, maps or variants"
        raise TypeError(f"expected a column of {expected}, not {data_type.simpleString()}")
    return column.cast("binary")


@functools.lru_cache(maxsize=32)
def _compiled(pickled: bytes) -> plumbline.Validator:
    """A worker process outlives its tasks, and compiles each validator once."""
    return cast(plumbline.Validator, pickle.loads(pickled))


def _reports(validator: plumbline.Validator, texts: pa.Array) -> Iterator[pa.Array]:
    """Spark runs a task on each core, so a task takes one thread. Spark also casts the offsets to its own width."""
    reports = pa.array(validator.validate_column(texts, jobs=1))
    if reports.nbytes <= _MAX_BATCH_BYTES:
        yield reports
        return
    rows = max(1, len(reports) * _MAX_BATCH_BYTES // reports.nbytes)
    for start in range(0, len(reports), rows):
        # A slice would keep the offsets of the whole.
        yield pa.concat_arrays([reports.slice(start, rows)])
