"""Prints scikit-learn's seconds for two dictionaries, for `jobs/bench dictionary`.

For projections that is two matching pursuits. For RBF atoms it includes evaluating them.
"""

import sys
import time

import numpy as np
from sklearn.linear_model import OrthogonalMatchingPursuit
from sklearn.metrics.pairwise import rbf_kernel


def main(rows: int, atoms: int, rounds: int) -> None:
    random = np.random.default_rng(0)
    z = random.normal(size=(rows, 100))
    y = z @ random.normal(size=100) + random.normal(size=rows)
    pursuit = OrthogonalMatchingPursuit(n_nonzero_coefs=rounds)
    views = [z[:, :80].copy(), z]
    linear = radial = 0.0
    for view in views:
        values = view @ random.normal(size=(view.shape[1], atoms))
        start = time.perf_counter()
        pursuit.fit(values, y)
        linear += time.perf_counter() - start
    for view in views:
        start = time.perf_counter()
        pursuit.fit(rbf_kernel(view, view[:atoms], gamma=0.5 / view.shape[1]), y)
        radial += time.perf_counter() - start
    print(linear, radial)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
