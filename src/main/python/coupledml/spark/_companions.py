"""The evaluator for partly labeled rows, and the encoder of raw columns."""

from typing import Any

from pyspark.ml.evaluation import JavaEvaluator
from pyspark.ml.wrapper import JavaModel

from coupledml.spark._base import JavaTwin
from coupledml.spark._interrupt import InterruptibleEstimator
from coupledml.spark._params import (
    ColumnEncoderOwnParams,
    ColumnEncoderParams,
    LabeledRowsEvaluatorOwnParams,
)


class LabeledRowsEvaluator(JavaEvaluator, JavaTwin, LabeledRowsEvaluatorOwnParams):
    """MLlib's metrics over the labeled rows only, for `CrossValidator`."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def isLargerBetter(self) -> bool:
        """Whether a tuner is to maximise the metric."""
        return self.getMetricName() not in ("rmse", "mse", "mae", "logLoss")


class ColumnEncoderModel(JavaModel, JavaTwin, ColumnEncoderParams):
    """Turns a table's X columns into one vector, as in training."""


class ColumnEncoder(
    InterruptibleEstimator[ColumnEncoderModel],
    JavaTwin,
    ColumnEncoderParams,
    ColumnEncoderOwnParams,
):
    """Encodes numbers, dates, text and their gaps as the `train` command does."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> ColumnEncoderModel:
        return ColumnEncoderModel(java_model)
