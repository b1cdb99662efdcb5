"""What the stages need over Spark Connect, where Python holds no Java object."""

import json
from typing import Any

import numpy as np
from pyspark.ml import Transformer
from pyspark.ml.linalg import DenseMatrix, DenseVector
from pyspark.ml.param import Param
from pyspark.sql import SparkSession
from pyspark.sql.functions import lit

from coupledml.spark._params import DEFAULTS


def defaults(stage: type) -> dict[str, Any]:
    """Java's defaults, also for a user's subclass. Only the getters read them."""
    return next((DEFAULTS[c.__name__] for c in stage.__mro__ if c.__name__ in DEFAULTS), {})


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
