"""The Spark session behind `coupledml.train`, and the errors that come out of it."""

import os
import re
import subprocess
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyspark
from pyspark.errors import IllegalArgumentException, PySparkRuntimeError
from pyspark.sql import SparkSession

from coupledml._jar import NO_JAVA, find_java, jar_path, launcher_options
from coupledml.spark._base import NO_JAR

JAVA_TOO_NEW = (
    "This version of Spark does not run on this Java; set JAVA_HOME to Java 17 or 21, "
    "or use a newer Spark."
)


def running() -> SparkSession | None:
    try:
        return SparkSession.active()
    except PySparkRuntimeError:
        return None


def start(master: str | None = None) -> SparkSession:
    """The session that a launcher or SPARK_REMOTE prepared, or else a quiet local one."""
    if {"PYSPARK_GATEWAY_PORT", "SPARK_REMOTE"} & os.environ.keys():
        return SparkSession.builder.getOrCreate()
    java = _require_java()
    _require_one_spark()
    logging = "-Dlog4j2.configurationFile=coupledml/log4j2-launcher.properties"
    settings: dict[str, str | bool] = {
        "spark.master": master or "local[*]",
        "spark.jars": jar_path(),
        "spark.driver.extraClassPath": jar_path(),
        "spark.driver.extraJavaOptions": " ".join([logging, *launcher_options()]),
        "spark.driver.memory": f"{_heap_megabytes()}m",
        "spark.driver.maxResultSize": "0",
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
    }
    if (master or "local").startswith("local"):
        settings |= {"spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1"}
    try:
        with plain_errors():
            spark = SparkSession.builder.config(map=dict(settings)).getOrCreate()
    except PySparkRuntimeError as error:
        # Before 4.2, Spark calls Subject.getSubject, which throws from Java 23 on.
        old_spark = pyspark.__version__.split(".")[:2] in (["4", "0"], ["4", "1"])
        if java >= 23 and old_spark and error.getCondition() == "JAVA_GATEWAY_EXITED":
            raise RuntimeError(JAVA_TOO_NEW) from None
        raise
    # PySpark turns the log back on, which would print a trace beside each refusal.
    spark.sparkContext.setLogLevel("OFF")
    return spark


def _require_java() -> int:
    """Returns its version."""
    java = find_java()
    said = subprocess.run([java, "-version"], capture_output=True, text=True).stderr if java else ""
    version = re.search(r'version "(\d+)', said)
    if version is None or int(version[1]) < 17:
        raise RuntimeError(NO_JAVA)
    return int(version[1])


def _require_one_spark() -> None:
    """PySpark starts the Spark in SPARK_HOME, and fails obscurely on one of another version."""
    home = os.environ.get("SPARK_HOME")
    for jar in Path(home, "jars").glob("spark-core_*.jar") if home else ():
        version = jar.stem.split("-")[2]
        if version.split(".")[:2] != pyspark.__version__.split(".")[:2]:
            raise RuntimeError(
                f"SPARK_HOME holds Spark {version}, but PySpark is {pyspark.__version__}. "
                f"Install pyspark=={version}, or unset SPARK_HOME."
            )


def _heap_megabytes() -> int:
    """A quarter of the memory, as Java gives the command line. Spark's own default is 1 GB."""
    if not hasattr(os, "sysconf"):
        return 4096
    return max(1024, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 22)


@contextmanager
def plain_errors() -> Iterator[None]:
    """Raises bad input as a ValueError that holds only its message."""
    try:
        with warnings.catch_warnings():
            # PySpark warns of a new pandas even where, as here, it sees only Arrow.
            warnings.filterwarnings("ignore", "PySpark does not yet fully support pandas")
            yield
    except IllegalArgumentException as error:
        message = getattr(error, "_desc", None) or error.getMessage()
        message = message.partition("\n\nJVM stacktrace:")[0]
        message = re.sub(r"^\(?coupledml\.BadInputException[:)] ", "", message)
        raise ValueError(message) from None
    except Exception as error:
        # What a task refused lies deep in the trace.
        if found := re.search(r"coupledml\.BadInputException: (.*)", str(error)):
            raise ValueError(found[1]) from None
        if "getSubject is" in str(error):
            raise RuntimeError(JAVA_TOO_NEW) from None
        if "Unsupported ML operator" in str(error):
            raise RuntimeError(NO_JAR) from None
        raise
