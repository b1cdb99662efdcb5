"""Prints the test error of scikit-learn's labeled-only perceptron, for `jobs/bench neural`."""

import sys
import warnings
from typing import Any

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import GridSearchCV
from sklearn.neural_network import MLPRegressor


def main(rows: Any, x_size: int, labeled: int, test: int) -> None:
    warnings.simplefilter("ignore", ConvergenceWarning)
    x, y = rows[:, 1 : 1 + x_size], rows[:, 0]
    network = MLPRegressor(hidden_layer_sizes=(32,), solver="lbfgs", max_iter=500, random_state=0)
    tuned = GridSearchCV(network, {"alpha": [0.3, 1, 3, 10, 30]}).fit(x[:labeled], y[:labeled])
    print(np.mean((tuned.predict(x[-test:]) - y[-test:]) ** 2))


if __name__ == "__main__":
    main(np.load(sys.argv[1]), *map(int, sys.argv[2:]))
