"""Prints the seconds of two scikit-learn matching pursuits, for `jobs/bench dictionary`."""

import sys
import time

import numpy as np
from sklearn.linear_model import OrthogonalMatchingPursuit


def main(rows: int, atoms: int, rounds: int) -> None:
    random = np.random.default_rng(0)
    x = random.normal(size=(rows, 100))
    values = x @ random.normal(size=(100, atoms))
    y = x @ random.normal(size=100) + random.normal(size=rows)
    times = []
    for _ in range(3):
        start = time.perf_counter()
        OrthogonalMatchingPursuit(n_nonzero_coefs=rounds).fit(values, y)
        times.append(time.perf_counter() - start)
    print(2 * np.median(times))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
