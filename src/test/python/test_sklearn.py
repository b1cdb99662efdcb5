"""`coupledml.sklearn`, with scikit-learn's tools and SHAP."""

import pickle

import coupledml
import joblib
import matplotlib
import numpy as np
import pandas as pd
import polars as pl
import pytest
import sklearn
from coupledml.sklearn import CoupledTrainingClassifier, CoupledTrainingRegressor, LabeledKFold
from sklearn.base import clone
from sklearn.calibration import CalibrationDisplay
from sklearn.exceptions import NotFittedError
from sklearn.inspection import permutation_importance
from sklearn.metrics import balanced_accuracy_score, r2_score
from sklearn.model_selection import GridSearchCV, TunedThresholdClassifierCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

matplotlib.use("Agg")
pytestmark = [
    pytest.mark.usefixtures("spark"),
    pytest.mark.filterwarnings("ignore::coupledml.CoupledWarning"),
]

QUICK = {"lambdas": 1, "alpha_f": 1, "alpha_g": 1, "folds": 0}
RANDOM = np.random.default_rng(0)
# The index is shuffled, because y, the weights and the groups must join the rows by position.
X = pd.DataFrame(RANDOM.normal(size=(200, 3)), RANDOM.permutation(200), ["a", "w", "b"])
TRUTH = (3 * X.a + X.w + 0.1 * RANDOM.normal(size=200)).rename("score")
LABELED = np.arange(200) < 80
Y = TRUTH.where(LABELED)
SICK = (TRUTH > 0).map({True: "ill", False: "well"})


def regressor(privileged=("w",), **params):
    return CoupledTrainingRegressor(privileged, learner="linear", **(QUICK | params))


def classifier(privileged=("w",), **params):
    return CoupledTrainingClassifier(privileged, learner="logistic", **(QUICK | params))


@pytest.fixture(scope="module")
def numbers(spark):
    return regressor().fit(X, Y)


@pytest.fixture(scope="module")
def classes(spark):
    return classifier().fit(X, SICK.where(LABELED, None))


def test_the_model_is_that_of_train_with_its_weights_and_groups():
    weights, groups = RANDOM.integers(0, 4, 200), np.where(LABELED, np.arange(200) // 4, np.nan)
    options = {**QUICK, "folds": 2}
    rows = X.assign(score=Y, k=weights, g=groups)
    trained = coupledml.train(
        rows, "score", "w", learner="linear", weight="k", group="g", seed=3, quiet=True, **options
    )
    fitted = regressor(random_state=3, **options).fit(X, Y, sample_weight=weights, groups=groups)
    assert fitted.predict(X) == pytest.approx(trained.predict(X).prediction.to_numpy())
    for key in ("label", "rows", "features", "privileged", "explanation"):
        assert fitted.model_.summary()[key] == trained.summary()[key]
    assert fitted.model_.summary()["gain"] == pytest.approx(trained.summary()["gain"])


def test_predict_finds_its_columns_by_name_and_needs_no_others(numbers):
    expected = numbers.predict(X)
    assert r2_score(TRUTH, expected) > 0.8
    assert list(numbers.predict(X[["b", "a"]].assign(prediction=0))) == list(expected)
    assert list(pickle.loads(pickle.dumps(numbers)).predict(X)) == list(expected)
    with pytest.warns(UserWarning, match="matched by position"):
        assert list(numbers.predict(X[["a", "b"]].to_numpy())) == list(expected)
    with pytest.warns(coupledml.CoupledWarning, match="far outside") as said:
        numbers.predict(X.assign(a=1e6))
    assert said[0].filename == __file__
    with pytest.raises(ValueError, match="'a'"):
        numbers.predict(X[["w", "b"]])


def test_an_array_may_lack_its_privileged_columns_at_prediction(numbers):
    fitted = regressor(privileged=[-2]).fit(X.to_numpy(), [*Y[:80], *[None] * 120])
    assert fitted.privileged_ == ["x1"]
    for rows in (X, X[["a", "b"]]):
        assert fitted.predict(rows.to_numpy()) == pytest.approx(numbers.predict(X))


def test_a_polars_frame_gives_the_model_of_a_pandas_frame(classes):
    rows = pl.from_pandas(X)
    fitted = classifier().fit(rows, pl.Series([*SICK[:80], *[None] * 120]))
    assert fitted.predict_proba(rows.drop("w")) == pytest.approx(classes.predict_proba(X))


def test_score_counts_only_the_labeled_rows(numbers):
    assert numbers.score(X, Y) == pytest.approx(r2_score(Y[:80], numbers.predict(X[:80])))
    with pytest.raises(ValueError, match="LabeledKFold"):
        numbers.score(X[80:], Y[80:])


@pytest.mark.parametrize(
    ("y", "unlabeled_value", "expected"),
    [
        (np.where(LABELED, SICK == "well", -1), -1, np.array([0, 1])),
        (np.where(LABELED, SICK == "well", -1.0), "-1", np.array([0.0, 1.0])),
        ((SICK == "well").astype("boolean").where(LABELED), None, np.array([False, True])),
        # `train` would take "yes" for the positive class, and scikit-learn takes the last.
        (
            np.where(LABELED, np.where(SICK == "ill", "Yes", "no"), "-1"),
            -1,
            np.array(["Yes", "no"]),
        ),
    ],
)
def test_every_spelling_of_two_classes_gives_one_model(classes, y, unlabeled_value, expected):
    fitted = classifier(unlabeled_value=unlabeled_value).fit(X, y)
    assert (list(fitted.classes_), fitted.classes_.dtype.kind) == ([*expected], expected.dtype.kind)
    assert fitted.predict_proba(X) == pytest.approx(classes.predict_proba(X), abs=1e-5)
    assert list(fitted.predict(X)) == list(expected[(classes.predict(X) == "well").astype(int)])


def test_a_class_without_weight_keeps_its_column():
    y = np.arange(200) % 3
    probabilities = classifier().fit(X, y, sample_weight=y).predict_proba(X)
    assert probabilities.mean(axis=0) == pytest.approx([0, 1 / 3, 2 / 3], abs=0.05)


def test_the_probabilities_follow_the_order_of_classes():
    grades = pd.cut(TRUTH, [-99, -1, 1, 99], labels=["9", "10", "100"])
    fitted = classifier().fit(X, grades.where(LABELED))
    assert list(fitted.classes_) == ["10", "100", "9"]
    assert list(fitted.classes_[fitted.predict_proba(X).argmax(axis=1)]) == list(fitted.predict(X))
    assert fitted.score(X, grades) > 0.7


@pytest.mark.parametrize(
    ("estimator", "arguments", "message"),
    [
        (regressor(), (X.assign(score=Y), Y), "X has the label 'score'"),
        (regressor([3]), (X, Y), "privileged has the position 3, but X has 3"),
        (regressor([True, False, False]), (X, Y), "names or positions"),
        (regressor(), (X, Y, ~LABELED), "No labeled row has a sample_weight above zero"),
        (regressor(), (X, TRUTH, None, Y), "groups is missing at position 80"),
        (regressor(group="b"), (X, Y, None, X.a), "Both groups and the param group"),
        (classifier(), (X, ["ill", "Ill"] * 100), "'Ill' and 'ill' of y would be read as one"),
        (classifier(), (X, ["EU", "US", "NA", None] * 50), "'NA' of y was read as a missing"),
    ],
)
def test_bad_input_is_named_and_leaves_no_model(numbers, estimator, arguments, message):
    estimator.model_ = numbers.model_
    with pytest.raises(ValueError, match=message):
        estimator.fit(*arguments)
    with pytest.raises(NotFittedError):
        estimator.predict(X)


@pytest.mark.parametrize("stratify", [False, True])
@pytest.mark.parametrize("groups", [None, np.arange(200) % 50], ids=["rows", "groups"])
def test_labeled_k_fold_tests_each_label_once_and_trains_on_all_else(stratify, groups):
    y = np.where(LABELED, np.arange(200) < 20, -1)
    cv = LabeledKFold(4, shuffle=True, random_state=0, stratify=stratify, unlabeled_value=-1)
    splits = list(cv.split(X, y, groups))
    assert len(splits) == cv.get_n_splits() == 4
    assert sorted(np.concatenate([test for _, test in splits])) == list(range(80))
    for train, test in splits:
        assert list(train) == [row for row in range(200) if row not in test]
        assert groups is None or not {*groups[test]} & {*groups[train[train < 80]]}
        assert not stratify or y[test].sum() == 5


def test_labeled_k_fold_warns_of_minus_one_and_refuses_too_few_labels():
    with pytest.warns(coupledml.CoupledWarning, match="unlabeled_value=-1"):
        next(LabeledKFold().split(X, np.where(LABELED, TRUTH > 0, -1)))
    with pytest.raises(ValueError, match="only 2 labeled rows"):
        next(LabeledKFold(3).split(X[78:], Y[78:]))


def test_cross_val_score_routes_groups_and_runs_in_threads(numbers):
    groups, cv = np.arange(200) // 4, LabeledKFold(2)
    with sklearn.config_context(enable_metadata_routing=True), joblib.parallel_config("threading"):
        estimator = clone(numbers).set_fit_request(groups=True)
        scores = cross_val_score(
            estimator, X, Y, cv=cv, scoring="r2", params={"groups": groups}, n_jobs=2
        )
    train, test = next(cv.split(X, Y, groups))
    by_hand = clone(numbers).fit(X.iloc[train], Y.iloc[train], groups=groups[train])
    assert scores[0] == pytest.approx(by_hand.score(X.iloc[test], Y.iloc[test]))


def test_a_grid_search_tunes_a_pipeline():
    pipeline = make_pipeline(StandardScaler().set_output(transform="pandas"), classifier())
    grid = {"coupledtrainingclassifier__alpha_f": [1e6, 1]}
    cv = LabeledKFold(2, stratify=True)
    search = GridSearchCV(pipeline, grid, cv=cv, scoring="neg_log_loss", error_score="raise")
    search.fit(X, SICK.where(LABELED))
    assert search.best_params_ == {"coupledtrainingclassifier__alpha_f": 1}
    assert (search.predict(X) == SICK).mean() > 0.8


def test_permutation_importance_finds_the_column_that_matters(numbers):
    a, w, b = permutation_importance(numbers, X, Y, n_repeats=1, random_state=0).importances_mean
    assert a > 1 and w == 0 and abs(b) < 0.05


def test_calibration_display_and_a_tuned_threshold(classes):
    rows, truth = X[80:].drop(columns="w"), SICK[80:]
    display = CalibrationDisplay.from_estimator(classes, rows, truth, n_bins=2, pos_label="ill")
    assert display.prob_true == pytest.approx(display.prob_pred, abs=0.15)
    tuned = TunedThresholdClassifierCV(classes, cv="prefit", refit=False).fit(rows, truth)
    above = classes.predict_proba(rows)[:, 1] >= tuned.best_threshold_
    assert list(tuned.predict(rows) == "well") == list(above)
    assert tuned.best_score_ == pytest.approx(balanced_accuracy_score(truth == "well", above))
    assert tuned.best_score_ > 0.8


def test_shap_explains_both_estimators(numbers, classes, monkeypatch):
    # Compiling SHAP's loops takes far longer than running them on so few rows.
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    import shap

    rows = X[["a", "b"]][:10]
    slope = np.diff(numbers.predict(pd.DataFrame({"a": [0.0, 1.0], "b": 0.0})))
    explained = shap.Explainer(numbers, rows)(rows[:2])
    assert explained[:, "a"].values == pytest.approx(slope * (rows.a - rows.a.mean())[:2].values)
    explained = shap.Explainer(classes, rows)(rows[:2])
    total = explained.base_values + explained.values.sum(axis=1)
    assert total == pytest.approx(classes.predict_proba(rows[:2]))
