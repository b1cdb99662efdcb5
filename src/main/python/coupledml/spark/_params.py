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
    expand = param("expand", "whether to also derive features from missing values, dates, times of day, tags, units and structs", TypeConverters.toBoolean)
    getExpand, setExpand = accessors(expand)
    inputCols = param("inputCols", "the raw columns to encode as features", TypeConverters.toListString)
    getInputCols, setInputCols = accessors(inputCols)
    localTimeCols = param("localTimeCols", "the dates that are read in local time, and not in UTC", TypeConverters.toListString)
    getLocalTimeCols, setLocalTimeCols = accessors(localTimeCols)
    numericCols = param("numericCols", "the inputs that stay numbers, even if they look like codes or Unix times", TypeConverters.toListString)
    getNumericCols, setNumericCols = accessors(numericCols)
    textCols = param("textCols", "the inputs that are free text; the model stores their words", TypeConverters.toListString)
    getTextCols, setTextCols = accessors(textCols)


class CoupledParams(Params):
    aggregationDepth = param("aggregationDepth", "the depth of treeAggregate", TypeConverters.toInt)
    getAggregationDepth, setAggregationDepth = accessors(aggregationDepth)
    alphaF = param("alphaF", "the model's ridge penalty, which is added to the sum of the errors and not to their mean; unset to tune it", TypeConverters.toFloat)
    getAlphaF, setAlphaF = accessors(alphaF)
    alphaG = param("alphaG", "the teacher's ridge penalty, on the same scale as alphaF; unset to tune it", TypeConverters.toFloat)
    getAlphaG, setAlphaG = accessors(alphaG)
    featuresCol = param("featuresCol", "the features (X): the vector column that the fitted model reads", TypeConverters.toString)
    getFeaturesCol, setFeaturesCol = accessors(featuresCol)
    groupCol = param("groupCol", "the column that groups related rows, so that each group stays in one fold; unset or empty for none", TypeConverters.toString)
    getGroupCol, setGroupCol = accessors(groupCol)
    keepTeacher = param("keepTeacher", "whether the fitted model offers its teacher, which reads the privileged columns too and may contain training rows", TypeConverters.toBoolean)
    getKeepTeacher, setKeepTeacher = accessors(keepTeacher)
    labelCol = param("labelCol", "the label; null or NaN marks a row as unlabeled", TypeConverters.toString)
    getLabelCol, setLabelCol = accessors(labelCol)
    labeledRows = param("labeledRows", "how rows came to be labeled; unset if that is not known (one of random, selected)", TypeConverters.toString)
    getLabeledRows, setLabeledRows = accessors(labeledRows)
    lambdas = param("lambdas", "the coupling strengths to try; one value fixes lambda, and none tunes it", TypeConverters.toListFloat)
    getLambdas, setLambdas = accessors(lambdas)
    method = param("method", "the training method (one of coupled, labeledOnly, twoStage, distillation)", TypeConverters.toString)
    getMethod, setMethod = accessors(method)
    numFolds = param("numFolds", "cross-validation folds over the labeled rows; 0 skips tuning and the comparison", TypeConverters.toInt)
    getNumFolds, setNumFolds = accessors(numFolds)
    predictionCol = param("predictionCol", "the column that the model adds", TypeConverters.toString)
    getPredictionCol, setPredictionCol = accessors(predictionCol)
    privilegedCols = param("privilegedCols", "the privileged columns (W), which only training reads: numbers, text, dates or vectors", TypeConverters.toListString)
    getPrivilegedCols, setPrivilegedCols = accessors(privilegedCols)
    seed = param("seed", "the seed of the folds and of every other random choice", TypeConverters.toInt)
    getSeed, setSeed = accessors(seed)
    segmentCol = param("segmentCol", "the column that divides the rows into segments, for each of which the summary repeats its figures", TypeConverters.toString)
    getSegmentCol, setSegmentCol = accessors(segmentCol)
    selection = param("selection", "whether to blend the candidate models or to keep the best one (one of blend, best)", TypeConverters.toString)
    getSelection, setSelection = accessors(selection)
    softLabeledWeight = param("softLabeledWeight", "the weight of the distillation teacher's targets on labeled rows; unset to tune it", TypeConverters.toFloat)
    getSoftLabeledWeight, setSoftLabeledWeight = accessors(softLabeledWeight)
    softUnlabeledWeight = param("softUnlabeledWeight", "the weight of the distillation teacher's targets on unlabeled rows; unset to tune it", TypeConverters.toFloat)
    getSoftUnlabeledWeight, setSoftUnlabeledWeight = accessors(softUnlabeledWeight)
    standardization = param("standardization", "whether penalties apply to standardized columns; 0/1 columns are never scaled", TypeConverters.toBoolean)
    getStandardization, setStandardization = accessors(standardization)
    teacherView = param("teacherView", "what the distillation teacher sees; unset to tune it (one of W, XW)", TypeConverters.toString)
    getTeacherView, setTeacherView = accessors(teacherView)
    textCols = param("textCols", "the privileged columns that are free text, in addition to those that are detected", TypeConverters.toListString)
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
    baselineCol = param("baselineCol", "the output column for the baseline, to which the contributions are added; off unless set", TypeConverters.toString)
    getBaselineCol, setBaselineCol = accessors(baselineCol)
    contributionsCol = param("contributionsCol", "the output column for a map of each input column's contribution; off unless set", TypeConverters.toString)
    getContributionsCol, setContributionsCol = accessors(contributionsCol)


class AutoParams(CoupledParams):
    decreasingCols = param("decreasingCols", "the features with a monotone constraint: the prediction never rises as they increase", TypeConverters.toListString)
    getDecreasingCols, setDecreasingCols = accessors(decreasingCols)
    increasingCols = param("increasingCols", "the features with a monotone constraint: the prediction never falls as they increase", TypeConverters.toListString)
    getIncreasingCols, setIncreasingCols = accessors(increasingCols)
    maxPairs = param("maxPairs", "the maximum number of pairwise interactions in an additive model", TypeConverters.toInt)
    getMaxPairs, setMaxPairs = accessors(maxPairs)
    students = param("students", "the model families that the fitted model may blend; linear alone gives plain coefficients, and additive alone gives one curve or table for each column (one or more of linear, kernel, forest, boosted, additive)", TypeConverters.toListString)
    getStudents, setStudents = accessors(students)
    teachers = param("teachers", "the model families from which the teacher is stacked (one or more of linear, kernel, forest, boosted)", TypeConverters.toListString)
    getTeachers, setTeachers = accessors(teachers)


class IntervalParams(CoupledParams):
    intervalLevel = param("intervalLevel", "the share of labels that the prediction intervals should contain; 0.9 if only a column is set", TypeConverters.toFloat)
    getIntervalLevel, setIntervalLevel = accessors(intervalLevel)
    lowerCol = param("lowerCol", "the column of the intervals' lower bounds; named lower if only the level is set", TypeConverters.toString)
    getLowerCol, setLowerCol = accessors(lowerCol)
    upperCol = param("upperCol", "the column of the intervals' upper bounds; named upper if only the level is set", TypeConverters.toString)
    getUpperCol, setUpperCol = accessors(upperCol)


class DictionaryParams(CoupledParams):
    dictionary = param("dictionary", "the atoms, or basis functions, to choose from (rbf, projection, columns or a class name)", TypeConverters.toString)
    getDictionary, setDictionary = accessors(dictionary)
    dictionarySize = param("dictionarySize", "the number of atoms in the model's dictionary and in the teacher's; if unset, 2048 projections, or an RBF centre on each labeled row and on 500 unlabeled rows", TypeConverters.toInt)
    getDictionarySize, setDictionarySize = accessors(dictionarySize)
    finalFit = param("finalFit", "whether the model is the last iterate, or a ridge refit of its atoms with a labeled-only teacher (one of auto, iterate, refit)", TypeConverters.toString)
    getFinalFit, setFinalFit = accessors(finalFit)
    maxBroadcastMB = param("maxBroadcastMB", "the size in MB of the largest table that is broadcast; a larger one stays in blocks on the executors", TypeConverters.toInt)
    getMaxBroadcastMB, setMaxBroadcastMB = accessors(maxBroadcastMB)
    numAtoms = param("numAtoms", "the number of rounds, each of which adds an atom to the model and to the teacher; unset to tune it", TypeConverters.toInt)
    getNumAtoms, setNumAtoms = accessors(numAtoms)


class IterationParams(CoupledParams):
    maxIter = param("maxIter", "the maximum number of passes or rounds that the solver makes", TypeConverters.toInt)
    getMaxIter, setMaxIter = accessors(maxIter)
    tol = param("tol", "the change below which the solver has converged", TypeConverters.toFloat)
    getTol, setTol = accessors(tol)


class SolverParams(IterationParams):
    solver = param("solver", "the solver: normal is exact, iterative is matrix-free, and auto uses normal up to its size limit (one of auto, normal, iterative)", TypeConverters.toString)
    getSolver, setSolver = accessors(solver)


class LinearParams(SolverParams):
    nu = param("nu", "an upper bound on the teacher's mean squared error on the labeled rows; needs alphaG and excludes lambdas", TypeConverters.toFloat)
    getNu, setNu = accessors(nu)


class NeuralParams(IterationParams):
    hiddenLayersF = param("hiddenLayersF", "the widths of the model's hidden layers; none makes it linear", TypeConverters.toListInt)
    getHiddenLayersF, setHiddenLayersF = accessors(hiddenLayersF)
    hiddenLayersG = param("hiddenLayersG", "the widths of the teacher's hidden layers; none makes it linear", TypeConverters.toListInt)
    getHiddenLayersG, setHiddenLayersG = accessors(hiddenLayersG)


class ForestParams(IterationParams):
    featureSubsetStrategy = param("featureSubsetStrategy", "how many columns each node tries, as in MLlib (auto, all, onethird, sqrt, log2, a count or a fraction)", TypeConverters.toString)
    getFeatureSubsetStrategy, setFeatureSubsetStrategy = accessors(featureSubsetStrategy)
    maxBroadcastMB = param("maxBroadcastMB", "the size in MB of the largest binned table that is broadcast; a larger one stays on the executors", TypeConverters.toInt)
    getMaxBroadcastMB, setMaxBroadcastMB = accessors(maxBroadcastMB)
    maxDepth = param("maxDepth", "the maximum depth of a tree", TypeConverters.toInt)
    getMaxDepth, setMaxDepth = accessors(maxDepth)
    maxSelectionIter = param("maxSelectionIter", "the maximum number of rounds during validation", TypeConverters.toInt)
    getMaxSelectionIter, setMaxSelectionIter = accessors(maxSelectionIter)
    minInstancesPerNode = param("minInstancesPerNode", "the minimum number of rows in a leaf, whatever their weights", TypeConverters.toInt)
    getMinInstancesPerNode, setMinInstancesPerNode = accessors(minInstancesPerNode)
    numSelectionTrees = param("numSelectionTrees", "the number of trees per forest during validation; 0 lets the size of the data decide", TypeConverters.toInt)
    getNumSelectionTrees, setNumSelectionTrees = accessors(numSelectionTrees)
    numTrees = param("numTrees", "the number of trees in each forest", TypeConverters.toInt)
    getNumTrees, setNumTrees = accessors(numTrees)


class CoupledRegressorOwnParams(Params):
    regressorF = param("regressorF", "the regressor that fits the model f to the features", to_estimator)
    getRegressorF, setRegressorF = accessors(regressorF)
    regressorG = param("regressorG", "the regressor that fits the teacher g to the features and the privileged columns; unset to use regressorF", to_estimator)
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
    gamma = param("gamma", "the ridge penalty of the correcting function; unset to tune it", TypeConverters.toFloat)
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
