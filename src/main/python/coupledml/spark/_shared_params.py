"""The params that several stages have."""

from pyspark.ml.param import Param, Params, TypeConverters

from coupledml.spark._base import S, param


class CoupledParams(Params):
    """The params of every estimator and its model."""

    featuresCol: Param[str] = param(
        "featuresCol", "X, the vector column that the fitted model reads", TypeConverters.toString
    )

    def getFeaturesCol(self) -> str:
        """The value of `featuresCol`."""
        return self.getOrDefault(self.featuresCol)

    def setFeaturesCol(self: S, value: str) -> S:
        """Sets `featuresCol`."""
        return self._set(featuresCol=value)

    privilegedCols: Param[list[str]] = param(
        "privilegedCols",
        "W: numeric, text or vector columns that only training reads",
        TypeConverters.toListString,
    )

    def getPrivilegedCols(self) -> list[str]:
        """The value of `privilegedCols`."""
        return self.getOrDefault(self.privilegedCols)

    def setPrivilegedCols(self: S, value: list[str]) -> S:
        """Sets `privilegedCols`."""
        return self._set(privilegedCols=value)

    labelCol: Param[str] = param(
        "labelCol", "the label; null or NaN marks a row as unlabeled", TypeConverters.toString
    )

    def getLabelCol(self) -> str:
        """The value of `labelCol`."""
        return self.getOrDefault(self.labelCol)

    def setLabelCol(self: S, value: str) -> S:
        """Sets `labelCol`."""
        return self._set(labelCol=value)

    weightCol: Param[str] = param(
        "weightCol", "row weights; unset or empty for none", TypeConverters.toString
    )

    def getWeightCol(self) -> str:
        """The value of `weightCol`."""
        return self.getOrDefault(self.weightCol)

    def setWeightCol(self: S, value: str) -> S:
        """Sets `weightCol`."""
        return self._set(weightCol=value)

    groupCol: Param[str] = param(
        "groupCol",
        "groups of rows that never span folds; unset or empty for none",
        TypeConverters.toString,
    )

    def getGroupCol(self) -> str:
        """The value of `groupCol`."""
        return self.getOrDefault(self.groupCol)

    def setGroupCol(self: S, value: str) -> S:
        """Sets `groupCol`."""
        return self._set(groupCol=value)

    predictionCol: Param[str] = param(
        "predictionCol", "the column that the model adds", TypeConverters.toString
    )

    def getPredictionCol(self) -> str:
        """The value of `predictionCol`."""
        return self.getOrDefault(self.predictionCol)

    def setPredictionCol(self: S, value: str) -> S:
        """Sets `predictionCol`."""
        return self._set(predictionCol=value)

    method: Param[str] = param("method", "how f is trained", TypeConverters.toString)

    def getMethod(self) -> str:
        """The value of `method`."""
        return self.getOrDefault(self.method)

    def setMethod(self: S, value: str) -> S:
        """Sets `method`."""
        return self._set(method=value)

    lambdas: Param[list[float]] = param(
        "lambdas",
        "the coupling strengths that compete; one value fixes lambda, and none tunes it",
        TypeConverters.toListFloat,
    )

    def getLambdas(self) -> list[float]:
        """The value of `lambdas`."""
        return self.getOrDefault(self.lambdas)

    def setLambdas(self: S, value: list[float]) -> S:
        """Sets `lambdas`."""
        return self._set(lambdas=value)

    selection: Param[str] = param(
        "selection", "blend the candidates, or keep the best one", TypeConverters.toString
    )

    def getSelection(self) -> str:
        """The value of `selection`."""
        return self.getOrDefault(self.selection)

    def setSelection(self: S, value: str) -> S:
        """Sets `selection`."""
        return self._set(selection=value)

    numFolds: Param[int] = param(
        "numFolds",
        "cross-validation folds over the labeled rows; 0 skips tuning and the comparison",
        TypeConverters.toInt,
    )

    def getNumFolds(self) -> int:
        """The value of `numFolds`."""
        return self.getOrDefault(self.numFolds)

    def setNumFolds(self: S, value: int) -> S:
        """Sets `numFolds`."""
        return self._set(numFolds=value)

    seed: Param[int] = param(
        "seed", "the seed of the folds and of every other random choice", TypeConverters.toInt
    )

    def getSeed(self) -> int:
        """The value of `seed`."""
        return self.getOrDefault(self.seed)

    def setSeed(self: S, value: int) -> S:
        """Sets `seed`."""
        return self._set(seed=value)

    aggregationDepth: Param[int] = param(
        "aggregationDepth", "the depth of treeAggregate", TypeConverters.toInt
    )

    def getAggregationDepth(self) -> int:
        """The value of `aggregationDepth`."""
        return self.getOrDefault(self.aggregationDepth)

    def setAggregationDepth(self: S, value: int) -> S:
        """Sets `aggregationDepth`."""
        return self._set(aggregationDepth=value)

    alphaF: Param[float] = param(
        "alphaF",
        "the ridge penalty of f, on sums of errors and not on means; unset to tune it",
        TypeConverters.toFloat,
    )

    def getAlphaF(self) -> float:
        """The value of `alphaF`."""
        return self.getOrDefault(self.alphaF)

    def setAlphaF(self: S, value: float) -> S:
        """Sets `alphaF`."""
        return self._set(alphaF=value)

    alphaG: Param[float] = param(
        "alphaG",
        "the ridge penalty of g, or of a baseline's teacher; unset to tune it",
        TypeConverters.toFloat,
    )

    def getAlphaG(self) -> float:
        """The value of `alphaG`."""
        return self.getOrDefault(self.alphaG)

    def setAlphaG(self: S, value: float) -> S:
        """Sets `alphaG`."""
        return self._set(alphaG=value)

    standardization: Param[bool] = param(
        "standardization",
        "whether penalties apply to standardized columns; 0/1 columns are never scaled",
        TypeConverters.toBoolean,
    )

    def getStandardization(self) -> bool:
        """The value of `standardization`."""
        return self.getOrDefault(self.standardization)

    def setStandardization(self: S, value: bool) -> S:
        """Sets `standardization`."""
        return self._set(standardization=value)

    teacherView: Param[str] = param(
        "teacherView",
        "what the distillation teacher sees; unset to tune it",
        TypeConverters.toString,
    )

    def getTeacherView(self) -> str:
        """The value of `teacherView`."""
        return self.getOrDefault(self.teacherView)

    def setTeacherView(self: S, value: str) -> S:
        """Sets `teacherView`."""
        return self._set(teacherView=value)

    softLabeledWeight: Param[float] = param(
        "softLabeledWeight",
        "the weight of the distillation teacher's targets on labeled rows; unset to tune it",
        TypeConverters.toFloat,
    )

    def getSoftLabeledWeight(self) -> float:
        """The value of `softLabeledWeight`."""
        return self.getOrDefault(self.softLabeledWeight)

    def setSoftLabeledWeight(self: S, value: float) -> S:
        """Sets `softLabeledWeight`."""
        return self._set(softLabeledWeight=value)

    softUnlabeledWeight: Param[float] = param(
        "softUnlabeledWeight",
        "the weight of the distillation teacher's targets on unlabeled rows; unset to tune it",
        TypeConverters.toFloat,
    )

    def getSoftUnlabeledWeight(self) -> float:
        """The value of `softUnlabeledWeight`."""
        return self.getOrDefault(self.softUnlabeledWeight)

    def setSoftUnlabeledWeight(self: S, value: float) -> S:
        """Sets `softUnlabeledWeight`."""
        return self._set(softUnlabeledWeight=value)


class ClassifierParams(CoupledParams):
    """What classifiers add."""

    probabilityCol: Param[str] = param(
        "probabilityCol",
        "the column of class probabilities; empty for none",
        TypeConverters.toString,
    )

    def getProbabilityCol(self) -> str:
        """The value of `probabilityCol`."""
        return self.getOrDefault(self.probabilityCol)

    def setProbabilityCol(self: S, value: str) -> S:
        """Sets `probabilityCol`."""
        return self._set(probabilityCol=value)

    rawPredictionCol: Param[str] = param(
        "rawPredictionCol",
        "the column of class scores before they become probabilities; empty for none",
        TypeConverters.toString,
    )

    def getRawPredictionCol(self) -> str:
        """The value of `rawPredictionCol`."""
        return self.getOrDefault(self.rawPredictionCol)

    def setRawPredictionCol(self: S, value: str) -> S:
        """Sets `rawPredictionCol`."""
        return self._set(rawPredictionCol=value)

    threshold: Param[float] = param(
        "threshold",
        "the probability above which the second of two classes is predicted",
        TypeConverters.toFloat,
    )

    def getThreshold(self) -> float:
        """The value of `threshold`."""
        return self.getOrDefault(self.threshold)

    def setThreshold(self: S, value: float) -> S:
        """Sets `threshold`."""
        return self._set(threshold=value)


class IterationParams(CoupledParams):
    """When an iterative solver stops."""

    maxIter: Param[int] = param(
        "maxIter", "the most passes or rounds that the solver makes", TypeConverters.toInt
    )

    def getMaxIter(self) -> int:
        """The value of `maxIter`."""
        return self.getOrDefault(self.maxIter)

    def setMaxIter(self: S, value: int) -> S:
        """Sets `maxIter`."""
        return self._set(maxIter=value)

    tol: Param[float] = param(
        "tol", "the change below which the solver has converged", TypeConverters.toFloat
    )

    def getTol(self) -> float:
        """The value of `tol`."""
        return self.getOrDefault(self.tol)

    def setTol(self: S, value: float) -> S:
        """Sets `tol`."""
        return self._set(tol=value)


class SolverParams(IterationParams):
    """How the linear and logistic learners solve."""

    solver: Param[str] = param(
        "solver",
        "exact or matrix-free; auto takes the exact solver up to its limit",
        TypeConverters.toString,
    )

    def getSolver(self) -> str:
        """The value of `solver`."""
        return self.getOrDefault(self.solver)

    def setSolver(self: S, value: str) -> S:
        """Sets `solver`."""
        return self._set(solver=value)
