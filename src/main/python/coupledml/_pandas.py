"""Turns a pandas frame into a Spark frame whose cells mean the same."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import StructField, StructType


def to_spark(spark: SparkSession, frame: pd.DataFrame) -> DataFrame:
    """The rows in their order, without the index."""
    names = [str(name) for name in frame.columns]
    repeated = [
        name for name, again in zip(names, pd.Index(names).duplicated(), strict=True) if again
    ]
    if repeated:
        raise ValueError(f"The frame has two columns named {repeated[0]!r}. Rename one.")
    if frame.empty:
        raise ValueError("The frame has no rows or no columns. Give a table with data.")
    columns = [column for _, column in frame.items()]
    arrays = [_cells(column) for column in columns]
    schema = StructType(
        [
            StructField(
                name, from_arrow_type(array.type, prefer_timestamp_ntz=True), True, _marks(column)
            )
            for name, array, column in zip(names, arrays, columns, strict=True)
        ]
    )
    with _any_pandas():
        return spark.createDataFrame(pa.table(arrays, names=names), schema)


def from_spark(rows: DataFrame) -> pd.DataFrame:
    with _any_pandas():
        return rows.toArrow().to_pandas()


@contextmanager
def _any_pandas() -> Iterator[None]:
    """PySpark warns of a new pandas even where, as here, it sees only Arrow."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "PySpark does not yet fully support pandas")
        yield


def _marks(column: pd.Series) -> dict[str, Any]:
    """Categories stay categories, even if they are numbers."""
    coded = (
        isinstance(column.dtype, pd.CategoricalDtype) and column.cat.categories.dtype.kind in "iuf"
    )
    return {"coupledml.categorical": True} if coded else {}


def _cells(column: pd.Series) -> Any:
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes = column.cat.codes.to_numpy()
        return _cells(pd.Series(column.cat.categories)).take(pa.array(codes, mask=codes < 0))
    if isinstance(column.dtype, pd.SparseDtype):
        return _cells(column.sparse.to_dense())
    if isinstance(column.dtype, pd.PeriodDtype):
        return _cells(column.dt.start_time)
    if column.dtype.kind == "m":
        return _cells(column.dt.total_seconds())
    try:
        cells = pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        return _text(column)
    kind = cells.type
    if pa.types.is_timestamp(kind):
        return cells.cast(pa.timestamp("us"), safe=False)
    if pa.types.is_unsigned_integer(kind) or pa.types.is_float16(kind):
        return cells.cast(pa.float64(), safe=False)
    if pa.types.is_string(kind) or pa.types.is_large_string(kind):
        return cells.cast(pa.string())
    plain = (pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean, pa.types.is_date32)
    if any(holds(kind) for holds in plain):
        return cells
    if pa.types.is_list(kind) and any(holds(kind.value_type) for holds in plain[:2]):
        return cells.cast(pa.list_(pa.float64()), safe=False)
    return _text(column)


def _text(column: pd.Series) -> Any:
    """Mixed and unusual cells go as text, which is then read as a file's would be."""
    gaps = column.isna().to_numpy()
    return pa.array(
        [None if gap else str(cell) for cell, gap in zip(column, gaps, strict=True)], pa.string()
    )
