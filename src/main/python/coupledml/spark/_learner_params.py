"""The params that only one learner has."""

from pyspark.ml.param import Param, TypeConverters

from coupledml.spark._base import S, param
from coupledml.spark._shared_params import (
    ClassifierParams,
    CoupledParams,
    IterationParams,
    SolverParams,
)


class AutoParams(CoupledParams):
    """Of the auto learner."""

    teachers: Param[list[str]] = param(
        "teachers",
        "the families that the teacher is stacked from"
        " (one or more of linear, kernel, forest, boosted)",
        TypeConverters.toListString,
    )

    def getTeachers(self) -> list[str]:
        """The value of `teachers`."""
        return self.getOrDefault(self.teachers)

    def setTeachers(self: S, value: list[str]) -> S:
        """Sets `teachers`."""
        return self._set(teachers=value)

    students: Param[list[str]] = param(
        "students",
        "the families that the model may hold; linear alone gives plain coefficients"
        " (one or more of linear, kernel, forest, boosted)",
        TypeConverters.toListString,
    )

    def getStudents(self) -> list[str]:
        """The value of `students`."""
        return self.getOrDefault(self.students)

    def setStudents(self: S, value: list[str]) -> S:
        """Sets `students`."""
        return self._set(students=value)


class LinearParams(SolverParams):
    """Of the linear learner."""

    nu: Param[float] = param(
        "nu",
        "the bound on g's labeled mean squared error; needs alphaG and excludes lambdas",
        TypeConverters.toFloat,
    )

    def getNu(self) -> float:
        """The value of `nu`."""
        return self.getOrDefault(self.nu)

    def setNu(self: S, value: float) -> S:
        """Sets `nu`."""
        return self._set(nu=value)


class ForestParams(IterationParams):
    """Of the forest."""

    numTrees: Param[int] = param("numTrees", "the trees in each forest", TypeConverters.toInt)

    def getNumTrees(self) -> int:
        """The value of `numTrees`."""
        return self.getOrDefault(self.numTrees)

    def setNumTrees(self: S, value: int) -> S:
        """Sets `numTrees`."""
        return self._set(numTrees=value)

    maxDepth: Param[int] = param(
        "maxDepth", "the most splits from a root to a leaf", TypeConverters.toInt
    )

    def getMaxDepth(self) -> int:
        """The value of `maxDepth`."""
        return self.getOrDefault(self.maxDepth)

    def setMaxDepth(self: S, value: int) -> S:
        """Sets `maxDepth`."""
        return self._set(maxDepth=value)

    minInstancesPerNode: Param[int] = param(
        "minInstancesPerNode",
        "the fewest rows in a leaf, whatever their weights",
        TypeConverters.toInt,
    )

    def getMinInstancesPerNode(self) -> int:
        """The value of `minInstancesPerNode`."""
        return self.getOrDefault(self.minInstancesPerNode)

    def setMinInstancesPerNode(self: S, value: int) -> S:
        """Sets `minInstancesPerNode`."""
        return self._set(minInstancesPerNode=value)

    featureSubsetStrategy: Param[str] = param(
        "featureSubsetStrategy",
        "how many columns each node tries, as in MLlib",
        TypeConverters.toString,
    )

    def getFeatureSubsetStrategy(self) -> str:
        """The value of `featureSubsetStrategy`."""
        return self.getOrDefault(self.featureSubsetStrategy)

    def setFeatureSubsetStrategy(self: S, value: str) -> S:
        """Sets `featureSubsetStrategy`."""
        return self._set(featureSubsetStrategy=value)

    numSelectionTrees: Param[int] = param(
        "numSelectionTrees",
        "the trees in each forest during validation; 0 lets the size of the data decide",
        TypeConverters.toInt,
    )

    def getNumSelectionTrees(self) -> int:
        """The value of `numSelectionTrees`."""
        return self.getOrDefault(self.numSelectionTrees)

    def setNumSelectionTrees(self: S, value: int) -> S:
        """Sets `numSelectionTrees`."""
        return self._set(numSelectionTrees=value)

    maxSelectionIter: Param[int] = param(
        "maxSelectionIter", "the most rounds during validation", TypeConverters.toInt
    )

    def getMaxSelectionIter(self) -> int:
        """The value of `maxSelectionIter`."""
        return self.getOrDefault(self.maxSelectionIter)

    def setMaxSelectionIter(self: S, value: int) -> S:
        """Sets `maxSelectionIter`."""
        return self._set(maxSelectionIter=value)

    maxBroadcastMB: Param[int] = param(
        "maxBroadcastMB",
        "the largest binned table that is broadcast; past it the rows stay on the executors",
        TypeConverters.toInt,
    )

    def getMaxBroadcastMB(self) -> int:
        """The value of `maxBroadcastMB`."""
        return self.getOrDefault(self.maxBroadcastMB)

    def setMaxBroadcastMB(self: S, value: int) -> S:
        """Sets `maxBroadcastMB`."""
        return self._set(maxBroadcastMB=value)


class DictionaryParams(CoupledParams):
    """Of the dictionary learner."""

    dictionary: Param[str] = param(
        "dictionary", "the atoms to choose from", TypeConverters.toString
    )

    def getDictionary(self) -> str:
        """The value of `dictionary`."""
        return self.getOrDefault(self.dictionary)

    def setDictionary(self: S, value: str) -> S:
        """Sets `dictionary`."""
        return self._set(dictionary=value)

    dictionarySize: Param[int] = param(
        "dictionarySize",
        "the atoms on each side; unset for 2048 projections, or centres on the labeled and "
        "500 unlabeled rows",
        TypeConverters.toInt,
    )

    def getDictionarySize(self) -> int:
        """The value of `dictionarySize`."""
        return self.getOrDefault(self.dictionarySize)

    def setDictionarySize(self: S, value: int) -> S:
        """Sets `dictionarySize`."""
        return self._set(dictionarySize=value)

    numAtoms: Param[int] = param(
        "numAtoms",
        "the rounds, each of which adds an atom to f and to g; unset to tune it",
        TypeConverters.toInt,
    )

    def getNumAtoms(self) -> int:
        """The value of `numAtoms`."""
        return self.getOrDefault(self.numAtoms)

    def setNumAtoms(self: S, value: int) -> S:
        """Sets `numAtoms`."""
        return self._set(numAtoms=value)

    finalFit: Param[str] = param(
        "finalFit",
        "the last iterate, or a ridge refit of its atoms under a labeled-only teacher",
        TypeConverters.toString,
    )

    def getFinalFit(self) -> str:
        """The value of `finalFit`."""
        return self.getOrDefault(self.finalFit)

    def setFinalFit(self: S, value: str) -> S:
        """Sets `finalFit`."""
        return self._set(finalFit=value)

    maxBroadcastMB: Param[int] = param(
        "maxBroadcastMB",
        "the largest table that is broadcast; past it the rows stay in blocks on the executors",
        TypeConverters.toInt,
    )

    def getMaxBroadcastMB(self) -> int:
        """The value of `maxBroadcastMB`."""
        return self.getOrDefault(self.maxBroadcastMB)

    def setMaxBroadcastMB(self: S, value: int) -> S:
        """Sets `maxBroadcastMB`."""
        return self._set(maxBroadcastMB=value)


class NeuralParams(IterationParams):
    """Of the perceptrons."""

    hiddenLayersF: Param[list[int]] = param(
        "hiddenLayersF",
        "the widths of the hidden layers of f; none makes it linear",
        TypeConverters.toListInt,
    )

    def getHiddenLayersF(self) -> list[int]:
        """The value of `hiddenLayersF`."""
        return self.getOrDefault(self.hiddenLayersF)

    def setHiddenLayersF(self: S, value: list[int]) -> S:
        """Sets `hiddenLayersF`."""
        return self._set(hiddenLayersF=value)

    hiddenLayersG: Param[list[int]] = param(
        "hiddenLayersG",
        "the widths of the hidden layers of g; none makes it linear",
        TypeConverters.toListInt,
    )

    def getHiddenLayersG(self) -> list[int]:
        """The value of `hiddenLayersG`."""
        return self.getOrDefault(self.hiddenLayersG)

    def setHiddenLayersG(self: S, value: list[int]) -> S:
        """Sets `hiddenLayersG`."""
        return self._set(hiddenLayersG=value)


class SvmPlusParams(ClassifierParams):
    """Of SVM+."""

    c: Param[float] = param(
        "c", "the cost C of a unit of slack; unset to tune it", TypeConverters.toFloat
    )

    def getC(self) -> float:
        """The value of `c`."""
        return self.getOrDefault(self.c)

    def setC(self: S, value: float) -> S:
        """Sets `c`."""
        return self._set(c=value)

    gamma: Param[float] = param(
        "gamma", "the ridge on the correcting function; unset to tune it", TypeConverters.toFloat
    )

    def getGamma(self) -> float:
        """The value of `gamma`."""
        return self.getOrDefault(self.gamma)

    def setGamma(self: S, value: float) -> S:
        """Sets `gamma`."""
        return self._set(gamma=value)

    correctingKernel: Param[str] = param(
        "correctingKernel", "the kernel of the correcting function", TypeConverters.toString
    )

    def getCorrectingKernel(self) -> str:
        """The value of `correctingKernel`."""
        return self.getOrDefault(self.correctingKernel)

    def setCorrectingKernel(self: S, value: str) -> S:
        """Sets `correctingKernel`."""
        return self._set(correctingKernel=value)

    correctingView: Param[str] = param(
        "correctingView", "what the correcting function sees", TypeConverters.toString
    )

    def getCorrectingView(self) -> str:
        """The value of `correctingView`."""
        return self.getOrDefault(self.correctingView)

    def setCorrectingView(self: S, value: str) -> S:
        """Sets `correctingView`."""
        return self._set(correctingView=value)
