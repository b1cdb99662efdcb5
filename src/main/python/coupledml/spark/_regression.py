"""The stages for a numeric label. Each takes its params as keywords."""

from typing import Any, cast

from pyspark.ml.linalg import Vector

from coupledml.spark._base import EstimatorTwin, FittedModel, LinearFunctionModel
from coupledml.spark._params import (
    AutoParams,
    DictionaryParams,
    ForestParams,
    LinearParams,
    NeuralParams,
)


class CoupledAutoRegressionModel(LinearFunctionModel, AutoParams):
    """The model that `CoupledAutoRegressor` fits. It has coefficients if `students` was linear."""


class CoupledAutoRegressor(EstimatorTwin[CoupledAutoRegressionModel], AutoParams):
    """A stacked teacher and a blend of students, with nothing to choose."""

    def _create_model(self, java_model: Any) -> CoupledAutoRegressionModel:
        return CoupledAutoRegressionModel(java_model)


class CoupledLinearRegressionModel(LinearFunctionModel, LinearParams):
    """The model that `CoupledLinearRegression` fits."""


class CoupledLinearRegression(EstimatorTwin[CoupledLinearRegressionModel], LinearParams):
    """Coupled Training with ridge regression for f(X) and g(X, W)."""

    def _create_model(self, java_model: Any) -> CoupledLinearRegressionModel:
        return CoupledLinearRegressionModel(java_model)


class CoupledRandomForestRegressionModel(FittedModel, ForestParams):
    """The model that `CoupledRandomForestRegressor` fits."""

    @property
    def featureImportances(self) -> Vector:
        """Each feature's share of the squared error that the splits remove."""
        return cast(Vector, self._numeric("featureImportances"))


class CoupledRandomForestRegressor(EstimatorTwin[CoupledRandomForestRegressionModel], ForestParams):
    """Coupled Training with weighted random forests."""

    def _create_model(self, java_model: Any) -> CoupledRandomForestRegressionModel:
        return CoupledRandomForestRegressionModel(java_model)


class CoupledDictionaryRegressionModel(FittedModel, DictionaryParams):
    """The model that `CoupledDictionaryRegressor` fits."""


class CoupledDictionaryRegressor(EstimatorTwin[CoupledDictionaryRegressionModel], DictionaryParams):
    """Alternating Forward Selection over a dictionary of atoms."""

    def _create_model(self, java_model: Any) -> CoupledDictionaryRegressionModel:
        return CoupledDictionaryRegressionModel(java_model)


class CoupledNeuralRegressionModel(FittedModel, NeuralParams):
    """The model that `CoupledNeuralRegressor` fits."""


class CoupledNeuralRegressor(EstimatorTwin[CoupledNeuralRegressionModel], NeuralParams):
    """Coupled Training with multilayer perceptrons, on squared loss."""

    def _create_model(self, java_model: Any) -> CoupledNeuralRegressionModel:
        return CoupledNeuralRegressionModel(java_model)
