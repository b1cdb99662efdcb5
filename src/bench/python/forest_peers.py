"""Times other libraries' forests on two threads, for `jobs/bench forest`."""

import sys
import time
from typing import Any

import lightgbm
import numpy as np
from sklearn.ensemble import RandomForestRegressor
from sklearn.tree import DecisionTreeRegressor

SHAPE = {"max_depth": 12, "min_samples_leaf": 4, "max_features": 7}


class WeightedForest:
    """scikit-learn's trees on plain bootstrap samples, with the weights in the impurity.

    Its own forest uses weights to draw the samples, so that rows of small weight vanish.
    """

    def __init__(self, trees: int) -> None:
        self.trees = [DecisionTreeRegressor(random_state=seed, **SHAPE) for seed in range(trees)]

    def fit(self, x: Any, y: Any, sample_weight: Any) -> None:
        random = np.random.default_rng(0)
        for tree in self.trees:
            counts = np.bincount(random.integers(len(y), size=len(y)), minlength=len(y))
            tree.fit(x, y, sample_weight=counts * sample_weight)

    def predict(self, x: Any) -> Any:
        return np.mean([tree.predict(x) for tree in self.trees], axis=0)


def peers(mode: str, trees: int) -> dict[str, Any]:
    if mode == "weighted":
        return {"weighted": WeightedForest(trees)}
    return {
        "scikit-learn": RandomForestRegressor(trees, n_jobs=2, random_state=0, **SHAPE),
        "LightGBM, forest mode": lightgbm.LGBMRegressor(
            boosting_type="rf",
            n_estimators=trees,
            max_depth=12,
            num_leaves=4096,
            min_child_samples=4,
            subsample=0.632,
            subsample_freq=1,
            feature_fraction_bynode=7 / 19,
            n_jobs=2,
            verbose=-1,
        ),
    }


def main(mode: str, train: Any, test: Any, trees: int) -> None:
    for name, model in peers(mode, trees).items():
        start = time.perf_counter()
        model.fit(train[:, 2:], train[:, 0], train[:, 1] if mode == "weighted" else None)
        seconds = time.perf_counter() - start
        print(name, seconds, np.mean((model.predict(test[:, 2:]) - test[:, 0]) ** 2), sep="\t")


if __name__ == "__main__":
    main(sys.argv[1], np.load(sys.argv[2]), np.load(sys.argv[3]), int(sys.argv[4]))
