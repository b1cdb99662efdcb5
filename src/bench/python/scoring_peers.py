"""Times CatBoost and LightGBM on a Parquet table with the label y, for PredictBench.

Each peer has its default settings, and is trained on as many rows as our model. A line holds its
name, its seconds to predict all rows from memory, and its seconds to explain 2,000 of them.
"""

import statistics
import sys
import timeit
from collections.abc import Callable

import catboost
import lightgbm
import pandas as pd

TRAINING_ROWS, EXPLAINED_ROWS = 4200, 2000


def seconds(work: Callable[[], object]) -> float:
    return statistics.median(timeit.repeat(work, number=1, repeat=3))


if __name__ == "__main__":
    x = pd.read_parquet(sys.argv[1])
    y = x.pop("y")[:TRAINING_ROWS]
    some = x[:EXPLAINED_ROWS]
    cat = catboost.CatBoostRegressor(verbose=0, allow_writing_files=False).fit(x[: len(y)], y)
    print(
        "CatBoost, 1,000 trees",
        seconds(lambda: cat.predict(x)),
        seconds(lambda: cat.get_feature_importance(catboost.Pool(some), type="ShapValues")),
        sep="\t",
    )
    light = lightgbm.LGBMRegressor(verbose=-1).fit(x[: len(y)], y)
    print(
        "LightGBM, 100 trees",
        seconds(lambda: light.predict(x)),
        seconds(lambda: light.predict(some, pred_contrib=True)),
        sep="\t",
    )
