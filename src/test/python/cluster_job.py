"""Fits every learner on more rows than the driver samples, and prints the predictions as JSON.

Given a worker's process id, it kills that worker's executor in the middle of some more fits.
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
KILLED = {"iterative": 3, "forest blocks": 5, "row blocks": 2}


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
        "forest blocks": stages.CoupledRandomForestRegressor(
            numTrees=3, maxDepth=6, maxIter=1, maxBroadcastMB=0, **FIXED
        ),
        "auto": stages.CoupledAutoRegressor(teachers=["linear"], students=["boosted"], numFolds=0),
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


def predictions_despite_a_kill(spark, name, rows, worker):
    """The kill comes in the job that KILLED names. Where there is a cache, it is full by then."""
    tracker, jobs_at_kill = spark.sparkContext.statusTracker(), []
    # The driver and both executors, of which one may still be restarting.
    while len(spark.sparkContext._jsc.sc().statusTracker().getExecutorInfos()) < 3:
        time.sleep(0.1)

    def kill():
        while len(tracker.getJobIdsForGroup(name)) < KILLED[name]:
            time.sleep(0.01)
        subprocess.run(["pkill", "-KILL", "-P", worker], check=True)
        jobs_at_kill.extend(
            tracker.getActiveJobsIds() or [max(tracker.getJobIdsForGroup(name)) + 1]
        )

    killer = threading.Thread(target=kill, daemon=True)
    killer.start()
    spark.sparkContext.setJobGroup(name, "a fit that loses an executor")
    result = predictions(learners()[name], rows)
    killer.join(10)
    assert jobs_at_kill[0] < max(tracker.getJobIdsForGroup(name)), "the kill came too late"
    return result


def run(spark, worker=None):
    rows = generated(spark)
    return {
        name: predictions_despite_a_kill(spark, name, rows, worker)
        if worker and name in KILLED
        else predictions(stage, rows)
        for name, stage in learners().items()
    }


if __name__ == "__main__":
    print(json.dumps(run(SparkSession.builder.getOrCreate(), *sys.argv[1:])))
