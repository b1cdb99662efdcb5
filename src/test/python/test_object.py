"""A model is an ordinary Python object: it pickles, takes Polars, and scores without a job."""

import copy
import datetime
import io
import json
import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import coupledml
import coupledml.mlflow
import coupledml.spark as stages
import joblib
import mlflow
import numpy as np
import pandas as pd
import polars as pl
import pytest
from coupledml._pandas import to_arrow
from coupledml._session import to_spark
from pyspark.ml import Pipeline

STORED = Path(__file__).parents[1] / "resources" / "models"
QUICK = {"learner": "linear", "lambdas": 1, "alpha_f": 1, "alpha_g": 1, "folds": 2, "quiet": True}


@pytest.fixture(scope="module")
def rows():
    rng = np.random.default_rng(0)
    x, gap = rng.normal(size=120), np.arange(120) % 7 == 0
    day = [
        datetime.date(2024, 1, 1) + datetime.timedelta(int(k)) for k in rng.integers(99, size=120)
    ]
    return pd.DataFrame(
        {
            "x": x.astype("float32"),
            "count": pd.Series(rng.integers(9, size=120), dtype="Int64").mask(gap),
            "ward": pd.Categorical(rng.choice(["east", "west", None], 120)),
            "day": day,
            "seen": pd.Timestamp("2024-03-01", tz="UTC") + pd.to_timedelta(x * 500, "h").round("s"),
            "price": [f"{value:.2f}".replace(".", ",") for value in rng.normal(size=120)],
            "smoker": x > 1,
            "embedding": list(rng.normal(size=(120, 2))),
            "w": rng.normal(size=120),
            "y": pd.Series(x + rng.normal(size=120)).where(np.arange(120) < 60),
        }
    )


@pytest.fixture(scope="module")
def model(spark, rows):
    return coupledml.train(rows, "y", "w", **QUICK)


def test_pandas_rows_start_no_job_and_score_as_spark_does(spark, model, rows):
    batch = rows.assign(ward="north")
    tracker = spark.sparkContext.statusTracker()
    spark.sparkContext.setJobGroup("few", "")
    with pytest.warns(coupledml.CoupledWarning) as here:
        local = model.predict(batch, interval=0.8, explain=True)
    assert not tracker.getJobIdsForGroup("few")

    with pytest.warns(coupledml.CoupledWarning) as there:
        scored = model.predict(to_spark(spark, to_arrow(batch)), interval=0.8, explain=True)
    added = local.iloc[:, batch.shape[1] :]
    pd.testing.assert_frame_equal(scored.select(*added).toArrow().to_pandas(), added)
    assert tracker.getJobIdsForGroup("few")
    assert str(here[0].message) in [str(said.message) for said in there]
    spark.sparkContext.setLocalProperty("spark.jobGroup.id", None)


def test_polars_goes_in_and_comes_out(model, rows):
    frame = pl.from_pandas(rows)
    assert (frame["ward"].dtype, frame["day"].dtype) == (pl.Categorical, pl.Date)
    scored = coupledml.train(frame, "y", "w", **QUICK).predict(frame)
    assert scored.drop("prediction").equals(frame)
    assert scored["prediction"].to_numpy() == pytest.approx(model.predict(rows)["prediction"])


def test_copies_score_alike(model, rows):
    stream = io.BytesIO()
    joblib.dump(model, stream)
    for twin in (copy.deepcopy(model), joblib.load(io.BytesIO(stream.getvalue()))):
        assert twin.summary().keys() == model.summary().keys()
        assert twin.summary()["heldOut"] == model.summary()["heldOut"]
        assert min(group["rows"] for group in twin.summary()["predictions"]) >= 5
        pd.testing.assert_frame_equal(
            twin.predict(rows, interval=0.8), model.predict(rows, interval=0.8)
        )


def test_a_pickle_is_a_stored_models_files(spark, tmp_path):
    folder = STORED / "v2" / "forest"
    files = Path(shutil.make_archive(tmp_path / "model", "zip", folder, "model")).read_bytes()
    # The pickle that Model writes, with the function named as stored pickles name it.
    stored = b"ccoupledml._model\n_unpickle\n" + pickle.dumps((files,), 3)[2:-1] + b"R."
    expected = pd.read_csv(folder / "scored.csv")
    scored = pickle.loads(stored).predict(expected.drop(columns="prediction"))
    assert scored["prediction"].to_numpy() == pytest.approx(expected["prediction"])


FRESH = """
import json, pickle, sys, mlflow, pandas as pd
rows = pd.read_pickle("rows.pickle")
pipeline = mlflow.pyfunc.load_model(sys.argv[1]).predict(rows[["x"]])
logged = mlflow.pyfunc.load_model(sys.argv[2]).predict(rows)
pickled = pickle.load(open("model.pickle", "rb")).predict(rows)
print(json.dumps([list(pipeline), list(logged["lower"]), list(pickled["prediction"])]))
"""


def test_mlflow_and_pickle_score_in_a_fresh_process(spark, model, rows, tmp_path, monkeypatch):
    """There MLflow starts the session, without our jar."""
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{tmp_path}/mlflow.db")
    monkeypatch.setenv("MLFLOW_DFS_TMP", str(tmp_path / "dfs"))
    monkeypatch.chdir(tmp_path)
    plain = spark.createDataFrame(rows[["x", "w", "y"]])
    learner = stages.CoupledLinearRegression(labelCol="y", privilegedCols=["w"], numFolds=2)
    fitted = Pipeline(stages=[stages.ColumnEncoder(inputCols=["x"]), learner]).fit(plain)
    with mlflow.start_run():
        uris = [
            mlflow.spark.log_model(fitted, "pipeline", pip_requirements=[]).model_uri,
            coupledml.mlflow.log_model(
                model, name="f", interval=0.8, pip_requirements=[]
            ).model_uri,
        ]
    rows.to_pickle("rows.pickle")
    Path("model.pickle").write_bytes(pickle.dumps(model))
    bare = {name: value for name, value in os.environ.items() if "PYSPARK_GATEWAY" not in name}
    ran = subprocess.run([sys.executable, "-c", FRESH, *uris], env=bare, capture_output=True)
    assert ran.returncode == 0, ran.stderr.decode()[-3000:]

    pipeline, lower, predictions = json.loads(ran.stdout.splitlines()[-1])
    expected = model.predict(rows, interval=0.8)
    assert pipeline == pytest.approx([row.prediction for row in fitted.transform(plain).collect()])
    assert (lower, predictions) == (list(expected["lower"]), list(expected["prediction"]))
