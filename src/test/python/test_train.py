"""`coupledml.train` on pandas and Spark frames."""

import json
import os
import subprocess
import sys
from pathlib import Path

import coupledml
import coupledml.spark as stages
import numpy as np
import pandas as pd
import pytest
import shared_session
from pyspark.ml import Pipeline, PipelineModel

RESOURCES = Path(__file__).parents[1] / "resources"
GOLDEN = RESOURCES / "golden" / "small.csv"
EXPECTED = json.loads(GOLDEN.with_name("expected.json").read_text())["linear"][1]["f"]
RIDGES = {"lambdas": [1], "alpha_f": 2, "alpha_g": 0.5, "folds": 0, "quiet": True}
FIXED = {"learner": "linear", "no_standardize": True, **RIDGES}

pytestmark = pytest.mark.usefixtures("spark")


@pytest.fixture(scope="module")
def golden():
    return pd.read_csv(GOLDEN).drop(columns="c")


@pytest.fixture(scope="module")
def model(spark, golden):
    return coupledml.train(golden, label="y", privileged="w*", **FIXED)


def exact(rows):
    return EXPECTED[0] + rows[[f"x{i}" for i in range(1, 9)]].to_numpy() @ EXPECTED[1:]


def test_predict_keeps_the_index_the_order_and_the_other_columns(model, golden):
    rows = golden.sample(30_000, replace=True, random_state=0).assign(other=object())
    scored = model.predict(rows)
    pd.testing.assert_frame_equal(scored.drop(columns="prediction"), rows)
    assert scored.prediction.to_numpy() == pytest.approx(exact(rows), abs=1e-8)


def test_spark_frames_and_a_frame_of_unlabeled_rows(spark, golden):
    labeled = spark.createDataFrame(golden[golden.y.notna()])
    rest = golden[golden.y.isna()].assign(y=1e6)
    model = coupledml.train(labeled, "y", ["w1", "w2", "w3", "w4"], unlabeled=rest, **FIXED)
    scored = model.predict(labeled.drop("w1")).toPandas()
    assert scored.prediction.to_numpy() == pytest.approx(exact(scored), abs=1e-8)
    assert not [table for table in spark.catalog.listTables() if "coupledml" in table.name]


def test_pandas_types_train_as_their_parquet_file_does(spark, golden, tmp_path):
    gap = np.arange(200) % 9 == 0
    seen = pd.Timestamp("2024-03-01", tz="Europe/Paris") + pd.to_timedelta(golden.x3 * 50, "D")
    rows = pd.DataFrame(
        {
            "sick": (golden.y > 0).astype("boolean").mask(golden.y.isna()),
            "w": golden.w1,
            "count": (golden.x1 * 3).round().astype("Int64").mask(gap),
            "code": pd.Categorical(np.where(golden.x2 > 0, 7, np.where(golden.x2 > -1, 2, 30))),
            "seen": seen.mask(gap),
            "stay": pd.to_timedelta(golden.x4.abs(), "h"),
            "ward": pd.Series(np.where(golden.x5 > 1, "east", "west"), dtype=object).mask(
                gap, None
            ),
            "smoker": golden.x6 > 1,
            "small": golden.x7.abs().astype("uint8"),
        }
    ).set_axis([f"p{i}" for i in range(200)])
    rows.to_parquet(tmp_path / "rows.parquet")
    flags = "--label sick --privileged w --lambda 1 --alpha-f 2 --alpha-g 0.5 --folds 0 --quiet"
    command = ["train", *flags.split(), f"--data={tmp_path}/rows.parquet", f"--out={tmp_path}/m"]
    jvm = spark._jvm
    jvm.coupledml.cli.Main.main(stages.ColumnEncoder._new_java_array(command, jvm.String))

    ours = coupledml.train(rows, "sick", "w", learner="logistic", **RIDGES)
    theirs = coupledml.load(tmp_path / "m")
    assert ours.summary()["details"]["f"]["columns"] == theirs.summary()["details"]["f"]["columns"]
    assert "code=30" in ours.summary()["details"]["f"]["columns"]
    pd.testing.assert_frame_equal(ours.predict(rows), theirs.predict(rows), atol=1e-6)


def test_a_saved_model_is_the_folder_of_train(spark, model, golden, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model.save("clinic")
    Path("clinic/notes.txt").write_text("mine")
    with pytest.raises(ValueError, match="already exists.*add overwrite=True"):
        model.save("clinic")
    with pytest.raises(ValueError, match="already exists"):
        coupledml.train(golden, "no such label", "w*", out="clinic")
    loaded = coupledml.load("clinic")
    loaded.save("clinic", overwrite=True)
    assert Path("clinic/notes.txt").read_text() == "mine"
    assert json.loads(Path("clinic/report.json").read_text()) == loaded.summary()
    assert Path("clinic/report.html").read_text() == loaded.summary().to_html()
    assert loaded.summary()["heldOut"] == model.summary()["heldOut"]

    loaded.to_onnx("a.onnx")
    coupledml.to_onnx(PipelineModel.load(str(tmp_path / "clinic/model")), "b.onnx")
    assert Path("a.onnx").read_bytes() == Path("b.onnx").read_bytes()
    assert b"x8" in Path("a.onnx").read_bytes()
    with pytest.raises(ValueError, match="already exists"):
        loaded.to_onnx("a.onnx")

    columns = golden.filter(regex="^x")
    by_sql = spark.createDataFrame(columns).selectExpr(loaded.to_sql()).collect()
    assert [row[0] for row in by_sql] == pytest.approx(list(loaded.predict(columns)["prediction"]))
    assert '"x8"' in loaded.to_sql("ansi")
    with pytest.raises(ValueError, match="no SQL dialect 'mysql'"):
        loaded.to_sql("mysql")


def test_a_pipeline_on_raw_columns_loads_too(spark, golden, tmp_path):
    rows = spark.createDataFrame(golden)
    encoder = stages.ColumnEncoder(inputCols=["x1", "x2"])
    learner = stages.CoupledLinearRegression(labelCol="y", privilegedCols=["w1"], numFolds=2)
    fitted = Pipeline(stages=[encoder, learner]).fit(rows)
    fitted.save(str(tmp_path / "fitted"))
    scored = coupledml.load(tmp_path / "fitted").predict(golden)
    assert list(scored.prediction) == [row.prediction for row in fitted.transform(rows).collect()]


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda rows: rows.rename(columns={"y": "yy"}), {}, "Did you mean 'yy'"),
        (lambda rows: rows.assign(x1=[*rows.x1[1:], "many"]), {}, "'x1' should hold numbers"),
        (lambda rows: rows.assign(x2=np.inf), {}, "'x2' holds an infinite value"),
        (lambda rows: rows.assign(k=-1), {"weight": "k"}, "negative value"),
        (lambda rows: rows.rename(columns={"x1": "x2"}), {}, "two columns named 'x2'"),
        (lambda rows: rows[:0], {}, "no rows"),
        (lambda rows: rows.to_numpy(), {}, "not a ndarray"),
        (lambda rows: rows, {"grup": "x1"}, "Did you mean 'group'"),
        (lambda rows: rows, {"sheet": "a"}, "does not apply to a frame"),
    ],
)
def test_bad_input_is_a_value_error(golden, change, options, message):
    with pytest.raises(ValueError, match=message) as caught:
        coupledml.train(change(golden), "y", "w*", **FIXED, **options)
    assert "Exception" not in str(caught.value)
    assert "\n" not in str(caught.value)


def test_a_job_file_gives_what_the_keywords_leave_open(golden, tmp_path):
    job = tmp_path / "job.conf"
    job.write_text(f'label = x1, folds = 3, no-standardize = true, out = "{tmp_path}/m"')
    options = {**RIDGES, "lambdas": np.array([1.0]), "set": {"maxIter": np.int64(7)}, "nu": None}
    model = coupledml.train(golden, "y", "w*", job=job, learner="linear", **options)
    assert model.predict(golden).prediction.to_numpy() == pytest.approx(exact(golden), abs=1e-8)
    stage = PipelineModel.load(str(tmp_path / "m" / "model")).stages[1]
    assert (stage.getNumFolds(), stage.getMaxIter()) == (0, 7)


def test_predict_warns_and_refuses(model, golden):
    with pytest.warns(coupledml.CoupledWarning, match="'x1' holds a value far outside") as said:
        model.predict(golden.assign(x1=1e6))
    assert said[0].filename == __file__
    with pytest.raises(ValueError, match="'x3'"):
        model.predict(golden.drop(columns="x3"))
    with pytest.raises(ValueError, match="already has a column 'prediction'"):
        model.predict(golden.assign(prediction=0))
    assert "new_prediction" in model.predict(golden.assign(prediction=0), prefix="new_")


def test_an_empty_batch_gives_an_empty_frame(spark, model, golden):
    pd.testing.assert_frame_equal(model.predict(golden[:0]), model.predict(golden[:1])[:0])
    untyped = model.predict(pd.DataFrame(columns=golden.columns))
    assert (list(untyped), len(untyped)) == ([*golden, "prediction"], 0)
    scored = model.predict(spark.range(0).selectExpr(*(f"id x{i}" for i in range(1, 9))))
    assert (scored.columns[-1], scored.collect()) == ("prediction", [])


def test_classes_vectors_and_numbered_columns(golden):
    rows = pd.DataFrame({0: golden.w1, 1: golden.x1, 2: list(golden[["x2", "x3"]].to_numpy())})
    rows[3] = pd.cut(golden.y, 3, labels=[0.5, 1.5, 2.5])
    model = coupledml.train(rows, 3, [0], learner="logistic", **RIDGES)
    scored = model.predict(rows)
    assert list(scored)[4:] == ["prediction", *(f"probability_{k}.5" for k in range(3))]
    assert (scored.prediction == rows[3].astype(float))[rows[3].notna()].mean() > 0.5
    pd.testing.assert_frame_equal(model.predict(rows[:0]), scored[:0])
    with pytest.raises(ValueError, match="names the column '1', which the frame does not have"):
        model.predict(rows.drop(columns=1))
    rows[2] = [[1.0]] * 200
    with pytest.raises(ValueError, match="^In the frame: Column '2' must hold vectors of size 2"):
        model.predict(rows)


def test_a_missing_java_is_named(tmp_path):
    script = "import coupledml; coupledml.load('anything')"
    bare = {**os.environ, "JAVA_HOME": str(tmp_path)}
    ran = subprocess.run([sys.executable, "-c", script], env=bare, capture_output=True, text=True)
    assert "RuntimeError: coupledml needs Java 17" in ran.stderr


def test_a_java_that_is_too_new_for_spark_is_named(tmp_path):
    java = tmp_path / "bin" / "java"
    java.parent.mkdir()
    java.write_text("#!/bin/sh\necho 'openjdk version \"25.0.2\"' >&2\nexit 1\n")
    java.chmod(0o755)
    script = "import coupledml, pyspark; pyspark.__version__ = '4.0.1'; coupledml.load('anything')"
    newest = {"PATH": os.environ["PATH"], "JAVA_HOME": str(tmp_path)}
    ran = subprocess.run([sys.executable, "-c", script], env=newest, capture_output=True, text=True)
    assert "RuntimeError: This version of Spark does not run on this Java" in ran.stderr


def test_unlabeled_stays_cached(spark):
    shared_session.check_cache(spark)


def test_ctrl_c_stops_train_and_leaves_the_old_model(spark, tmp_path):
    out = tmp_path / "models" / "m"
    shared_session.check_train(spark, tmp_path, out, out)


def test_ctrl_c_stops_save_and_leaves_the_old_model(spark, tmp_path):
    out = tmp_path / "models" / "m"
    shared_session.check_save(spark, out, out)


def test_ctrl_c_stops_a_stage(spark, tmp_path):
    shared_session.check_fit(spark, tmp_path)


def test_intervals_and_contributions_come_with_the_predictions():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(300, 3)), columns=["a", "b.c", "w"])
    truth = frame["a"] - frame["b.c"] + frame["w"]
    model = coupledml.train(frame.assign(y=truth[:100]), "y", "w", learner="linear", quiet=True)

    scored = model.predict(frame, interval=0.8, explain=True)
    parts = scored[["baseline", "contribution_a", "contribution_b.c"]]
    assert parts.sum(axis=1).to_numpy() == pytest.approx(scored["prediction"].to_numpy())
    assert 0.7 < truth.between(scored["lower"], scored["upper"]).mean() < 0.9


def test_a_time_with_a_zone_is_never_taken_for_a_local_time(golden):
    seen = pd.Timestamp("2024-03-01", tz="Asia/Tokyo") + pd.to_timedelta(golden.index * 7, "h")
    rows = golden[["y", "w1"]].assign(seen=seen.tz_localize(None))
    model = coupledml.train(rows, "y", "w1", local_time="seen", **FIXED)
    with_offsets = rows.assign(seen=pd.Series(list(seen), dtype=object))
    assert model.predict(with_offsets).prediction.equals(model.predict(rows).prediction)
    with pytest.raises(ValueError, match="'seen'"):
        model.predict(rows.assign(seen=seen))
