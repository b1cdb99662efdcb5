"""The process's one JVM, the Spark session in it, and the errors that come out of them."""

import json
import os
import re
import shlex
import subprocess
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

import pyspark
from pyspark.errors import IllegalArgumentException, PySparkRuntimeError
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import StructField, StructType
from pyspark.sql.utils import is_remote

from coupledml._jar import NO_JAVA, find_java, jar_path, launcher_options, users_options
from coupledml.spark._base import NO_JAR
from coupledml.spark._classpath import attach_jar, share_jar

QUIET = "-Dlog4j2.configurationFile=coupledml/log4j2-launcher.properties"
JAVA_TOO_NEW = (
    "This version of Spark does not run on this Java; set JAVA_HOME to Java 17 or 21, "
    "or use a newer Spark."
)
_starting = threading.RLock()


def uses_connect() -> bool:
    """A worker may inherit these settings, but it never reaches the server."""
    return (is_remote() or "SPARK_REMOTE" in os.environ) and not _in_worker()


def _in_worker() -> bool:
    # The package pyspark-client has no TaskContext.
    return hasattr(pyspark, "TaskContext") and pyspark.TaskContext.get() is not None


def running() -> SparkSession | None:
    try:
        return SparkSession.active()
    except PySparkRuntimeError:
        return None


def jvm() -> Any:
    """PySpark's own JVM, which a session that starts later will use too. This starts no session."""
    context = pyspark.SparkContext
    with _starting:
        if context._gateway is None:
            if _in_worker():
                context._ensure_initialized(gateway=_launch_in_worker())
            elif "PYSPARK_GATEWAY_PORT" in os.environ:
                context._ensure_initialized()
            else:
                with _launching() as settings:
                    conf = pyspark.SparkConf(loadDefaults=False).setAll([*settings.items()])
                    context._ensure_initialized(conf=conf)
        attach_jar()
    return context._jvm


def session(master: str | None = None) -> SparkSession:
    """The active session, one that a launcher or SPARK_REMOTE prepared, or a quiet local one."""
    with _starting:
        return running() or _start(master)


def _start(master: str | None) -> SparkSession:
    if {"PYSPARK_GATEWAY_PORT", "SPARK_REMOTE"} & os.environ.keys():
        return SparkSession.builder.getOrCreate()
    settings: dict[str, str | bool] = {
        "spark.master": master or "local[*]",
        "spark.driver.maxResultSize": "0",
        "spark.ui.enabled": False,
        "spark.ui.showConsoleProgress": False,
    }
    if (master or "local").startswith("local"):
        settings |= {"spark.driver.host": "127.0.0.1", "spark.driver.bindAddress": "127.0.0.1"}
    with _launching() as of_jvm, plain_errors():
        spark = SparkSession.builder.config(map={**of_jvm, **settings}).getOrCreate()
    # PySpark turns the log back on, which would print a trace beside each refusal.
    spark.sparkContext.setLogLevel("OFF")
    return spark


@contextmanager
def _launching() -> Iterator[dict[str, str]]:
    """Yields Spark's settings for a JVM of our own, and explains why one does not start."""
    java = _require_java()
    _require_one_spark()
    users = users_options()
    # Spark refuses -Xmx among the options, and sets it from the driver's memory.
    options = [QUIET, *launcher_options(), *(one for one in users if not one.startswith("-Xmx"))]
    try:
        yield {
            "spark.jars": jar_path(),
            "spark.driver.extraClassPath": jar_path(),
            "spark.driver.extraJavaOptions": shlex.join(options),
            "spark.driver.memory": f"{_heap_megabytes(users)}m",
        }
    except PySparkRuntimeError as error:
        # Before 4.2, Spark calls Subject.getSubject, which throws from Java 23 on.
        old_spark = pyspark.__version__.split(".")[:2] in (["4", "0"], ["4", "1"])
        if java >= 23 and old_spark and error.getCondition() == "JAVA_GATEWAY_EXITED":
            raise RuntimeError(JAVA_TOO_NEW) from None
        raise
    share_jar()


def _launch_in_worker() -> Any:
    """Bypasses spark-submit, which an executor's machine may lack or have set up for a cluster."""
    from py4j.java_gateway import GatewayParameters, JavaGateway, launch_gateway

    _require_java()
    jars = _spark_jars()
    options = [f"@{Path(__file__).with_name('jvm.options')}", QUIET, *launcher_options()]
    port, token, process = launch_gateway(
        jarpath=str(next(jars.glob("py4j-*.jar"))),
        classpath=os.pathsep.join([jar_path(), str(jars / "*")]),
        javaopts=[*options, *users_options()],
        java_path=find_java(),
        die_on_exit=True,
        enable_auth=True,
        return_proc=True,
    )
    parameters = GatewayParameters(port=port, auth_token=token, auto_convert=True)
    return JavaGateway(gateway_parameters=parameters, java_process=process)


def _spark_jars() -> Path:
    """Those of SPARK_HOME, of a YARN container, or of the installed PySpark."""
    for folder in (Path(os.environ.get("SPARK_HOME", ""), "jars"), Path("__spark_libs__")):
        if any(folder.glob("spark-core_*.jar")):
            return folder.absolute()
    return Path(str(distribution("pyspark").locate_file("pyspark/jars")))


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


def _heap_megabytes(options: list[str]) -> int:
    """What the options ask for, or else Java's quarter of the memory. Spark's default is 1 GB."""
    text = " ".join(options)
    if sizes := re.findall(r"-Xmx(\d+)([kKmMgGtT]?)", text):
        number, unit = sizes[-1]
        return int(number) << 10 * ["", "k", "m", "g", "t"].index(unit.lower()) >> 20
    if not hasattr(os, "sysconf"):
        return 4096
    percent = float(["25", *re.findall(r"-XX:MaxRAMPercentage=([\d.]+)", text)][-1])
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 20
    return max(1024, int(memory * percent / 100))


def to_spark(spark: SparkSession, rows: Any) -> DataFrame:
    """An Arrow table as a Spark frame. The values of its fields' metadata are JSON."""
    fields = [
        StructField(
            field.name,
            from_arrow_type(field.type, prefer_timestamp_ntz=True),
            True,
            {key.decode(): json.loads(value) for key, value in (field.metadata or {}).items()},
        )
        for field in rows.schema
    ]
    return spark.createDataFrame(rows, StructType(fields))


def warnings_in(scored: DataFrame) -> list[str]:
    """Java puts them into the metadata of the last new column."""
    return list(json.loads(scored.schema.fields[-1].metadata["coupledml.warnings"]))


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
        # Until a session has started, PySpark leaves Java's exceptions as they are.
        java = getattr(error, "java_exception", None)
        if java is not None and java.getClass().getName() == "coupledml.BadInputException":
            raise ValueError(java.getMessage()) from None
        # What a task refused lies deep in the trace.
        if found := re.search(r"coupledml\.BadInputException: (.*)", str(error)):
            raise ValueError(found[1]) from None
        if "getSubject is" in str(error):
            raise RuntimeError(JAVA_TOO_NEW) from None
        if "Unsupported ML operator" in str(error):
            raise RuntimeError(NO_JAR) from None
        raise
