"""Coupled Training over two other Spark regressors."""

from typing import Any

from pyspark.ml.param import Param
from pyspark.ml.wrapper import JavaParams
from pyspark.sql.utils import is_remote

from coupledml.spark._base import EstimatorTwin, FittedModel
from coupledml.spark._params import CoupledRegressorOwnParams, IntervalParams, IterationParams


class CoupledRegressionModel(FittedModel, IterationParams, IntervalParams):
    """The model that `CoupledRegressor` fits."""


class CoupledRegressor(
    EstimatorTwin[CoupledRegressionModel],
    IterationParams,
    CoupledRegressorOwnParams,
    IntervalParams,
):
    """Coupled Training over any two JVM-backed regressors that take a weight column."""

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        if is_remote():
            raise NotImplementedError(
                "Spark Connect cannot send a param that is a stage, so CoupledRegressor needs a "
                "classic session. Use CoupledAutoRegressor, or another learner."
            )

    def _create_model(self, java_model: Any) -> CoupledRegressionModel:
        return CoupledRegressionModel(java_model)

    def copy(self, extra: dict[Param[Any], Any] | None = None) -> "CoupledRegressor":
        """A copy. The regressors are copied too, so that a grid search can set their params."""
        that = super().copy(extra)
        for regressor in (that.regressorF, that.regressorG):
            if that.isSet(regressor):
                that._paramMap[regressor] = that._paramMap[regressor].copy(extra)
        return that

    def _make_java_param_pair(self, param: Param[Any], value: Any) -> Any:
        return super()._make_java_param_pair(
            param, value._to_java() if isinstance(value, JavaParams) else value
        )

    def _transfer_params_from_java(self) -> None:
        super()._transfer_params_from_java()
        for regressor in (self.regressorF, self.regressorG):
            if self.isSet(regressor):
                self._paramMap[regressor] = JavaParams._from_java(self._paramMap[regressor])
