"""Times Model.predict on pandas frames, on the driver and as a Spark job, for ScoringBench."""

import statistics
import timeit
from functools import partial

import coupledml
import coupledml._model
import numpy as np
import pandas as pd

if __name__ == "__main__":
    rows = pd.DataFrame(np.random.default_rng(0).normal(size=(10_000, 26))).add_prefix("x")
    labels = (np.sin(rows.x0) + rows.x1 * rows.x2 + rows.x25)[:200]
    model = coupledml.train(rows.assign(y=labels)[:2000], "y", "x25", folds=0, quiet=True)
    for way, repeats in (("on the driver", 20), ("as a Spark job", 5)):
        for count in (1, 10_000):
            seconds = timeit.repeat(partial(model.predict, rows[:count]), number=1, repeat=repeats)
            median = 1e3 * statistics.median(seconds)
            print(f"  auto, 25 columns, {count:,} rows {way}: {median:.1f} ms")
        coupledml._model.MOST_LOCAL_CELLS = 0
