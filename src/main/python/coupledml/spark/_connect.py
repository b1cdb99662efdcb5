"""What the stages need over Spark Connect, where Python holds no Java object."""

import json
from typing import Any

import numpy as np
from pyspark.ml import Transformer
from pyspark.ml.linalg import DenseMatrix, DenseVector
from pyspark.ml.param import Param
from pyspark.sql import SparkSession
from pyspark.sql.functions import lit

_FAMILIES = ["linear", "kernel", "forest", "boosted"]

# Java's defaults, by the class that declares the params. Only the getters read them.
_DEFAULTS: dict[str, dict[str, Any]] = {
    "CoupledParams": {
        "featuresCol": "features",
        "privilegedCols": [],
        "labelCol": "label",
        "predictionCol": "prediction",
        "method": "coupled",
        "lambdas": [],
        "selection": "blend",
        "numFolds": 10,
        "seed": 0,
        "aggregationDepth": 2,
        "standardization": True,
    },
    "ClassifierParams": {
        "probabilityCol": "probability",
        "rawPredictionCol": "rawPrediction",
        "threshold": 0.5,
    },
    "SolverParams": {"solver": "auto", "maxIter": 100, "tol": 1e-6},
    "AutoParams": {"teachers": _FAMILIES, "students": _FAMILIES, "numFolds": 5},
    "DictionaryParams": {"dictionary": "rbf", "finalFit": "auto", "maxBroadcastMB": 900},
    "ForestParams": {
        "numTrees": 100,
        "maxDepth": 12,
        "minInstancesPerNode": 4,
        "featureSubsetStrategy": "onethird",
        "maxIter": 15,
        "tol": 0.01,
        "numSelectionTrees": 0,
        "maxSelectionIter": 5,
        "maxBroadcastMB": 256,
    },
    "NeuralParams": {"hiddenLayersF": [24], "hiddenLayersG": [24], "maxIter": 2000, "tol": 1e-4},
    "SvmPlusParams": {"correctingKernel": "rbf", "correctingView": "W"},
    "ColumnEncoderParams": {"outputCol": "features"},
    "ColumnEncoder": {"inputCols": [], "categoricalCols": []},
    "LabeledRowsEvaluator": {
        "metricName": "rmse",
        "labelCol": "label",
        "predictionCol": "prediction",
        "weightCol": "",
        "probabilityCol": "probability",
    },
}


def defaults(stage: type) -> dict[str, Any]:
    return {
        name: value
        for base in reversed(stage.__mro__)
        for name, value in _DEFAULTS.get(base.__name__, {}).items()
    }


class ParamValues(dict[Param[Any], Any]):
    """Connect cannot infer an empty list's type. Empty bytes become an empty array of any type."""

    def items(self) -> Any:
        return [(param, b"" if value == [] else value) for param, value in super().items()]


def ask(model: Transformer, attribute: str) -> str:
    """Reads one of the attributes that Java's `Attributes` offers."""
    question = (
        SparkSession.active().range(0).select(lit(0).alias(f"coupledml.attribute.{attribute}"))
    )
    return str(model.transform(question).collect()[0][0])


def numeric(model: Transformer, attribute: str) -> float | DenseVector | DenseMatrix:
    values = np.array(json.loads(ask(model, attribute)))
    if values.ndim == 2:
        return DenseMatrix(len(values), values.shape[1], values.ravel(), isTransposed=True)
    return DenseVector(values) if values.ndim else float(values)
