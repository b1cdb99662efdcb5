"""Fits every learner on more rows than the driver samples, and prints the predictions as JSON.

Given a worker's process id, it kills that worker's executor in the middle of one more fit.
"""

import json
import subprocess
import sys
import threading
import time

import coupledml.spark as stages
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.regression import LinearRegression
from pyspark.sql import SparkSession

FIXED = {"lambdas": [50], "numFolds": 0}
RIDGES = {"alphaF": 10, "alphaG": 50, **FIXED}


def generated(spark):
    columns = [f"xxhash64(id, {seed}) / 9e18 AS {name}" for seed, name in enumerate("abcwe")]
    table = spark.range(0, 21_000, 1, 4).selectExpr("id", *columns)
    table = table.selectExpr("*", "CASE WHEN id % 200 = 0 THEN a - b + w + e / 2 END AS label")
    table = table.selectExpr("*", "CAST(label > 0 AS DOUBLE) AS class")
    return VectorAssembler(inputCols=list("abc"), outputCol="features").transform(table)


def learners():
    return {
        "linear": stages.CoupledLinearRegression(),
        "iterative": stages.CoupledLinearRegression(solver="iterative", **RIDGES),
        "logistic": stages.CoupledLogisticRegression(labelCol="class", **RIDGES),
        "svm": stages.SvmPlusClassifier(labelCol="class", c=1, gamma=1, numFolds=0),
        "forest": stages.CoupledRandomForestRegressor(
            numTrees=4, maxIter=1, lambdas=[50], numFolds=2
        ),
        "dictionary": stages.CoupledDictionaryRegressor(numAtoms=3, finalFit="refit", **FIXED),
        "row blocks": stages.CoupledDictionaryRegressor(
            dictionarySize=150, numAtoms=3, finalFit="refit", maxBroadcastMB=0, **FIXED
        ),
        "neural": stages.CoupledNeuralRegressor(
            hiddenLayersF=[3], hiddenLayersG=[3], maxIter=3, **RIDGES
        ),
        "regressor": stages.CoupledRegressor(
            regressorF=LinearRegression(), method="twoStage", numFolds=0
        ),
    }


def predictions(stage, rows):
    scored = stage.setPrivilegedCols(["w"]).fit(rows).transform(rows.where("id < 5"))
    return [
        row.probability[1] if "probability" in row else row.prediction for row in scored.collect()
    ]


def predictions_despite_a_kill(spark, stage, rows, worker):
    """The first job surveys, the second fills the cache, and later ones depend on it."""
    tracker, jobs_at_kill = spark.sparkContext.statusTracker(), []

    def kill():
        while len(tracker.getJobIdsForGroup("fit")) < 3:
            time.sleep(0.01)
        subprocess.run(["pkill", "-KILL", "-P", worker], check=True)
        jobs_at_kill.append(len(tracker.getJobIdsForGroup("fit")))

    killer = threading.Thread(target=kill, daemon=True)
    killer.start()
    spark.sparkContext.setJobGroup("fit", "the fit that loses an executor")
    result = predictions(stage, rows)
    killer.join(10)
    assert jobs_at_kill[0] < len(tracker.getJobIdsForGroup("fit")) - 1, "the kill came too late"
    return result


def run(spark, worker=None):
    rows = generated(spark)
    results = {name: predictions(stage, rows) for name, stage in learners().items()}
    if worker:
        results["iterative"] = predictions_despite_a_kill(
            spark, learners()["iterative"], rows, worker
        )
    return results


if __name__ == "__main__":
    print(json.dumps(run(SparkSession.builder.getOrCreate(), *sys.argv[1:])))
