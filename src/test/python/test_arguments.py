"""`coupledml.train` answers the habits of other libraries before it starts Spark."""

import coupledml
import numpy as np
import pandas as pd
import polars as pl
import pytest
from coupledml._arguments import check_train

X = pd.DataFrame({"x": [1.0, 2.0], "w": [3.0, 4.0]})
Y = pd.Series([0.5, None])


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((X, Y, X[["w"]]), {}, "label must be the name of a column, but is a Series.*sklearn"),
        ((X.to_numpy(), Y.to_numpy(), X.to_numpy()), {}, "label must be .* but is a ndarray"),
        ((pl.from_pandas(X), pl.Series(Y), "w"), {}, "label must be .* but is a Series"),
        ((X, list(Y), "w"), {}, "label must be .* but is a list"),
        ((X, "x", X.w), {}, "privileged must hold names"),
        ((X, "x", np.ones((2, 2), int)), {}, "privileged must hold names"),
        ((X, "x", "w"), {"weight": Y}, "weight must be the name of a column"),
        ((X, "x", "w"), {"random_state": 0}, "'random_state'. Give seed= instead"),
        ((X, "x", "w"), {"cv": 5}, "'cv'. Give folds="),
        ((X, "x", "w"), {"sample_weight": Y}, "'sample_weight'. Give weight= with the name"),
    ],
)
def test_a_habit_gets_advice(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        coupledml.train(*arguments, **options)


@pytest.mark.parametrize("names", ["w", [0], X.columns, X, pd.Series(["w"]), np.arange(2)])
def test_names_may_come_in_any_collection(names):
    assert check_train(np.int64(3), names, {"group": ["x"], "weight": np.str_("k")}) is None
