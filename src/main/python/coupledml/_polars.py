"""Polars frames, which go through Arrow and are then read as pandas frames are."""

import sys
from typing import Any

import pandas as pd
import pyarrow as pa


def is_frame(frame: Any) -> bool:
    """Without importing Polars, which is optional."""
    return "polars" in sys.modules and isinstance(frame, sys.modules["polars"].DataFrame)


def to_pandas(frame: Any) -> pd.DataFrame:
    """Integers beside missing values stay integers, so that a long code keeps its digits."""
    rows: pd.DataFrame = frame.to_arrow().to_pandas(
        types_mapper=lambda kind: pd.ArrowDtype(kind) if pa.types.is_integer(kind) else None,
        integer_object_nulls=True,
    )
    for name, kind in frame.schema.items():
        if isinstance(kind, sys.modules["polars"].Enum):
            rows[name] = rows[name].cat.set_categories(list(kind.categories), ordered=True)
    return rows


def with_columns(frame: Any, added: pd.DataFrame) -> Any:
    """The frame's own columns stay as they are. Ordered classes of text become an `Enum`."""
    polars = sys.modules["polars"]
    first, enum = added.iloc[:, 0], None
    if first.dtype == "category":
        classes = first.cat.categories
        added = added.astype({first.name: classes.dtype})
        enum = polars.Enum(list(classes)) if isinstance(classes[0], str) else None
    columns = polars.from_arrow(pa.Table.from_pandas(added, preserve_index=False))
    return frame.hstack(columns if enum is None else columns.cast({first.name: enum}))
