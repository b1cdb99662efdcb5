"""What each kind of pandas column becomes on its way to Spark."""

import datetime as dt
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from coupledml._pandas import _cells, _marks, typed
from pyspark.ml.linalg import Vectors

PAIRS = pd.ArrowDtype(pa.list_(pa.float32(), 2))


@pytest.mark.parametrize(
    ("column", "expected"),
    [
        (pd.Series([dt.timedelta(days=1), None], dtype=object), [86400.0, None]),
        (pd.Series([dt.timedelta(days=1), pd.Timedelta("2s")], dtype=object), [86400.0, 2.0]),
        (pd.Series([b"\x00a", None]), ["b'\\x00a'", None]),
        (pd.Series([dt.datetime(2020, 1, 1), -1, None]), ["2020-01-01T00:00:00", "-1", None]),
        (pd.Series([1, 2.5, pd.NA], dtype=object), [1.0, 2.5, None]),
        (pd.Series([True, 2.5]), ["True", "2.5"]),
        (pd.Series([Decimal("1.250"), None]), [1.25, None]),
        (pd.Series([[1, 2], None], dtype=PAIRS), [[1.0, 2.0], None]),
        (pd.Series([Vectors.sparse(2, [1], [3.0]), np.ones(2)]), [[0.0, 3.0], [1.0, 1.0]]),
        (pd.Series([["a"], ["b"]]), [["a"], ["b"]]),
        (pd.Series([("428", "a\u00a0b"), [250]]), [["428", "a\u00a0b"], ["250"]]),
        (pd.Series([["a", "b"], "a;b"]), ['["a","b"]', "a;b"]),
        (
            pd.Series([{"a": Decimal("1.5"), "b": np.True_}, {"a": pd.NA}]),
            [{"a": 1.5, "b": True}, {"a": None, "b": None}],
        ),
        (pd.Series([2**60 + 1, 2**60 + 2], dtype="uint64"), [2**60 + 1, 2**60 + 2]),
        (pd.Series([2**64 - 1, 7], dtype="uint64"), [str(2**64 - 1), "7"]),
        (pd.Series([Decimal(2**60 + 1), Decimal(7)]), [str(2**60 + 1), "7"]),
        (pd.Series(["2024-02", None], dtype="period[M]"), [dt.datetime(2024, 2, 1), None]),
        (pd.Series([None, None]), [None, None]),
    ],
)
def test_cells(column, expected):
    assert _cells(column).to_pylist() == expected


@pytest.mark.parametrize(
    ("cell", "kind", "expected"),
    [
        (["428", "250"], "tags", ["428", "250"]),
        ([428, 250.0], "tags", ["428", "250"]),
        (["428", "250"], "vector", [428.0, 250.0]),
        ([1, pd.NA], "vector", [1.0, np.nan]),
        (["a", "b"], "printed", "['a', 'b']"),
    ],
)
def test_the_model_decides_what_a_list_is(cell, kind, expected):
    np.testing.assert_equal(_cells(pd.Series([cell]), kind).to_pylist(), [expected])


def test_digits_in_a_category_stay_categories():
    assert _marks(pd.Series(["1", "2"], dtype="category")) == {"coupledml.categorical": "true"}
    assert _marks(pd.Series(["1", "2"])) == {}


@pytest.mark.parametrize(
    ("classes", "expected"),
    [(["false", "true"], True), (["0", "1"], 1), (["1", "2.5"], 2.5), (["1", "007"], "007")],
)
def test_a_class_gets_its_type_back(classes, expected):
    [value] = typed(pd.Series(classes[1:]), classes).tolist()
    assert (value, type(value)) == (expected, type(expected))
