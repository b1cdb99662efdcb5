# Generated from the Java stages by jobs/params. Do not edit.
# ruff: noqa: E501
# fmt: off
from typing import Any

from pyspark.ml.param import Params, TypeConverters

from coupledml.spark._accessors import accessors, param, to_estimator


class ColumnEncoderParams(Params):
    outputCol = param("outputCol", "the vector column that this stage adds", TypeConverters.toString)
    getOutputCol, setOutputCol = accessors(outputCol)


class ColumnEncoderOwnParams(Params):
    categoricalCols = param("categoricalCols", "the inputs that are categories although they hold numbers", TypeConverters.toListString)
    getCategoricalCols, setCategoricalCols = accessors(categoricalCols)
    expand = param("expand", "whether to also read gaps, times of day, tags, units and structs", TypeConverters.toBoolean)
    getExpand, setExpand = accessors(expand)
    inputCols = param("inputCols", "the columns of X", TypeConverters.toListString)
    getInputCols, setInputCols = accessors(inputCols)
    localTimeCols = param("localTimeCols", "the dates that are read in local time, and not in UTC", TypeConverters.toListString)
    getLocalTimeCols, setLocalTimeCols = accessors(localTimeCols)
    numericCols = param("numericCols", "the inputs that stay numbers, whatever they look like", TypeConverters.toListString)
    getNumericCols, setNumericCols = accessors(numericCols)
    textCols = param("textCols", "the inputs that are free text; the model stores their words", TypeConverters.toListString)
    getTextCols, setTextCols = accessors(textCols)


class CoupledParams(Params):
    aggregationDepth = param("aggregationDepth", "the depth of treeAggregate", TypeConverters.toInt)
    getAggregationDepth, setAggregationDepth = accessors(aggregationDepth)
    alphaF = param("alphaF", "the ridge penalty of f, on sums of errors and not on means; unset to tune it", TypeConverters.toFloat)
    getAlphaF, setAlphaF = accessors(alphaF)
    alphaG = param("alphaG", "the ridge penalty of g, or of a baseline's teacher; unset to tune it", TypeConverters.toFloat)
    getAlphaG, setAlphaG = accessors(alphaG)
    featuresCol = param("featuresCol", "X, the vector column that the fitted model reads", TypeConverters.toString)
    getFeaturesCol, setFeaturesCol = accessors(featuresCol)
    groupCol = param("groupCol", "groups of rows that never span folds; unset or empty for none", TypeConverters.toString)
    getGroupCol, setGroupCol = accessors(groupCol)
    keepTeacher = param("keepTeacher", "whether the fitted model offers its teacher, which reads X and W and may hold training rows", TypeConverters.toBoolean)
    getKeepTeacher, setKeepTeacher = accessors(keepTeacher)
    labelCol = param("labelCol", "the label; null or NaN marks a row as unlabeled", TypeConverters.toString)
    getLabelCol, setLabelCol = accessors(labelCol)
    labeledRows = param("labeledRows", "how rows came to be labeled; unset if that is not known (one of random, selected)", TypeConverters.toString)
    getLabeledRows, setLabeledRows = accessors(labeledRows)
    lambdas = param("lambdas", "the coupling strengths that compete; one value fixes lambda, and none tunes it", TypeConverters.toListFloat)
    getLambdas, setLambdas = accessors(lambdas)
    method = param("method", "how f is trained (one of coupled, labeledOnly, twoStage, distillation)", TypeConverters.toString)
    getMethod, setMethod = accessors(method)
    numFolds = param("numFolds", "cross-validation folds over the labeled rows; 0 skips tuning and the comparison", TypeConverters.toInt)
    getNumFolds, setNumFolds = accessors(numFolds)
    predictionCol = param("predictionCol", "the column that the model adds", TypeConverters.toString)
    getPredictionCol, setPredictionCol = accessors(predictionCol)
    privilegedCols = param("privilegedCols", "W: numeric, text or vector columns that only training reads", TypeConverters.toListString)
    getPrivilegedCols, setPrivilegedCols = accessors(privilegedCols)
    seed = param("seed", "the seed of the folds and of every other random choice", TypeConverters.toInt)
    getSeed, setSeed = accessors(seed)
    segmentCol = param("segmentCol", "the column for each of whose values the summary repeats its figures", TypeConverters.toString)
    getSegmentCol, setSegmentCol = accessors(segmentCol)
    selection = param("selection", "blend the candidates, or keep the best one (one of blend, best)", TypeConverters.toString)
    getSelection, setSelection = accessors(selection)
    softLabeledWeight = param("softLabeledWeight", "the weight of the distillation teacher's targets on labeled rows; unset to tune it", TypeConverters.toFloat)
    getSoftLabeledWeight, setSoftLabeledWeight = accessors(softLabeledWeight)
    softUnlabeledWeight = param("softUnlabeledWeight", "the weight of the distillation teacher's targets on unlabeled rows; unset to tune it", TypeConverters.toFloat)
    getSoftUnlabeledWeight, setSoftUnlabeledWeight = accessors(softUnlabeledWeight)
    standardization = param("standardization", "whether penalties apply to standardized columns; 0/1 columns are never scaled", TypeConverters.toBoolean)
    getStandardization, setStandardization = accessors(standardization)
    teacherView = param("teacherView", "what the distillation teacher sees; unset to tune it (one of W, XW)", TypeConverters.toString)
    getTeacherView, setTeacherView = accessors(teacherView)
    textCols = param("textCols", "the columns of W that are free text, beside those that are detected", TypeConverters.toListString)
    getTextCols, setTextCols = accessors(textCols)
    weightCol = param("weightCol", "row weights; unset or empty for none", TypeConverters.toString)
    getWeightCol, setWeightCol = accessors(weightCol)


class ClassifierParams(CoupledParams):
    probabilityCol = param("probabilityCol", "the column of class probabilities; empty for none", TypeConverters.toString)
    getProbabilityCol, setProbabilityCol = accessors(probabilityCol)
    rawPredictionCol = param("rawPredictionCol", "the column of class scores before they become probabilities; empty for none", TypeConverters.toString)
    getRawPredictionCol, setRawPredictionCol = accessors(rawPredictionCol)
    threshold = param("threshold", "the probability above which the second of two classes is predicted", TypeConverters.toFloat)
    getThreshold, setThreshold = accessors(threshold)


class ExplanationParams(CoupledParams):
    baselineCol = param("baselineCol", "the column of the baseline, to which the contributions add; off unless set", TypeConverters.toString)
    getBaselineCol, setBaselineCol = accessors(baselineCol)
    contributionsCol = param("contributionsCol", "the column of each input column's contribution, as a map; off unless set", TypeConverters.toString)
    getContributionsCol, setContributionsCol = accessors(contributionsCol)


class AutoParams(CoupledParams):
    decreasingCols = param("decreasingCols", "the features in which the prediction never rises", TypeConverters.toListString)
    getDecreasingCols, setDecreasingCols = accessors(decreasingCols)
    increasingCols = param("increasingCols", "the features in which the prediction never falls", TypeConverters.toListString)
    getIncreasingCols, setIncreasingCols = accessors(increasingCols)
    maxPairs = param("maxPairs", "the most pairs of columns that get a table in an additive model", TypeConverters.toInt)
    getMaxPairs, setMaxPairs = accessors(maxPairs)
    students = param("students", "the families that the model may hold; linear alone gives plain coefficients, and additive alone gives one curve or table for each column (one or more of linear, kernel, forest, boosted, additive)", TypeConverters.toListString)
    getStudents, setStudents = accessors(students)
    teachers = param("teachers", "the families that the teacher is stacked from (one or more of linear, kernel, forest, boosted)", TypeConverters.toListString)
    getTeachers, setTeachers = accessors(teachers)


class IntervalParams(CoupledParams):
    intervalLevel = param("intervalLevel", "the share of labels that the prediction intervals should hold; 0.9 if only a column is set", TypeConverters.toFloat)
    getIntervalLevel, setIntervalLevel = accessors(intervalLevel)
    lowerCol = param("lowerCol", "the column of the intervals' lower bounds; lower if only the level is set", TypeConverters.toString)
    getLowerCol, setLowerCol = accessors(lowerCol)
    upperCol = param("upperCol", "the column of the intervals' upper bounds; upper if only the level is set", TypeConverters.toString)
    getUpperCol, setUpperCol = accessors(upperCol)


class DictionaryParams(CoupledParams):
    dictionary = param("dictionary", "the atoms to choose from (rbf, projection, columns or a class name)", TypeConverters.toString)
    getDictionary, setDictionary = accessors(dictionary)
    dictionarySize = param("dictionarySize", "the atoms on each side; unset for 2048 projections, or centres on the labeled and 500 unlabeled rows", TypeConverters.toInt)
    getDictionarySize, setDictionarySize = accessors(dictionarySize)
    finalFit = param("finalFit", "the last iterate, or a ridge refit of its atoms under a labeled-only teacher (one of auto, iterate, refit)", TypeConverters.toString)
    getFinalFit, setFinalFit = accessors(finalFit)
    maxBroadcastMB = param("maxBroadcastMB", "the largest table that is broadcast; past it the rows stay in blocks on the executors", TypeConverters.toInt)
    getMaxBroadcastMB, setMaxBroadcastMB = accessors(maxBroadcastMB)
    numAtoms = param("numAtoms", "the rounds, each of which adds an atom to f and to g; unset to tune it", TypeConverters.toInt)
    getNumAtoms, setNumAtoms = accessors(numAtoms)


class IterationParams(CoupledParams):
    maxIter = param("maxIter", "the most passes or rounds that the solver makes", TypeConverters.toInt)
    getMaxIter, setMaxIter = accessors(maxIter)
    tol = param("tol", "the change below which the solver has converged", TypeConverters.toFloat)
    getTol, setTol = accessors(tol)


class SolverParams(IterationParams):
    solver = param("solver", "exact or matrix-free; auto takes the exact solver up to its limit (one of auto, normal, iterative)", TypeConverters.toString)
    getSolver, setSolver = accessors(solver)


class LinearParams(SolverParams):
    nu = param("nu", "the bound on g's labeled mean squared error; needs alphaG and excludes lambdas", TypeConverters.toFloat)
    getNu, setNu = accessors(nu)


class NeuralParams(IterationParams):
    hiddenLayersF = param("hiddenLayersF", "the widths of the hidden layers of f; none makes it linear", TypeConverters.toListInt)
    getHiddenLayersF, setHiddenLayersF = accessors(hiddenLayersF)
    hiddenLayersG = param("hiddenLayersG", "the widths of the hidden layers of g; none makes it linear", TypeConverters.toListInt)
    getHiddenLayersG, setHiddenLayersG = accessors(hiddenLayersG)


class ForestParams(IterationParams):
    featureSubsetStrategy = param("featureSubsetStrategy", "how many columns each node tries, as in MLlib (auto, all, onethird, sqrt, log2, a count or a fraction)", TypeConverters.toString)
    getFeatureSubsetStrategy, setFeatureSubsetStrategy = accessors(featureSubsetStrategy)
    maxBroadcastMB = param("maxBroadcastMB", "the largest binned table that is broadcast; past it the rows stay on the executors", TypeConverters.toInt)
    getMaxBroadcastMB, setMaxBroadcastMB = accessors(maxBroadcastMB)
    maxDepth = param("maxDepth", "the most splits from a root to a leaf", TypeConverters.toInt)
    getMaxDepth, setMaxDepth = accessors(maxDepth)
    maxSelectionIter = param("maxSelectionIter", "the most rounds during validation", TypeConverters.toInt)
    getMaxSelectionIter, setMaxSelectionIter = accessors(maxSelectionIter)
    minInstancesPerNode = param("minInstancesPerNode", "the fewest rows in a leaf, whatever their weights", TypeConverters.toInt)
    getMinInstancesPerNode, setMinInstancesPerNode = accessors(minInstancesPerNode)
    numSelectionTrees = param("numSelectionTrees", "the trees in each forest during validation; 0 lets the size of the data decide", TypeConverters.toInt)
    getNumSelectionTrees, setNumSelectionTrees = accessors(numSelectionTrees)
    numTrees = param("numTrees", "the trees in each forest", TypeConverters.toInt)
    getNumTrees, setNumTrees = accessors(numTrees)


class CoupledRegressorOwnParams(Params):
    regressorF = param("regressorF", "the regressor that fits f(X)", to_estimator)
    getRegressorF, setRegressorF = accessors(regressorF)
    regressorG = param("regressorG", "the regressor that fits g(X, W); unset to use that of f", to_estimator)
    getRegressorG, setRegressorG = accessors(regressorG)


class LabeledRowsEvaluatorOwnParams(Params):
    labelCol = param("labelCol", "the label; rows where it is null, empty or NaN are skipped", TypeConverters.toString)
    getLabelCol, setLabelCol = accessors(labelCol)
    metricName = param("metricName", "the metric (one of rmse, mse, mae, r2, accuracy, f1, logLoss, areaUnderROC, areaUnderPR)", TypeConverters.toString)
    getMetricName, setMetricName = accessors(metricName)
    predictionCol = param("predictionCol", "the model's prediction", TypeConverters.toString)
    getPredictionCol, setPredictionCol = accessors(predictionCol)
    probabilityCol = param("probabilityCol", "a classifier's probabilities, for logLoss and the two areas", TypeConverters.toString)
    getProbabilityCol, setProbabilityCol = accessors(probabilityCol)
    weightCol = param("weightCol", "row weights; empty for none", TypeConverters.toString)
    getWeightCol, setWeightCol = accessors(weightCol)


class SvmPlusParams(ClassifierParams):
    c = param("c", "the cost C of a unit of slack; unset to tune it", TypeConverters.toFloat)
    getC, setC = accessors(c)
    correctingKernel = param("correctingKernel", "the kernel of the correcting function (one of rbf, linear)", TypeConverters.toString)
    getCorrectingKernel, setCorrectingKernel = accessors(correctingKernel)
    correctingView = param("correctingView", "what the correcting function sees (one of W, XW)", TypeConverters.toString)
    getCorrectingView, setCorrectingView = accessors(correctingView)
    gamma = param("gamma", "the ridge on the correcting function; unset to tune it", TypeConverters.toFloat)
    getGamma, setGamma = accessors(gamma)


# Over Spark Connect, Python cannot ask Java for these.
DEFAULTS: dict[str, dict[str, Any]] = {
    "ColumnEncoder": {"categoricalCols": [], "expand": False, "inputCols": [], "localTimeCols": [], "numericCols": [], "outputCol": "features", "textCols": []},
    "ColumnEncoderModel": {"outputCol": "features"},
    "CoupledAutoClassificationModel": {"aggregationDepth": 2, "decreasingCols": [], "featuresCol": "features", "increasingCols": [], "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxPairs": 8, "method": "coupled", "numFolds": 5, "predictionCol": "prediction", "privilegedCols": [], "probabilityCol": "probability", "rawPredictionCol": "rawPrediction", "seed": 0, "selection": "blend", "standardization": True, "students": ["linear","kernel","forest","boosted"], "teachers": ["linear","kernel","forest","boosted"], "threshold": 0.5},
    "CoupledAutoClassifier": {"aggregationDepth": 2, "decreasingCols": [], "featuresCol": "features", "increasingCols": [], "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxPairs": 8, "method": "coupled", "numFolds": 5, "predictionCol": "prediction", "privilegedCols": [], "probabilityCol": "probability", "rawPredictionCol": "rawPrediction", "seed": 0, "selection": "blend", "standardization": True, "students": ["linear","kernel","forest","boosted"], "teachers": ["linear","kernel","forest","boosted"], "threshold": 0.5},
    "CoupledAutoRegressionModel": {"aggregationDepth": 2, "decreasingCols": [], "featuresCol": "features", "increasingCols": [], "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxPairs": 8, "method": "coupled", "numFolds": 5, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "standardization": True, "students": ["linear","kernel","forest","boosted"], "teachers": ["linear","kernel","forest","boosted"]},
    "CoupledAutoRegressor": {"aggregationDepth": 2, "decreasingCols": [], "featuresCol": "features", "increasingCols": [], "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxPairs": 8, "method": "coupled", "numFolds": 5, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "standardization": True, "students": ["linear","kernel","forest","boosted"], "teachers": ["linear","kernel","forest","boosted"]},
    "CoupledDictionaryRegressionModel": {"aggregationDepth": 2, "dictionary": "rbf", "featuresCol": "features", "finalFit": "auto", "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxBroadcastMB": 900, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "standardization": True},
    "CoupledDictionaryRegressor": {"aggregationDepth": 2, "dictionary": "rbf", "featuresCol": "features", "finalFit": "auto", "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxBroadcastMB": 900, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "standardization": True},
    "CoupledLinearRegression": {"aggregationDepth": 2, "featuresCol": "features", "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxIter": 100, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "solver": "auto", "standardization": True, "tol": 1.0E-6},
    "CoupledLinearRegressionModel": {"aggregationDepth": 2, "featuresCol": "features", "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxIter": 100, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "solver": "auto", "standardization": True, "tol": 1.0E-6},
    "CoupledLogisticRegression": {"aggregationDepth": 2, "featuresCol": "features", "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxIter": 100, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "probabilityCol": "probability", "rawPredictionCol": "rawPrediction", "seed": 0, "selection": "blend", "solver": "auto", "standardization": True, "threshold": 0.5, "tol": 1.0E-6},
    "CoupledLogisticRegressionModel": {"aggregationDepth": 2, "featuresCol": "features", "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxIter": 100, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "probabilityCol": "probability", "rawPredictionCol": "rawPrediction", "seed": 0, "selection": "blend", "solver": "auto", "standardization": True, "threshold": 0.5, "tol": 1.0E-6},
    "CoupledNeuralClassificationModel": {"aggregationDepth": 2, "featuresCol": "features", "hiddenLayersF": [24], "hiddenLayersG": [24], "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxIter": 2000, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "probabilityCol": "probability", "rawPredictionCol": "rawPrediction", "seed": 0, "selection": "blend", "standardization": True, "threshold": 0.5, "tol": 1.0E-4},
    "CoupledNeuralClassifier": {"aggregationDepth": 2, "featuresCol": "features", "hiddenLayersF": [24], "hiddenLayersG": [24], "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxIter": 2000, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "probabilityCol": "probability", "rawPredictionCol": "rawPrediction", "seed": 0, "selection": "blend", "standardization": True, "threshold": 0.5, "tol": 1.0E-4},
    "CoupledNeuralRegressionModel": {"aggregationDepth": 2, "featuresCol": "features", "hiddenLayersF": [24], "hiddenLayersG": [24], "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxIter": 2000, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "standardization": True, "tol": 1.0E-4},
    "CoupledNeuralRegressor": {"aggregationDepth": 2, "featuresCol": "features", "hiddenLayersF": [24], "hiddenLayersG": [24], "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxIter": 2000, "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "standardization": True, "tol": 1.0E-4},
    "CoupledRandomForestRegressionModel": {"aggregationDepth": 2, "featureSubsetStrategy": "onethird", "featuresCol": "features", "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxBroadcastMB": 256, "maxDepth": 12, "maxIter": 15, "maxSelectionIter": 5, "method": "coupled", "minInstancesPerNode": 4, "numFolds": 10, "numSelectionTrees": 0, "numTrees": 100, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "standardization": True, "tol": 0.01},
    "CoupledRandomForestRegressor": {"aggregationDepth": 2, "featureSubsetStrategy": "onethird", "featuresCol": "features", "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxBroadcastMB": 256, "maxDepth": 12, "maxIter": 15, "maxSelectionIter": 5, "method": "coupled", "minInstancesPerNode": 4, "numFolds": 10, "numSelectionTrees": 0, "numTrees": 100, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "standardization": True, "tol": 0.01},
    "CoupledRegressor": {"aggregationDepth": 2, "featuresCol": "features", "keepTeacher": False, "labelCol": "label", "lambdas": [], "maxIter": 15, "method": "coupled", "numFolds": 3, "predictionCol": "prediction", "privilegedCols": [], "seed": 0, "selection": "blend", "standardization": True, "tol": 0.01},
    "LabeledRowsEvaluator": {"labelCol": "label", "metricName": "rmse", "predictionCol": "prediction", "probabilityCol": "probability", "weightCol": ""},
    "SvmPlusClassificationModel": {"aggregationDepth": 2, "correctingKernel": "rbf", "correctingView": "W", "featuresCol": "features", "keepTeacher": False, "labelCol": "label", "lambdas": [], "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "probabilityCol": "probability", "rawPredictionCol": "rawPrediction", "seed": 0, "selection": "blend", "standardization": True, "threshold": 0.5},
    "SvmPlusClassifier": {"aggregationDepth": 2, "correctingKernel": "rbf", "correctingView": "W", "featuresCol": "features", "keepTeacher": False, "labelCol": "label", "lambdas": [], "method": "coupled", "numFolds": 10, "predictionCol": "prediction", "privilegedCols": [], "probabilityCol": "probability", "rawPredictionCol": "rawPrediction", "seed": 0, "selection": "blend", "standardization": True, "threshold": 0.5},
}
