"""The evaluator for partly labeled rows, and the encoder of raw columns."""

from typing import Any

from pyspark.ml.evaluation import JavaEvaluator
from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.wrapper import JavaModel

from coupledml.spark._base import JavaTwin, S, param
from coupledml.spark._interrupt import InterruptibleEstimator


class LabeledRowsEvaluator(JavaEvaluator, JavaTwin):
    """MLlib's metrics over the labeled rows only, for `CrossValidator`."""

    metricName: Param[str] = param("metricName", "the metric", TypeConverters.toString)

    def getMetricName(self) -> str:
        """The value of `metricName`."""
        return self.getOrDefault(self.metricName)

    def setMetricName(self: S, value: str) -> S:
        """Sets `metricName`."""
        return self._set(metricName=value)

    labelCol: Param[str] = param(
        "labelCol",
        "the label; rows where it is null, empty or NaN are skipped",
        TypeConverters.toString,
    )

    def getLabelCol(self) -> str:
        """The value of `labelCol`."""
        return self.getOrDefault(self.labelCol)

    def setLabelCol(self: S, value: str) -> S:
        """Sets `labelCol`."""
        return self._set(labelCol=value)

    predictionCol: Param[str] = param(
        "predictionCol", "the model's prediction", TypeConverters.toString
    )

    def getPredictionCol(self) -> str:
        """The value of `predictionCol`."""
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self: S, value: str) -> S:
        """Sets `predictionCol`."""
        return self._set(predictionCol=value)

    probabilityCol: Param[str] = param(
        "probabilityCol",
        "a classifier's probabilities, for logLoss and the two areas",
        TypeConverters.toString,
    )

    def getProbabilityCol(self) -> str:
        """The value of `probabilityCol`."""
        return self.getOrDefault(self.probabilityCol)

    def setProbabilityCol(self: S, value: str) -> S:
        """Sets `probabilityCol`."""
        return self._set(probabilityCol=value)

    weightCol: Param[str] = param(
        "weightCol", "row weights; empty for none", TypeConverters.toString
    )

    def getWeightCol(self) -> str:
        """The value of `weightCol`."""
        return self.getOrDefault(self.weightCol)

    def setWeightCol(self: S, value: str) -> S:
        """Sets `weightCol`."""
        return self._set(weightCol=value)

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def isLargerBetter(self) -> bool:
        """Whether a tuner is to maximise the metric."""
        return self.getMetricName() not in ("rmse", "mse", "mae", "logLoss")


class ColumnEncoderParams(Params):
    """The param that the encoder and its model share."""

    outputCol: Param[str] = param(
        "outputCol", "the vector column that this stage adds", TypeConverters.toString
    )

    def getOutputCol(self) -> str:
        """The value of `outputCol`."""
        return self.getOrDefault(self.outputCol)

    def setOutputCol(self: S, value: str) -> S:
        """Sets `outputCol`."""
        return self._set(outputCol=value)


class ColumnEncoderModel(JavaModel, JavaTwin, ColumnEncoderParams):
    """Turns a table's X columns into one vector, as in training."""


class ColumnEncoder(InterruptibleEstimator[ColumnEncoderModel], JavaTwin, ColumnEncoderParams):
    """Encodes numbers, dates, text and their gaps as the `train` command does."""

    inputCols: Param[list[str]] = param(
        "inputCols", "the columns of X", TypeConverters.toListString
    )

    def getInputCols(self) -> list[str]:
        """The value of `inputCols`."""
        return self.getOrDefault(self.inputCols)

    def setInputCols(self: S, value: list[str]) -> S:
        """Sets `inputCols`."""
        return self._set(inputCols=value)

    categoricalCols: Param[list[str]] = param(
        "categoricalCols",
        "the inputs that are categories although they hold numbers",
        TypeConverters.toListString,
    )

    def getCategoricalCols(self) -> list[str]:
        """The value of `categoricalCols`."""
        return self.getOrDefault(self.categoricalCols)

    def setCategoricalCols(self: S, value: list[str]) -> S:
        """Sets `categoricalCols`."""
        return self._set(categoricalCols=value)

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)

    def _create_model(self, java_model: Any) -> ColumnEncoderModel:
        return ColumnEncoderModel(java_model)
