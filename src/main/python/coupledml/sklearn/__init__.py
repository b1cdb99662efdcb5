"""Coupled Training as scikit-learn estimators. See docs/sklearn.md."""

from importlib.util import find_spec

if find_spec("sklearn") is None:
    raise ModuleNotFoundError(
        "coupledml.sklearn needs scikit-learn. Run pip install 'scikit-learn>=1.6'.", name="sklearn"
    )

from coupledml.sklearn._estimators import CoupledTrainingClassifier, CoupledTrainingRegressor
from coupledml.sklearn._split import LabeledKFold

__all__ = ["CoupledTrainingClassifier", "CoupledTrainingRegressor", "LabeledKFold"]
