"""The oldest PySpark that we require. jobs/test runs this file with that one on the path."""

import pickle

import coupledml
import coupledml.spark as stages
import numpy as np
import pandas as pd
import pyspark
import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.sql import SparkSession


def test_a_session_without_the_jar_trains_saves_and_scores(tmp_path):
    assert pyspark.__version__ == "4.0.0"
    spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", False).getOrCreate()
    rows = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 2)), columns=["x", "w"])
    rows["y"] = (3 * rows.x + rows.w)[:50]
    model = coupledml.train(rows, "y", "w", folds=0, out=tmp_path / "model", quiet=True)
    expected = pickle.loads(pickle.dumps(model)).predict(rows).prediction
    assert np.corrcoef(expected, rows.x)[0, 1] > 0.95

    frame = spark.createDataFrame(rows.to_numpy().tolist(), ["x", "w", "y"])
    for scored in (
        model.predict(frame),
        PipelineModel.load(str(tmp_path / "model" / "model")).transform(frame),
    ):
        assert [row.prediction for row in scored.collect()] == pytest.approx(expected)
    learner = stages.CoupledLinearRegression(labelCol="y", privilegedCols=["w"], numFolds=2)
    fitted = Pipeline(stages=[stages.ColumnEncoder(inputCols=["x"]), learner]).fit(frame)
    assert fitted.stages[1].coefficients[0] == pytest.approx(3, abs=0.5)
