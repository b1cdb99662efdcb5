"""Turns a column of Python objects into an Arrow array, without losing what any cell says."""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyspark.ml.linalg import Vector

SEQUENCES = (list, tuple, np.ndarray, Vector)
SETS = (set, frozenset)
# From here on Java reads a code by its digits, since different codes could round to one double.
LONG_CODE = 10**15
SCALARS = {
    bool: pa.bool_(),
    int: pa.int64(),
    float: pa.float64(),
    str: pa.string(),
    date: pa.date32(),
    datetime: pa.timestamp("us"),
}


def to_arrow(cells: list[Any], kind: str | None) -> Any:
    """The cells in their common Arrow type, or else as the text that a file would hold.

    A missing cell is None. `kind` says how a model reads a list in this column: see Java's
    `FrameSchema`. In training there is none, and the whole column decides.
    """
    present = [cell for cell in cells if cell is not None]
    lists = bool(present) and all(isinstance(cell, SEQUENCES) for cell in present)
    if lists and (kind == "vector" or (kind is None and _are_vectors(present))):
        with suppress(ValueError, TypeError):
            return pa.array([_vector(cell) for cell in cells], pa.list_(pa.float64()))
    if kind == "printed":
        cells = [str(cell) if _was_printed(cell) else cell for cell in cells]
    values = [_plain(cell) for cell in cells]
    tags = kind == "tags" or (kind is None and any(map(_has_text, values)))
    values = [
        [_text(item) for item in value]
        if isinstance(value, list) and (tags or _has_text(value))
        else value
        for value in values
    ]
    common = _common_type(values)
    if common is None:
        return pa.array([_text(value) for value in values], pa.string())
    return pa.array(values, common)


def _are_vectors(cells: list[Any]) -> bool:
    return all(map(_is_numeric, cells)) and any(map(len, cells))


def _is_numeric(cell: Any) -> bool:
    if isinstance(cell, Vector):
        return True
    if isinstance(cell, np.ndarray) and cell.dtype != object:
        return cell.ndim == 1 and cell.dtype.kind in "biuf"
    number = Real | Decimal | np.bool_ | None | type(pd.NA)
    return all(issubclass(item, number) for item in {*map(type, cell)})


def _was_printed(cell: Any) -> bool:
    return not _is_numeric(cell) if isinstance(cell, SEQUENCES) else isinstance(cell, Mapping)


def _has_text(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, str) for item in value)


def _vector(cell: Any) -> Any:
    if cell is None or isinstance(cell, Vector):
        return None if cell is None else cell.toArray()
    try:
        return np.asarray(cell, float)
    except TypeError:
        return np.asarray(_plain(cell), float)


def _plain(cell: Any) -> Any:
    """The cell as None, as one of the types of `SCALARS`, or as a list or dict of such values."""
    if cell is None or cell is pd.NA or cell is pd.NaT:
        return None
    if isinstance(cell, str):
        return str(cell)
    if isinstance(cell, bool | np.bool_):
        return bool(cell)
    if isinstance(cell, timedelta | np.timedelta64):
        return _plain(pd.Timedelta(cell).total_seconds())
    if isinstance(cell, Integral):
        return int(cell) if -(2**63) <= int(cell) < 2**63 else str(cell)
    if isinstance(cell, Decimal) and cell.is_finite() and abs(cell) >= LONG_CODE:
        return f"{cell:f}"
    if isinstance(cell, Real | Decimal):
        return None if math.isnan(cell) else float(cell)
    if isinstance(cell, datetime | np.datetime64):
        return _moment(pd.Timestamp(cell))
    if isinstance(cell, Mapping):
        return {str(name): _plain(value) for name, value in cell.items()}
    if isinstance(cell, SETS):
        return sorted(map(_plain, cell), key=str)
    if isinstance(cell, SEQUENCES):
        return [_plain(item) for item in (cell.toArray() if isinstance(cell, Vector) else cell)]
    return cell if isinstance(cell, date) else str(cell)


def _moment(stamp: Any) -> Any:
    """An Arrow column has one zone at most, so a time with its own offset becomes text."""
    if stamp is pd.NaT:
        return None
    moment = stamp.to_pydatetime(warn=False)
    return moment if moment.tzinfo is None else moment.isoformat()


def _common_type(values: list[Any]) -> Any:
    """None if no Arrow type holds all the values. Arrow's own guess would read 5 as a date."""
    present = [value for value in values if value is not None]
    types = {*map(type, present)} or {str}
    if types == {int, float}:
        exact = all(abs(value) < LONG_CODE for value in present if isinstance(value, int))
        return pa.float64() if exact else None
    if types == {list}:
        item = _common_type([item for value in present for item in value])
        return None if item is None else pa.list_(item)
    if types == {dict}:
        names = sorted({name for value in present for name in value})
        fields = {name: _common_type([value.get(name) for value in present]) for name in names}
        typed = fields and all(field is not None for field in fields.values())
        return pa.struct(fields) if typed else None
    return SCALARS.get(types.pop()) if len(types) == 1 else None


def _text(value: Any) -> str | None:
    """The text that Java reads as the same value. A list or a dict is written as in a JSON file."""
    if isinstance(value, list | dict):
        compact = (",", ":")
        return json.dumps(_whole(value), ensure_ascii=False, separators=compact, default=_text)
    if isinstance(value, date):
        return value.isoformat()
    return None if value is None else str(_whole(value))


def _whole(value: Any) -> Any:
    """Makes 7.0 into 7, which is how Java writes it."""
    if isinstance(value, list):
        return [_whole(item) for item in value]
    if isinstance(value, dict):
        return {name: _whole(item) for name, item in value.items()}
    whole = isinstance(value, float) and value.is_integer() and abs(value) < LONG_CODE
    return int(value) if whole else value
