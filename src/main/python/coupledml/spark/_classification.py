"""The stages for class labels. Each takes its params as keywords."""

from typing import Any, cast

from pyspark.ml.linalg import Matrix, Vector

from coupledml.spark._base import EstimatorTwin, FittedModel, LinearFunctionModel
from coupledml.spark._params import (
    AutoParams,
    ClassifierParams,
    ExplanationParams,
    NeuralParams,
    SolverParams,
    SvmPlusParams,
)


class _LogitsModel(FittedModel):
    """A model whose logits are linear in X."""

    @property
    def coefficientMatrix(self) -> Matrix:
        """One row of coefficients for two classes, else one for each."""
        return cast(Matrix, self._numeric("coefficientMatrix"))

    @property
    def interceptVector(self) -> Vector:
        """The intercept of each row of `coefficientMatrix`."""
        return cast(Vector, self._numeric("interceptVector"))


class CoupledAutoClassificationModel(_LogitsModel, AutoParams, ClassifierParams, ExplanationParams):
    """The model that `CoupledAutoClassifier` fits. It has coefficients if `students` was linear."""


class CoupledAutoClassifier(
    EstimatorTwin[CoupledAutoClassificationModel], AutoParams, ClassifierParams, ExplanationParams
):
    """A stacked teacher and a blend of students for classes, with nothing to choose."""

    def _create_model(self, java_model: Any) -> CoupledAutoClassificationModel:
        return CoupledAutoClassificationModel(java_model)


class CoupledLogisticRegressionModel(
    _LogitsModel, LinearFunctionModel, SolverParams, ClassifierParams, ExplanationParams
):
    """The model that `CoupledLogisticRegression` fits."""


class CoupledLogisticRegression(
    EstimatorTwin[CoupledLogisticRegressionModel], SolverParams, ClassifierParams, ExplanationParams
):
    """Coupled Training with logistic or softmax regression on soft labels."""

    def _create_model(self, java_model: Any) -> CoupledLogisticRegressionModel:
        return CoupledLogisticRegressionModel(java_model)


class CoupledNeuralClassificationModel(
    FittedModel, NeuralParams, ClassifierParams, ExplanationParams
):
    """The model that `CoupledNeuralClassifier` fits."""


class CoupledNeuralClassifier(
    EstimatorTwin[CoupledNeuralClassificationModel],
    NeuralParams,
    ClassifierParams,
    ExplanationParams,
):
    """Coupled Training with multilayer perceptrons, on cross-entropy."""

    def _create_model(self, java_model: Any) -> CoupledNeuralClassificationModel:
        return CoupledNeuralClassificationModel(java_model)


class SvmPlusClassificationModel(LinearFunctionModel, SvmPlusParams, ExplanationParams):
    """The model that `SvmPlusClassifier` fits."""


class SvmPlusClassifier(
    EstimatorTwin[SvmPlusClassificationModel], SvmPlusParams, ExplanationParams
):
    """Vapnik's SVM+ for two classes, on the labeled rows only."""

    def _create_model(self, java_model: Any) -> SvmPlusClassificationModel:
        return SvmPlusClassificationModel(java_model)
