"""Makes a session that others started, such as a platform's or MLflow's, fit for our stages."""

from contextlib import suppress
from pathlib import Path
from weakref import WeakSet

import pyspark
from pyspark.sql import SparkSession
from pyspark.sql.utils import is_remote

from coupledml._jar import jar_path

OLDEST_FOR_CONNECT = (4, 3)
_checked: WeakSet[object] = WeakSet()
_added: list[str] = []


def attach_jar() -> None:
    """Does what `spark.jars` would have done, unless the JVM and its session have the jar."""
    if is_remote():
        _require_connect()
        return
    jvm, context = pyspark.SparkContext._jvm, pyspark.SparkContext._active_spark_context
    owner = context or pyspark.SparkContext._gateway
    if jvm is None or owner in _checked:
        return
    # Where the class loader takes no more jars, the caller's own error says what to do.
    with suppress(Exception):
        loader = jvm.java.lang.Thread.currentThread().getContextClassLoader()
        if loader.getResource("coupledml/Release.class") is None:
            share_jar()
            loader.addURL(jvm.java.net.URL(_added[0]))
        if _added and context is not None:
            context._jsc.addJar(_added[0])
    _checked.add(owner)


def share_jar() -> None:
    """The driver has the jar from us, so each session's executors must get it from us too."""
    _added[:] = [Path(jar_path()).as_uri()]


def _require_connect() -> None:
    session = SparkSession.getActiveSession()
    if session is None or session in _checked:
        return
    for side, version in (("client", pyspark.__version__), ("server", session.version)):
        if tuple(map(int, version.split(".")[:2])) < OLDEST_FOR_CONNECT:
            raise RuntimeError(
                f"Over Spark Connect, coupledml needs Spark 4.3 or later, and the {side} has "
                f"{version}. Upgrade it, or use a classic session, for which 4.0 is enough."
            )
    _checked.add(session)
