"""Answers the calls of `train` that follow the habits of other libraries."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pyspark.sql import Column

# What scikit-learn, XGBoost, LightGBM and CatBoost call our options, with what to give here.
USUAL_NAMES = {
    "random_state": "seed=",
    "random_seed": "seed=",
    "cv": "folds= with the number of folds",
    "n_splits": "folds=",
    "n_folds": "folds=",
    "sample_weight": "weight= with the name of a column",
    "groups": "group= with the name of a column",
    "cat_features": "categorical=",
    "categorical_feature": "categorical=",
    "categorical_features": "categorical=",
    "text_features": "text=",
    "monotone_constraints": "increasing= and decreasing=",
    "monotonic_cst": "increasing= and decreasing=",
    "pos_label": "positive=",
    "n_jobs": "master='local[N]' for N cores",
}
NAMES_NOT_VALUES = (
    "train takes one frame and the names of its columns, as in "
    "train(frame, label='y', privileged=['w']). To give X and y apart, use coupledml.sklearn."
)


def check_train(label: Any, privileged: Any, options: Mapping[str, Any]) -> None:
    """Refuses a column's values in place of its name, and another library's name for an option."""
    for name in filter(USUAL_NAMES.__contains__, options):
        raise ValueError(f"Unknown option: {name!r}. Give {USUAL_NAMES[name]} instead.")
    one_column = {"label": label, **{name: options.get(name) for name in ("weight", "group", "by")}}
    for name, value in one_column.items():
        if isinstance(value, Column) or _has_many_cells(value):
            raise ValueError(
                f"{name} must be the name of a column, but is a {type(value).__name__}. "
                + NAMES_NOT_VALUES
            )
    if isinstance(privileged, Column) or _is_values(privileged):
        raise ValueError(f"privileged must hold names, but holds values. {NAMES_NOT_VALUES}")


def _has_many_cells(value: Any) -> bool:
    """A list of one name is a name."""
    return len(value) > 1 if isinstance(value, list) else bool(getattr(value, "shape", ()))


def _is_values(columns: Any) -> bool:
    """An array or a Series may also list names, and a pandas frame iterates over its names."""
    if not hasattr(columns, "dtype"):
        return False
    cells = np.asarray(columns)
    return cells.ndim > 1 or cells.dtype.kind in "fb"
