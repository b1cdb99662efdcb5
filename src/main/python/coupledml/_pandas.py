"""Turns a pandas frame into a Spark frame, or a few rows into JSON, whose cells mean the same."""

import json
import re
from contextlib import suppress
from datetime import timedelta
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyspark.ml.linalg import Vector
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import StructField, StructType


def _names(frame: pd.DataFrame) -> list[str]:
    names = [str(name) for name in frame.columns]
    repeated = [
        name for name, again in zip(names, pd.Index(names).duplicated(), strict=True) if again
    ]
    if repeated:
        raise ValueError(f"The frame has two columns named {repeated[0]!r}. Rename one.")
    if not names:
        raise ValueError("The frame has no columns. Give a table with data.")
    return names


def cells_in(frame: pd.DataFrame) -> int:
    """Each entry of a vector counts, by the size of the first row's."""
    first = frame.iloc[0] if len(frame) and (frame.dtypes == "object").any() else ()
    vectors = (cell for cell in first if isinstance(cell, list | tuple | np.ndarray | Vector))
    return len(frame) * (int(frame.shape[1]) + sum(map(len, vectors)))


def to_json(frame: pd.DataFrame) -> str:
    """The columns as Java's `LocalRows` reads them."""
    arrays = (_cells(column) for _, column in frame.items())
    return json.dumps(
        [
            {"name": name, "type": str(array.type), "cells": _plain(array).to_pylist()}
            for name, array in zip(_names(frame), arrays, strict=True)
        ]
    )


def _plain(array: Any) -> Any:
    """A date as its days since 1970, and a time as its microseconds."""
    if pa.types.is_date32(array.type):
        return array.cast(pa.int32())
    return array.cast(pa.int64()) if pa.types.is_timestamp(array.type) else array


def to_spark(spark: SparkSession, frame: pd.DataFrame) -> DataFrame:
    """The rows in their order, without the index."""
    names = _names(frame)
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
    return spark.createDataFrame(pa.table(arrays, names=names), schema)


def typed(predicted: pd.Series, classes: list[str]) -> pd.Series:
    """Booleans or numbers, if every class is one, so that predictions compare with labels."""
    if all(name.lower() in ("true", "false") for name in classes):
        return predicted.str.lower().eq("true").astype(bool)
    if all(re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d+)?", name) for name in classes):
        return predicted.astype(float if any("." in name for name in classes) else int)
    return predicted


def _marks(column: pd.Series) -> dict[str, Any]:
    """Categories stay categories, even if they are numbers."""
    return {"coupledml.categorical": True} if column.dtype == "category" else {}


def _cells(column: pd.Series) -> Any:
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes = column.cat.codes.to_numpy()
        return _cells(pd.Series(column.cat.categories)).take(pa.array(codes, mask=codes < 0))
    if isinstance(column.dtype, pd.SparseDtype):
        return _cells(column.sparse.to_dense())
    if isinstance(column.dtype, pd.PeriodDtype):
        return _cells(column.dt.start_time)
    # Arrow would take a number among dates for a date near 1970.
    if column.dtype == object and len(kinds := {*map(type, column.dropna())}) > 1:
        if all(issubclass(kind, timedelta) for kind in kinds):
            return _cells(pd.to_timedelta(column))
        if bool in kinds or not all(issubclass(kind, Real) for kind in kinds):
            return _objects(column)
    try:
        cells = pa.array(column, from_pandas=True)
    except (pa.ArrowException, OverflowError):
        return _objects(column)
    kind = cells.type
    if pa.types.is_duration(kind):
        return _cells(pd.to_timedelta(column).dt.total_seconds())
    if pa.types.is_timestamp(kind):
        return cells.cast(pa.timestamp("us"), safe=False)
    if pa.types.is_unsigned_integer(kind) or pa.types.is_float16(kind) or pa.types.is_decimal(kind):
        return cells.cast(pa.float64(), safe=False)
    if pa.types.is_string(kind) or pa.types.is_large_string(kind):
        return cells.cast(pa.string())
    plain = (pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean, pa.types.is_date32)
    return cells if any(holds(kind) for holds in plain) else _objects(column)


def _objects(column: pd.Series) -> Any:
    """Vectors, or else text, which is then read as a file's would be."""
    cells = [None if gap else cell for cell, gap in zip(column, column.isna(), strict=True)]
    present = [cell for cell in cells if cell is not None]
    if present and all(isinstance(cell, list | tuple | np.ndarray | Vector) for cell in present):
        with suppress(ValueError, TypeError):
            return pa.array([_vector(cell) for cell in cells], pa.list_(pa.float64()))
    return pa.array([None if cell is None else str(cell) for cell in cells], pa.string())


def _vector(cell: Any) -> Any:
    if cell is None:
        return None
    return cell.toArray() if isinstance(cell, Vector) else np.asarray(cell, float)
