"""The stages for a numeric label. Each takes its params as keywords."""

from typing import Any, cast

from pyspark.ml.linalg import Vector
from pyspark.ml.wrapper import JavaEstimator

from coupledml.spark._base import FittedModel, JavaTwin
from coupledml.spark._learner_params import (
    DictionaryParams,
    ForestParams,
    LinearParams,
    NeuralParams,
)


class CoupledLinearRegressionModel(FittedModel, LinearParams):
    """The model that `CoupledLinearRegression` fits."""

    @property
    def coefficients(self) -> Vector:
        """The coefficients on the columns as they came."""
        return cast(Vector, self._call_java("coefficients"))

    @property
    def intercept(self) -> float:
        """The intercept."""
        return cast(float, self._call_java("intercept"))


class CoupledLinearRegression(JavaEstimator[CoupledLinearRegressionModel], JavaTwin, LinearParams):
    """Coupled Training with ridge regression for f(X) and g(X, W)."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CoupledLinearRegressionModel:
        return CoupledLinearRegressionModel(java_model)


class CoupledRandomForestRegressionModel(FittedModel, ForestParams):
    """The model that `CoupledRandomForestRegressor` fits."""

    @property
    def featureImportances(self) -> Vector:
        """Each feature's share of the squared error that the splits remove."""
        return cast(Vector, self._call_java("featureImportances"))


class CoupledRandomForestRegressor(
    JavaEstimator[CoupledRandomForestRegressionModel], JavaTwin, ForestParams
):
    """Coupled Training with weighted random forests."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CoupledRandomForestRegressionModel:
        return CoupledRandomForestRegressionModel(java_model)


class CoupledDictionaryRegressionModel(FittedModel, DictionaryParams):
    """The model that `CoupledDictionaryRegressor` fits."""


class CoupledDictionaryRegressor(
    JavaEstimator[CoupledDictionaryRegressionModel], JavaTwin, DictionaryParams
):
    """Alternating Forward Selection over a dictionary of atoms."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CoupledDictionaryRegressionModel:
        return CoupledDictionaryRegressionModel(java_model)


class CoupledNeuralRegressionModel(FittedModel, NeuralParams):
    """The model that `CoupledNeuralRegressor` fits."""


class CoupledNeuralRegressor(JavaEstimator[CoupledNeuralRegressionModel], JavaTwin, NeuralParams):
    """Coupled Training with multilayer perceptrons, on squared loss."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CoupledNeuralRegressionModel:
        return CoupledNeuralRegressionModel(java_model)
