"""A label of pandas' category dtype."""

import pickle

import coupledml
import numpy as np
import pandas as pd
import polars as pl
import pytest

QUICK = {"learner": "logistic", "lambdas": 1, "alpha_f": 1, "alpha_g": 1, "quiet": True}
GRADES = ["awful", "poor", "fair", "good", "excellent"]

pytestmark = pytest.mark.usefixtures("spark")


@pytest.fixture(scope="module")
def rows():
    """No row has the first grade."""
    random = np.random.default_rng(0)
    x, w = random.normal(size=(2, 200))
    grade = pd.cut(x + 0.3 * w, [-99, -9, -0.7, 0, 0.7, 9], labels=GRADES)
    frame = pd.DataFrame({"x": x, "w": w, "site": random.integers(3, size=200), "grade": grade})
    return frame.assign(grade=frame.grade[:120])


def test_an_ordered_label_keeps_its_order(rows):
    model = coupledml.train(rows, "grade", "w", folds=2, **QUICK)
    assert model.summary()["job"]["classes"] == ["excellent", "fair", "good", "poor"]
    page = model.summary().to_html()
    assert all(f"{k}. {GRADES[k]}" in page for k in range(1, 5))
    shares = page[page.index("share over the whole table") :]
    assert sorted(GRADES[1:], key=lambda grade: shares.index(f">{grade}<")) == GRADES[1:]

    scored = pickle.loads(pickle.dumps(model)).predict(rows)
    assert scored.prediction.dtype == rows.grade.dtype
    likeliest = scored.filter(like="probability_").idxmax(axis=1).str.removeprefix("probability_")
    assert list(scored.prediction) == list(likeliest)
    assert list(scored.prediction >= "good") == list(likeliest.isin(["good", "excellent"]))
    assert model.predict(pl.from_pandas(rows))["prediction"].dtype == pl.Enum(GRADES)


def test_the_order_of_an_enum_does_not_choose_the_positive_class(rows):
    level = pl.Series(np.where(rows.x > 0, "high", "low"), dtype=pl.Enum(["low", "high"]))
    frame = pl.from_pandas(rows).with_columns(grade=level)
    model = coupledml.train(frame, "grade", "w", folds=0, **QUICK)
    assert model.summary()["job"]["positive"] == "low"
    assert model.predict(frame)["prediction"].dtype == level.dtype


def test_the_categorical_columns_of_a_job_file_stay(rows, tmp_path):
    job = tmp_path / "job.conf"
    job.write_text("categorical = [site]")
    numbered = rows.assign(grade=rows.grade.cat.rename_categories([0.5, 1.5, 2.5, 3.5, 4.5]))
    summary = coupledml.train(numbered, "grade", "w", job=job, folds=0, **QUICK).summary()
    assert "site=2" in summary["details"]["f"][0]["columns"]
    assert summary["job"]["classes"] == ["1.5", "2.5", "3.5", "4.5"]
