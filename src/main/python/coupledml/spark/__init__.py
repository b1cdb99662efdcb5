"""The Pipeline stages, under the same names and with the same params as in Java."""

from coupledml.spark._any_regressor import CoupledRegressionModel, CoupledRegressor
from coupledml.spark._base import Summary
from coupledml.spark._classification import (
    CoupledAutoClassificationModel,
    CoupledAutoClassifier,
    CoupledLogisticRegression,
    CoupledLogisticRegressionModel,
    CoupledNeuralClassificationModel,
    CoupledNeuralClassifier,
    SvmPlusClassificationModel,
    SvmPlusClassifier,
)
from coupledml.spark._companions import ColumnEncoder, ColumnEncoderModel, LabeledRowsEvaluator
from coupledml.spark._regression import (
    CoupledAutoRegressionModel,
    CoupledAutoRegressor,
    CoupledDictionaryRegressionModel,
    CoupledDictionaryRegressor,
    CoupledLinearRegression,
    CoupledLinearRegressionModel,
    CoupledNeuralRegressionModel,
    CoupledNeuralRegressor,
    CoupledRandomForestRegressionModel,
    CoupledRandomForestRegressor,
)

__all__ = [
    "ColumnEncoder",
    "ColumnEncoderModel",
    "CoupledAutoClassificationModel",
    "CoupledAutoClassifier",
    "CoupledAutoRegressionModel",
    "CoupledAutoRegressor",
    "CoupledDictionaryRegressionModel",
    "CoupledDictionaryRegressor",
    "CoupledLinearRegression",
    "CoupledLinearRegressionModel",
    "CoupledLogisticRegression",
    "CoupledLogisticRegressionModel",
    "CoupledNeuralClassificationModel",
    "CoupledNeuralClassifier",
    "CoupledNeuralRegressionModel",
    "CoupledNeuralRegressor",
    "CoupledRandomForestRegressionModel",
    "CoupledRandomForestRegressor",
    "CoupledRegressionModel",
    "CoupledRegressor",
    "LabeledRowsEvaluator",
    "Summary",
    "SvmPlusClassificationModel",
    "SvmPlusClassifier",
]
