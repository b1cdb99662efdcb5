"""The Python stages, as installed from the wheel."""

import json
import pickle
import subprocess
import sys
from pathlib import Path

import coupledml.spark as stages
import pytest
from coupledml.spark._connect import defaults
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.regression import LinearRegression
from pyspark.ml.tuning import CrossValidator, ParamGridBuilder

RESOURCES = Path(__file__).parents[1] / "resources"
GOLDEN = RESOURCES / "golden" / "small.csv"
EXPECTED = json.loads(GOLDEN.with_name("expected.json").read_text())["linear"][1]["f"]
FIXED = {"lambdas": [1], "alphaF": 2, "alphaG": 0.5, "standardization": False}


@pytest.fixture(scope="module")
def table(spark):
    return spark.read.csv(str(GOLDEN), header=True, inferSchema=True)


def assembler():
    return VectorAssembler(inputCols=[f"x{i}" for i in range(1, 9)], outputCol="features")


def linear():
    return stages.CoupledLinearRegression(
        labelCol="y", privilegedCols=["w1", "w2", "w3", "w4"], **FIXED
    )


@pytest.mark.parametrize("name", [name for name in stages.__all__ if name != "Summary"])
def test_params_equal_javas(spark, name):
    ours = {param.name: param.doc for param in getattr(stages, name)().params}
    java = {
        param.name(): param.doc() for param in getattr(spark._jvm.coupledml.spark, name)().params()
    }
    assert ours == java


def test_a_pipeline_fits_saves_and_loads_in_both_languages(spark, table, tmp_path):
    Pipeline(stages=[assembler(), linear()]).save(str(tmp_path / "unfitted"))
    Pipeline.load(str(tmp_path / "unfitted")).fit(table).save(str(tmp_path / "fitted"))
    model = PipelineModel.load(str(tmp_path / "fitted")).stages[1]
    assert [model.intercept, *model.coefficients] == pytest.approx(EXPECTED, abs=1e-8)
    assert model.getLambdas() == [1.0]
    assert model.summary()["rows"]["labeled"] == 40
    assert "Held-out error against" in model.summary()._repr_html_()
    in_java = spark._jvm.org.apache.spark.ml.PipelineModel.load(str(tmp_path / "fitted"))
    assert in_java.stages()[1].intercept() == model.intercept


@pytest.mark.parametrize(
    "folder",
    sorted((RESOURCES / "models" / "v1").glob("*/model")),
    ids=lambda path: path.parent.name,
)
def test_what_the_command_line_saved_loads(folder):
    report = json.loads(folder.with_name("report.json").read_text())
    assert PipelineModel.load(str(folder)).stages[1].summary()["chosen"] == report["chosen"]


def test_cross_validator_tunes_a_stage(table):
    stage = linear().setNumFolds(0)
    grid = ParamGridBuilder().addGrid(stage.alphaF, [2.0, 1e9]).build()
    evaluator = stages.LabeledRowsEvaluator(labelCol="y")
    tuner = CrossValidator(
        estimator=stage, estimatorParamMaps=grid, evaluator=evaluator, numFolds=2
    )
    tuned = tuner.fit(assembler().transform(table))
    assert len(set(tuned.avgMetrics)) == 2
    assert (
        tuned.bestModel.getAlphaF()
        == grid[tuned.avgMetrics.index(min(tuned.avgMetrics))][stage.alphaF]
    )


def test_any_regressor_survives_saving(table, tmp_path):
    stage = stages.CoupledRegressor(
        regressorF=LinearRegression(regParam=0.3),
        labelCol="y",
        privilegedCols=["w1"],
        method="twoStage",
        numFolds=0,
    )
    stage.save(str(tmp_path / "stage"))
    loaded = stages.CoupledRegressor.load(str(tmp_path / "stage"))
    assert loaded.getRegressorF().getRegParam() == 0.3
    rows = assembler().transform(table)
    assert loaded.fit(rows).transform(rows).select("prediction").distinct().count() == 200


def test_a_grid_reaches_the_inner_regressor(table):
    def stage(inner):
        return stages.CoupledRegressor(
            regressorF=inner, labelCol="y", privilegedCols=["w1"], method="labeledOnly", numFolds=0
        )

    rows = assembler().transform(table)
    inner = LinearRegression(regParam=0.3)
    tuned = Pipeline(stages=[stage(inner)]).fit(rows, {inner.regParam: 50.0})
    direct = stage(LinearRegression(regParam=50.0)).fit(rows)
    expected = direct.transform(rows).first().prediction
    assert tuned.transform(rows).first().prediction == pytest.approx(expected, abs=1e-9)
    assert inner.getRegParam() == 0.3


def test_the_installed_command_runs_outside_the_checkout(tmp_path):
    command = [
        Path(sys.executable).with_name("coupledml"),
        "train",
        "--data",
        GOLDEN,
        "--label",
        "y",
    ]
    options = "--privileged w* --ignore c --lambda 1 --alpha-f 2 --alpha-g 0.5"
    options += " --no-standardize --out model"
    subprocess.run([*command, *options.split()], cwd=tmp_path, check=True, timeout=300)
    report = (tmp_path / "model" / "report.json").read_text()
    assert '"coupledml train --data' in report
    f = json.loads(report)["details"]["f"]
    assert [f["intercept"], *f["coefficients"]] == pytest.approx(EXPECTED, abs=1e-8)


@pytest.mark.parametrize(
    "name", [n for n in stages.__all__ if not n.endswith(("Summary", "Model", "CoupledRegressor"))]
)
def test_the_defaults_for_connect_equal_javas(spark, name):
    in_java = {
        param.name: value if isinstance(value, int | float | str) else list(value)
        for param, value in getattr(stages, name)().extractParamMap().items()
    }
    assert defaults(getattr(stages, name)) == in_java


def test_the_evaluator_knows_each_metrics_direction(spark):
    for metric in "rmse mse mae r2 accuracy f1 logLoss areaUnderROC areaUnderPR".split():
        evaluator = stages.LabeledRowsEvaluator(metricName=metric)
        assert evaluator.isLargerBetter() == evaluator._to_java().isLargerBetter()


def test_a_summary_renders_its_page_only_when_shown(table):
    summary = linear().setNumFolds(0).fit(assembler().transform(table)).summary()
    assert callable(summary._page)
    copied = pickle.loads(pickle.dumps(summary))
    assert copied == summary
    assert copied.to_html().lower().startswith("<!doctype html>")
