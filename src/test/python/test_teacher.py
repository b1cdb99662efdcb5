"""The kept teacher, the mean label and the segments, from Python."""

import pickle

import coupledml
import numpy as np
import pandas as pd
import pytest
from coupledml.spark import CoupledLinearRegression
from pyspark.ml.feature import VectorAssembler

pytestmark = pytest.mark.usefixtures("spark")


@pytest.fixture(scope="module")
def table():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(300, 2)), columns=["x", "w"])
    frame["ward"] = ["east", "west"] * 150
    frame["truth"] = frame.x + 2 * frame.w + 0.1 * random.normal(size=300)
    return frame.assign(y=frame.truth[:60])


def test_the_teacher_stays_out_of_everything_but_the_folder_of_train(table, tmp_path):
    model = coupledml.train(
        table,
        "y",
        "w",
        features="x",
        learner="linear",
        keep_teacher=True,
        by="ward",
        labeled_rows="random",
        out=tmp_path / "trained",
        quiet=True,
    )
    filled = model.teacher.predict(table)
    assert (filled.prediction - table.truth).std() < 0.2
    assert [segment["value"] for segment in model.summary()["segments"]] == ["east", "west"]
    mean = model.summary()["population"][0]
    assert mean["low"] < table.truth.mean() < mean["high"]

    assert coupledml.load(tmp_path / "trained").teacher.predict(table).equals(filled)
    assert pickle.loads(pickle.dumps(model)).teacher is None
    model.save(tmp_path / "saved")
    assert not (tmp_path / "saved" / "teacher").exists()


def test_a_stage_gives_its_teacher_as_a_pipeline(spark, table):
    rows = VectorAssembler(inputCols=["x"], outputCol="features").transform(
        spark.createDataFrame(table)
    )
    stage = CoupledLinearRegression(labelCol="y", privilegedCols=["w"], keepTeacher=True)
    filled = stage.fit(rows).teacher().transform(rows).select("prediction", "truth").toPandas()
    assert (filled.prediction - filled.truth).std() < 0.2
