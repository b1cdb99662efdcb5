"""The stage contract over Spark Connect, on a server whose default file system is not local.

PySpark allows one kind of session in a process, so jobs/test runs this file on its own.
"""

import copy
import json
from pathlib import Path

import coupledml
import coupledml.spark as stages
import pandas as pd
import pytest
import shared_session
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.tuning import ParamGridBuilder, TrainValidationSplit
from pyspark.sql import SparkSession

GOLDEN = Path(__file__).parents[1] / "resources" / "golden" / "small.csv"
EXPECTED = json.loads(GOLDEN.with_name("expected.json").read_text())["linear"][1]["f"]
FIXED = {"lambdas": [1], "alphaF": 2, "alphaG": 0.5, "standardization": False}
X, W = [f"x{i}" for i in range(1, 9)], [f"w{i}" for i in range(1, 5)]
QUICK = {
    "CoupledAutoClassifier": {"teachers": ["linear"], "students": ["linear"], "lambdas": []},
    "CoupledAutoRegressor": {"teachers": ["linear"], "students": ["linear"]},
    "CoupledDictionaryRegressor": {"lambdas": [1], "numAtoms": 3, "finalFit": "iterate"},
    "CoupledLinearRegression": FIXED,
    "CoupledLogisticRegression": FIXED,
    "CoupledNeuralClassifier": {**FIXED, "hiddenLayersF": [], "maxIter": 5},
    "CoupledNeuralRegressor": {**FIXED, "hiddenLayersG": [], "maxIter": 5},
    "CoupledRandomForestRegressor": {"lambdas": [1], "numTrees": 3, "maxIter": 1},
    "SvmPlusClassifier": {"c": 1, "gamma": 1},
}


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    """The folder that the server sees as /store. It can write nowhere else."""
    return tmp_path_factory.mktemp("store")


@pytest.fixture(scope="module")
def spark(store):
    settings = {
        "spark.jars": Path(coupledml.jar_path()).as_uri(),
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.ui.enabled": False,
        "spark.sql.shuffle.partitions": 2,
        "spark.sql.warehouse.dir": store.as_uri(),
        "spark.hadoop.fs.defaultFS": "viewfs://test/",
        "spark.hadoop.fs.viewfs.mounttable.test.link./store": store.as_uri(),
    }
    session = SparkSession.builder.remote("local[2]").config(map=settings).getOrCreate()
    assert "connect" in type(session).__module__
    yield session
    session.stop()


@pytest.fixture(scope="module")
def table(spark):
    return spark.read.csv(GOLDEN.as_uri(), header=True, inferSchema=True).cache()


@pytest.fixture(scope="module")
def rows(table):
    return stages.ColumnEncoder(inputCols=X, categoricalCols=[]).fit(table).transform(table).cache()


def outputs(model, rows):
    return [
        row.asDict().get("probability", row.prediction) for row in model.transform(rows).head(5)
    ]


def values(stage):
    return {param.name: value for param, value in stage.extractParamMap().items()}


def test_every_learner_is_covered(spark):
    learners = {name for name in stages.__all__ if name.startswith(("Coupled", "Svm"))}
    assert {name for name in learners if not name.endswith("Model")} == {*QUICK, "CoupledRegressor"}
    with pytest.raises(NotImplementedError, match="classic session"):
        stages.CoupledRegressor()


@pytest.mark.parametrize("name", QUICK)
def test_a_stage_fits_saves_loads_and_reports(rows, name):
    stage = getattr(stages, name)(privilegedCols=W, numFolds=0, **QUICK[name])
    stage.setLabelCol("c" if stage.hasParam("threshold") else "y")
    stage.save(f"/store/{name}")
    assert values(type(stage).load(f"/store/{name}")) == values(stage)

    model = stage.fit(rows)
    model.save(f"/store/{name}-model")
    loaded = type(model).load(f"/store/{name}-model")
    assert loaded.getPredictionCol() == "prediction"
    assert values(loaded) == values(model) == values(stage)
    assert outputs(loaded, rows.select("features")) == outputs(model.copy(), rows)
    assert loaded.summary()["rows"] == {"labeled": 40, "unlabeled": 160, "withoutPrivileged": 0}


def test_a_pipeline_keeps_its_verdict_and_coefficients(spark, table, store):
    stage = stages.CoupledLinearRegression(labelCol="y", privilegedCols=W, **FIXED)
    Pipeline(stages=[stages.ColumnEncoder(inputCols=X), stage]).fit(table).save("/store/pipeline")
    assert (store / "pipeline" / "stages").is_dir()
    model = PipelineModel.load("/store/pipeline").stages[1]
    spark.client._delete_ml_cache([model._java_obj.ref_id], evict_only=True)
    assert [model.intercept, *model.coefficients] == pytest.approx(EXPECTED, abs=1e-8)
    assert model.summary()["verdict"] in ("helped", "unclear", "did-not-help")
    assert "Held-out error against" in model.summary()._repr_html_()
    assert coupledml.load("/store/pipeline").summary() == model.summary()


def test_a_tuner_picks_the_lower_error(rows):
    stage = stages.CoupledLogisticRegression(labelCol="c", privilegedCols=W, numFolds=0, **FIXED)
    grid = ParamGridBuilder().addGrid(stage.alphaF, [2.0, 1e9]).build()
    evaluator = stages.LabeledRowsEvaluator(labelCol="c", metricName="logLoss")
    tuned = TrainValidationSplit(
        estimator=stage, estimatorParamMaps=grid, evaluator=evaluator, seed=1
    ).fit(rows)
    best = tuned.validationMetrics.index(min(tuned.validationMetrics))
    assert len(set(tuned.validationMetrics)) == 2
    assert tuned.bestModel.getAlphaF() == grid[best][stage.alphaF]
    assert tuned.bestModel.coefficientMatrix.toArray().shape == (1, 8)


def test_train_takes_a_pandas_frame(spark, store, tmp_path):
    rows = pd.read_csv(GOLDEN).drop(columns="c")[::-1]
    options = {"lambdas": 1, "alpha_f": 2, "alpha_g": 0.5, "no_standardize": True, "folds": 0}
    coupledml.train(rows, "y", W, learner="linear", out="/store/trained", **options)
    assert (store / "trained" / "report.html").is_file()
    model = coupledml.load("/store/trained")
    spark.client._delete_ml_cache([model._fitted._stage._java_obj.ref_id], evict_only=True)
    expected = EXPECTED[0] + rows[X].to_numpy() @ EXPECTED[1:]
    assert model.predict(rows).prediction.to_numpy() == pytest.approx(expected, abs=1e-8)
    assert copy.deepcopy(model).summary() == model.summary()
    checked = model.evaluate(rows, against=model)
    assert checked["quality"]["mae"]["estimate"] == pytest.approx((rows.y - expected).abs().mean())
    assert checked["against"]["difference"]["estimate"] == 0
    model.to_onnx(tmp_path / "model.onnx")
    assert b"x8" in (tmp_path / "model.onnx").read_bytes()
    with pytest.raises(ValueError, match=r"^label= names the column 'z'[^\n]*$"):
        coupledml.train(rows, "z", W)
    with pytest.raises(ValueError, match=r"^The model names the column 'x1'[^\n]*$"):
        model.predict(rows.drop(columns="x1"))


def test_unlabeled_stays_cached(spark):
    shared_session.check_cache(spark)


def test_ctrl_c_stops_train_and_leaves_the_old_model(spark, store, tmp_path):
    shared_session.check_train(spark, tmp_path, store / "stopped" / "m", "/store/stopped/m")


def test_ctrl_c_stops_save_and_leaves_the_old_model(spark, store):
    shared_session.check_save(spark, store / "unsaved" / "m", "/store/unsaved/m")
