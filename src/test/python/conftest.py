import os
import sys

import coupledml
import pytest
from pyspark.sql import SparkSession

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.environ["PYSPARK_PYTHON"] = sys.executable
# Set before MLflow is imported and Spark starts, so that workers and servers inherit it.
os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"


@pytest.fixture(scope="session")
def spark():
    builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", False)
    builder = builder.config("spark.sql.shuffle.partitions", 3)
    session = builder.config("spark.jars", coupledml.jar_path()).getOrCreate()
    yield session
    session.stop()
