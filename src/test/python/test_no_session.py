"""Loading a model and scoring a pandas or Polars frame need a JVM, but no Spark session."""

import json
import os
import subprocess
import sys
from pathlib import Path

import coupledml
import pandas as pd
import pytest

FOREST = Path(__file__).parents[1] / "resources" / "models" / "v2" / "forest"
SCORED = pd.read_csv(FOREST / "scored.csv")

FRESH = """
import json, pickle, sys, coupledml, pandas as pd, polars as pl
from pyspark import SparkContext

rows = pd.read_csv(sys.argv[1] + "/scored.csv").drop(columns="prediction")
model = coupledml.load(sys.argv[1])
twin = pickle.loads(pickle.dumps(model))
scores = [list(model.predict(rows).prediction), list(twin.predict(pl.from_pandas(rows))[:, -1])]
try:
    model.predict(rows.iloc[:, :1])
except ValueError as error:
    refusal = str(error)
jvm = SparkContext._jvm
started = jvm.org.apache.spark.sql.SparkSession.getDefaultSession().isDefined()
model.save("copy")
print(json.dumps({
    "scores": scores,
    "refusal": refusal,
    "started": started,
    "same": SparkContext._active_spark_context._jvm is jvm,
    "note": jvm.System.getProperty("note"),
    "heap": jvm.Runtime.getRuntime().maxMemory() >> 20,
}))
"""


def test_a_fresh_process_scores_without_a_session_in_a_jvm_with_its_options(tmp_path):
    bare = {name: value for name, value in os.environ.items() if "PYSPARK_GATEWAY" not in name}
    bare["JAVA_OPTS"] = "-Xmx700m -Dnote='two words'"
    command = [sys.executable, "-c", FRESH, FOREST]
    ran = subprocess.run(command, env=bare, cwd=tmp_path, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr[-3000:]
    said = json.loads(ran.stdout)
    assert said["scores"] == [pytest.approx(list(SCORED.prediction))] * 2
    assert said["refusal"].startswith("The model names the column")
    assert (said["started"], said["same"], said["note"]) == (False, True, "two words")
    assert 600 < said["heap"] <= 700
    assert (tmp_path / "copy" / "report.json").is_file()


def test_a_python_worker_loads_unpickles_and_scores(spark):
    folder, rows = FOREST, SCORED.drop(columns="prediction")
    pickled = coupledml.load(folder)

    def score(_):
        return [list(model.predict(rows).prediction) for model in (pickled, coupledml.load(folder))]

    [scores] = spark.sparkContext.parallelize([0], 1).map(score).collect()
    assert scores == [pytest.approx(list(SCORED.prediction))] * 2
