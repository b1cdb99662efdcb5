"""Times Model.predict on pandas frames, on the driver and as a Spark job, for ScoringBench."""

import statistics
import timeit
from collections.abc import Callable
from functools import partial

import coupledml
import numpy as np
import pandas as pd
from pyspark.sql import SparkSession


def in_spark(model: coupledml.Model, rows: pd.DataFrame) -> None:
    model.predict(SparkSession.active().createDataFrame(rows)).toArrow()


if __name__ == "__main__":
    rows = pd.DataFrame(np.random.default_rng(0).normal(size=(10_000, 26))).add_prefix("x")
    labels = (np.sin(rows.x0) + rows.x1 * rows.x2 + rows.x25)[:200]
    model = coupledml.train(rows.assign(y=labels)[:2000], "y", "x25", folds=0, quiet=True)
    ways: dict[str, tuple[Callable[[pd.DataFrame], object], int]] = {
        "on the driver": (model.predict, 20),
        "as a Spark job": (partial(in_spark, model), 5),
    }
    for way, (predict, repeats) in ways.items():
        for count in (1, 10_000):
            seconds = timeit.repeat(partial(predict, rows[:count]), number=1, repeat=repeats)
            median = 1e3 * statistics.median(seconds)
            print(f"  auto, 25 columns, {count:,} rows {way}: {median:.1f} ms")
