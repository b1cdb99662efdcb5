"""The stages for a numeric label. Each takes its params as keywords."""

from typing import Any, cast

from pyspark.ml.linalg import Vector

from coupledml.spark._base import EstimatorTwin, FittedModel, LinearFunctionModel
from coupledml.spark._params import (
    AutoParams,
    DictionaryParams,
    ExplanationParams,
    ForestParams,
    IntervalParams,
    LinearParams,
    NeuralParams,
)


class CoupledAutoRegressionModel(
    LinearFunctionModel, AutoParams, IntervalParams, ExplanationParams
):
    """The model that `CoupledAutoRegressor` fits. It has coefficients if `students` was linear."""


class CoupledAutoRegressor(
    EstimatorTwin[CoupledAutoRegressionModel], AutoParams, IntervalParams, ExplanationParams
):
    """A stacked teacher and a blend of students, with nothing to choose."""

    def _create_model(self, java_model: Any) -> CoupledAutoRegressionModel:
        return CoupledAutoRegressionModel(java_model)


class CoupledLinearRegressionModel(
    LinearFunctionModel, LinearParams, IntervalParams, ExplanationParams
):
    """The model that `CoupledLinearRegression` fits."""


class CoupledLinearRegression(
    EstimatorTwin[CoupledLinearRegressionModel], LinearParams, IntervalParams, ExplanationParams
):
    """Coupled Training with ridge regression for f(X) and g(X, W)."""

    def _create_model(self, java_model: Any) -> CoupledLinearRegressionModel:
        return CoupledLinearRegressionModel(java_model)


class CoupledRandomForestRegressionModel(
    FittedModel, ForestParams, IntervalParams, ExplanationParams
):
    """The model that `CoupledRandomForestRegressor` fits."""

    @property
    def featureImportances(self) -> Vector:
        """Each feature's share of the squared error that the splits remove."""
        return cast(Vector, self._numeric("featureImportances"))


class CoupledRandomForestRegressor(
    EstimatorTwin[CoupledRandomForestRegressionModel],
    ForestParams,
    IntervalParams,
    ExplanationParams,
):
    """Coupled Training with weighted random forests."""

    def _create_model(self, java_model: Any) -> CoupledRandomForestRegressionModel:
        return CoupledRandomForestRegressionModel(java_model)


class CoupledDictionaryRegressionModel(
    FittedModel, DictionaryParams, IntervalParams, ExplanationParams
):
    """The model that `CoupledDictionaryRegressor` fits."""


class CoupledDictionaryRegressor(
    EstimatorTwin[CoupledDictionaryRegressionModel],
    DictionaryParams,
    IntervalParams,
    ExplanationParams,
):
    """Alternating Forward Selection over a dictionary of atoms."""

    def _create_model(self, java_model: Any) -> CoupledDictionaryRegressionModel:
        return CoupledDictionaryRegressionModel(java_model)


class CoupledNeuralRegressionModel(FittedModel, NeuralParams, IntervalParams, ExplanationParams):
    """The model that `CoupledNeuralRegressor` fits."""


class CoupledNeuralRegressor(
    EstimatorTwin[CoupledNeuralRegressionModel], NeuralParams, IntervalParams, ExplanationParams
):
    """Coupled Training with multilayer perceptrons, on squared loss."""

    def _create_model(self, java_model: Any) -> CoupledNeuralRegressionModel:
        return CoupledNeuralRegressionModel(java_model)
