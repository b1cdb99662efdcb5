"""Reads y, in which some rows have no label, and the groups that go with it."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.utils import column_or_1d


def split_labels(y: Any, unlabeled_value: Any) -> tuple[NDArray[np.bool_], NDArray[Any]]:
    """Which rows are labeled, and those rows' labels in the dtype that they have on their own."""
    if y is None:
        raise ValueError("This requires y to be passed, but the target y is None.")
    if isinstance(y, list | tuple):
        # NumPy would turn a NaN among texts into the text "nan".
        y = np.array(y, dtype=object)
    elif isinstance(y, pd.Series) and not isinstance(y.dtype, np.dtype):
        # scikit-learn would turn nullable booleans and integers into floats.
        y = y.astype(object)
    values = column_or_1d(y, warn=True)
    labeled = ~pd.isna(values)
    if unlabeled_value is not None:
        # As on the command line, -1 and "-1" are the same marker.
        number = pd.to_numeric(unlabeled_value, errors="coerce")
        labeled &= ~pd.Series(values).isin([number, str(unlabeled_value)]).to_numpy()
    labels = values[labeled]
    if labels.dtype == object:
        labels = pd.Series(labels, dtype=object).infer_objects().to_numpy()
    return labeled, labels


def group_numbers(groups: Any, labeled: NDArray[np.bool_]) -> NDArray[np.float64]:
    """A number for each row's group, whatever the order of the rows, or NaN if it has none."""
    if isinstance(groups, pd.Series):
        groups = groups.to_numpy()
    numbers = pd.factorize(column_or_1d(groups), sort=True)[0]
    if (lacking := labeled & (numbers < 0)).any():
        raise ValueError(
            f"groups is missing at position {lacking.argmax()}. Give every labeled row a group."
        )
    return np.where(numbers < 0, np.nan, numbers)


def class_name(label: Any) -> str:
    """A class as the report and the saved model name it."""
    return str(int(label) if isinstance(label, float | np.floating) else label)


def class_key(label: Any) -> str:
    """The same text for a class in y and for that class as the model spells it."""
    text = str(label).strip().casefold()
    try:
        return repr(float(text))
    except ValueError:
        return text
