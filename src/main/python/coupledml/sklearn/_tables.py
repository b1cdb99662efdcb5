"""Turns scikit-learn's X, a frame or an array, into a frame whose columns have names."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from sklearn.utils import check_array


def has_names(X: Any) -> bool:
    """As in scikit-learn, a frame's columns have names only if all of those are texts."""
    is_frame = isinstance(X, pd.DataFrame) or type(X).__module__.startswith("polars.dataframe")
    return is_frame and all(isinstance(name, str) for name in X.columns)


def as_frame(X: Any) -> Any:
    """A pandas or Polars frame as it is, and anything else as a pandas frame."""
    if has_names(X) or isinstance(X, pd.DataFrame):
        return X
    if type(X).__module__.startswith("pyspark"):
        raise TypeError("scikit-learn cannot take a Spark frame. Give it to coupledml.train.")
    # NumPy would turn a list's numbers into texts if the list also held a text.
    cells = np.array(X, dtype=object) if isinstance(X, list | tuple) else X
    return pd.DataFrame(check_array(cells, dtype=None, ensure_all_finite=False)).infer_objects()


def renamed(frame: Any, names: Sequence[str]) -> Any:
    if isinstance(frame, pd.DataFrame):
        return frame.set_axis(list(names), axis=1)
    return frame.rename(dict(zip(frame.columns, names, strict=True)))


def with_column(frame: Any, name: str, cells: Any) -> Any:
    """A new frame. The cells join the rows by position, whatever the index."""
    if isinstance(frame, pd.DataFrame):
        return frame.assign(**{name: cells})
    import polars

    cells = cells.tolist() if cells.dtype == object else cells
    return frame.with_columns(polars.Series(name, cells))


def unused_name(wanted: str, frame: Any) -> str:
    taken = {name.strip().casefold() for name in frame.columns}
    while wanted.strip().casefold() in taken:
        wanted += "_"
    return wanted


def column_names(param: str, columns: Any, names: Sequence[str]) -> list[str]:
    """The columns that a param selects, with names in place of positions."""
    if isinstance(columns, slice):
        return list(names[columns])
    many = isinstance(columns, Iterable) and not isinstance(columns, str)
    return [_column_name(param, column, names) for column in (columns if many else [columns])]


def _column_name(param: str, column: Any, names: Sequence[str]) -> str:
    if isinstance(column, str):
        return column
    if isinstance(column, bool) or not isinstance(column, Integral):
        raise ValueError(f"{param} must hold the names or positions of columns, not {column!r}.")
    if not -len(names) <= int(column) < len(names):
        raise ValueError(
            f"{param} has the position {column}, but X has {len(names)} feature(s). "
            "Positions start at 0, and X must include the privileged columns."
        )
    return names[int(column)]
