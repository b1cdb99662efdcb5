"""Prints LightGBM's seconds and test error, for `jobs/bench boosting` and `jobs/bench auto`."""

import sys
import time
from typing import Any

import lightgbm
import numpy as np

SHAPE = {"objective": "l2", "num_leaves": 31, "lambda_l2": 1, "max_bin": 255, "verbose": -1}


def equal(x: Any, y: Any) -> Any:
    """The same trees as ours, on one thread, with bins from as many rows."""
    rows = lightgbm.Dataset(x, y, params={"bin_construct_sample_cnt": 20_000})
    return lightgbm.train(SHAPE | {"learning_rate": 0.1, "num_threads": 1}, rows, 100)


def stopped(x: Any, y: Any) -> Any:
    """Stopped early on a tenth of the rows."""
    cut = len(y) // 10
    return lightgbm.train(
        SHAPE | {"learning_rate": 0.05},
        lightgbm.Dataset(x[cut:], y[cut:]),
        5000,
        valid_sets=[lightgbm.Dataset(x[:cut], y[:cut])],
        callbacks=[lightgbm.early_stopping(50, verbose=False)],
    )


def main(mode: str, train: Any, test: Any) -> None:
    x, y = np.ascontiguousarray(train[:, 2:], float), train[:, 0].astype(float)
    seconds = []
    for _ in range(3 if mode == "equal" else 1):
        start = time.perf_counter()
        model = (equal if mode == "equal" else stopped)(x, y)
        seconds.append(time.perf_counter() - start)
    errors = model.predict(test[:, 2:].astype(float)) - test[:, 0]
    print(np.median(seconds), np.mean(errors**2), sep="\t")


if __name__ == "__main__":
    main(sys.argv[1], np.load(sys.argv[2]), np.load(sys.argv[3]))
