"""Turns a pandas frame into an Arrow table whose cells mean the same, and types the predictions."""

import json
import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import pandas as pd
import pyarrow as pa

from coupledml import _objects

# A saved model holds the order of its label, and no label has more classes than this.
MOST_ORDERED = 1000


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


def to_arrow(frame: pd.DataFrame, kinds: Mapping[str, str] | None = None) -> Any:
    """The rows in their order, without the index. `kinds` are those of a model's columns."""
    kinds = kinds or {}
    # Java also finds a column whose name differs in its case or its padding.
    alike = {_key(name): kind for name, kind in kinds.items()}
    fields, arrays = [], []
    for name, (_, column) in zip(_names(frame), frame.items(), strict=True):
        arrays.append(_cells(column, kinds.get(name) or alike.get(_key(name))))
        held = arrays[-1].type
        zoned = {"coupledml.zoned": "true"} if getattr(held, "tz", None) else {}
        fields.append(pa.field(name, held, metadata=_marks(column) | zoned))
    return pa.table(arrays, schema=pa.schema(fields))


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name.strip().lower())


def typed(predicted: pd.Series, classes: list[str]) -> pd.Series:
    """Booleans or numbers, if every class is one, so that predictions compare with labels."""
    if all(name.lower() in ("true", "false") for name in classes):
        return predicted.str.lower().eq("true").astype(bool)
    if all(re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d+)?", name) for name in classes):
        return predicted.astype(float if any("." in name for name in classes) else int)
    return predicted


def ordered(predicted: pd.Series, order: list[str]) -> pd.Series:
    """The classes as an ordered category with these values, typed as `typed` does."""
    codes = pd.Index(order).get_indexer(pd.Index(predicted))
    categories = pd.Index(typed(pd.Series(order), order))
    return pd.Series(pd.Categorical.from_codes(codes, categories, ordered=True))


def _marks(column: pd.Series) -> dict[str, str]:
    """Spark's metadata, with values in JSON. Categories stay categories, also numeric ones."""
    if column.dtype != "category":
        return {}
    marks = {"coupledml.categorical": "true"}
    if column.cat.ordered and 0 < len(column.cat.categories) <= MOST_ORDERED:
        marks["coupledml.order"] = json.dumps(list(map(str, column.cat.categories)))
    return marks


def _cells(column: pd.Series, kind: str | None = None) -> Any:
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes = column.cat.codes.to_numpy()
        return _cells(pd.Series(column.cat.categories), kind).take(pa.array(codes, mask=codes < 0))
    if isinstance(column.dtype, pd.SparseDtype):
        return _cells(column.sparse.to_dense(), kind)
    if isinstance(column.dtype, pd.PeriodDtype):
        return _cells(column.dt.start_time)
    if column.dtype != object or pd.api.types.infer_dtype(column) == "string":
        with suppress(pa.ArrowException):
            if (cells := _of_one_type(column)) is not None:
                return cells
    cells = [None if gap else cell for cell, gap in zip(column, column.isna(), strict=True)]
    return _objects.to_arrow(cells, kind)


def _of_one_type(column: pd.Series) -> Any:
    """The column in a type that Spark has, or None if its cells must be converted one by one."""
    cells = pa.array(column, from_pandas=True)
    held = cells.type
    if pa.types.is_duration(held):
        return _cells(pd.to_timedelta(column).dt.total_seconds())
    if pa.types.is_timestamp(held):
        return cells.cast(pa.timestamp("us", held.tz and "UTC"), safe=False)
    if pa.types.is_integer(held):
        # This fails from 2**63 on.
        return cells.cast(pa.int64())
    if pa.types.is_float16(held):
        return cells.cast(pa.float64())
    if pa.types.is_string(held) or pa.types.is_large_string(held):
        return cells.cast(pa.string())
    plain = (pa.types.is_floating, pa.types.is_boolean, pa.types.is_date32)
    return cells if any(holds(held) for holds in plain) else None
