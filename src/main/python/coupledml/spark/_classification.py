"""The stages for class labels. Each takes its params as keywords."""

from typing import Any, cast

from pyspark.ml.linalg import Matrix, Vector
from pyspark.ml.wrapper import JavaEstimator

from coupledml.spark._base import FittedModel, JavaTwin
from coupledml.spark._learner_params import (
    NeuralParams,
    SvmPlusParams,
)
from coupledml.spark._shared_params import ClassifierParams, SolverParams


class CoupledLogisticRegressionModel(FittedModel, SolverParams, ClassifierParams):
    """The model that `CoupledLogisticRegression` fits."""

    @property
    def coefficients(self) -> Vector:
        """The coefficients on the columns as they came."""
        return cast(Vector, self._call_java("coefficients"))

    @property
    def intercept(self) -> float:
        """The intercept."""
        return cast(float, self._call_java("intercept"))

    @property
    def coefficientMatrix(self) -> Matrix:
        """One row of coefficients for two classes, else one for each."""
        return cast(Matrix, self._call_java("coefficientMatrix"))

    @property
    def interceptVector(self) -> Vector:
        """The intercept of each row of `coefficientMatrix`."""
        return cast(Vector, self._call_java("interceptVector"))


class CoupledLogisticRegression(
    JavaEstimator[CoupledLogisticRegressionModel], JavaTwin, SolverParams, ClassifierParams
):
    """Coupled Training with logistic or softmax regression on soft labels."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CoupledLogisticRegressionModel:
        return CoupledLogisticRegressionModel(java_model)


class CoupledNeuralClassificationModel(FittedModel, NeuralParams, ClassifierParams):
    """The model that `CoupledNeuralClassifier` fits."""


class CoupledNeuralClassifier(
    JavaEstimator[CoupledNeuralClassificationModel], JavaTwin, NeuralParams, ClassifierParams
):
    """Coupled Training with multilayer perceptrons, on cross-entropy."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> CoupledNeuralClassificationModel:
        return CoupledNeuralClassificationModel(java_model)


class SvmPlusClassificationModel(FittedModel, SvmPlusParams):
    """The model that `SvmPlusClassifier` fits."""

    @property
    def coefficients(self) -> Vector:
        """The coefficients on the columns as they came."""
        return cast(Vector, self._call_java("coefficients"))

    @property
    def intercept(self) -> float:
        """The intercept."""
        return cast(float, self._call_java("intercept"))


class SvmPlusClassifier(JavaEstimator[SvmPlusClassificationModel], JavaTwin, SvmPlusParams):
    """Vapnik's SVM+ for two classes, on the labeled rows only."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> SvmPlusClassificationModel:
        return SvmPlusClassificationModel(java_model)
