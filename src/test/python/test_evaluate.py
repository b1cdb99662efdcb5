"""`Model.evaluate` on each kind of frame, against scikit-learn's metrics."""

import json
import pickle

import coupledml
import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn import metrics

QUICK = {"learner": "logistic", "lambdas": 1, "alpha_f": 1, "alpha_g": 1, "folds": 2, "quiet": True}


def table(seed):
    rng = np.random.default_rng(seed)
    x, w = rng.normal(size=(2, 300))
    y = (x + w + 0.3 * rng.normal(size=300) > 0).astype(int)
    return pd.DataFrame({"x": x, "w": w, "y": y, "site": rng.choice(["a", "b"], 300)})


@pytest.fixture(scope="module")
def model(spark):
    return coupledml.train(table(0), "y", "w", features="x", keep_teacher=True, **QUICK)


def test_each_kind_of_frame_gives_the_metrics_of_scikit_learn(spark, model):
    rows = table(1)
    scored = model.predict(rows, threshold=0.3)
    assert (scored.prediction == (scored.probability > 0.3)).all()
    for frame in (rows, pl.from_pandas(rows), spark.createDataFrame(rows)):
        quality = model.evaluate(frame, threshold=0.3)["quality"]
        assert quality["auc"]["estimate"] == pytest.approx(
            metrics.roc_auc_score(rows.y, scored.probability)
        )
        assert quality["recall"]["estimate"] == pytest.approx(
            metrics.recall_score(rows.y, scored.prediction)
        )


def test_a_model_is_compared_with_another_and_the_result_is_written(model, tmp_path):
    result = model.evaluate(table(1), against=model, by="site", out=tmp_path / "checked")
    assert result["against"]["difference"]["estimate"] == 0
    assert result["against"]["verdict"] == "unclear"
    assert [segment["value"] for segment in result["segments"]] == ["a", "b"]
    assert json.loads((tmp_path / "checked" / "evaluation.json").read_text()) == result
    assert pickle.loads(pickle.dumps(result)).to_html() == result.to_html()
    with pytest.raises(ValueError, match="weight= names the column 'nothing'"):
        model.evaluate(table(1), weight="nothing")


def test_an_alarm_is_raised_without_labels_and_holds_the_figures(model):
    rows = table(1).drop(columns="y")
    assert not model.evaluate(rows, fail_on_alarm=True)["alarm"]
    with pytest.raises(coupledml.AlarmError, match="expected error") as raised:
        model.evaluate(rows.assign(w=-4 * rows.x), fail_on_alarm=True)
    assert raised.value.evaluation["expected"]["errorRatio"]["low"] > 1
