"""scikit-learn's own checks of an estimator. None is expected to fail."""

import coupledml
import joblib
import pytest
from coupledml.sklearn import CoupledTrainingClassifier, CoupledTrainingRegressor
from sklearn.utils.estimator_checks import parametrize_with_checks

QUICK = {"privileged": [-1], "lambdas": 1, "alpha_f": 1, "alpha_g": 1, "folds": 0}
MODELS = {}


@pytest.fixture
def shared_models(spark, request, monkeypatch):
    """Half of the checks' fits repeat another's table and options, so those share one model."""
    train = coupledml.train

    def train_once(frame, label, **options):
        key = joblib.hash((frame.to_csv(), str(frame.dtypes), label, options))
        if key not in MODELS:
            MODELS[key] = train(frame, label, **options)
        return MODELS[key]

    if "check_fit_idempotent" not in request.node.name:
        monkeypatch.setattr(coupledml, "train", train_once)


@pytest.mark.usefixtures("shared_models")
@pytest.mark.filterwarnings("ignore::coupledml.CoupledWarning")
@parametrize_with_checks(
    [
        CoupledTrainingRegressor(learner="linear", **QUICK),
        CoupledTrainingClassifier(learner="logistic", **QUICK),
    ]
)
def test_estimator_check(estimator, check):
    check(estimator)
